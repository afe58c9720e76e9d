import { Injectable, signal } from '@angular/core';
import { toObservable, toSignal } from '@angular/core/rxjs-interop';
import { createScheduler } from 'request-store/rx';
import { filter, firstValueFrom, switchMap } from 'rxjs';

/** Owns the scheduler that the traffic interceptor puts the widgets' requests through. */
@Injectable({ providedIn: 'root' })
export class WidgetLimit {
  readonly concurrency = signal(3);

  private readonly current = signal(createScheduler({ concurrency: this.concurrency() }));

  readonly scheduler = this.current.asReadonly();
  readonly state = toSignal(
    toObservable(this.current).pipe(switchMap((scheduler) => scheduler.state$)),
    { initialValue: this.current().state() },
  );

  /**
   * Replaces the scheduler with one for the chosen limit, and tells whether this call did so.
   * Running requests finish first: aborted, they would go on at the server beside the new ones.
   * Waiting ones never start, so the caller must cancel them.
   */
  async renew(): Promise<boolean> {
    const old = this.current();
    old.pause();
    await firstValueFrom(old.state$.pipe(filter(({ running }) => running === 0)));
    if (this.current() !== old) return false;
    this.current.set(createScheduler({ concurrency: this.concurrency() }));
    return true;
  }
}
