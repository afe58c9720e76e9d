import { DestroyRef, inject, NgZone, PendingTasks, signal } from '@angular/core';
import { Subject } from 'rxjs';
import type { TableRow } from '../rows/row';
import type { Outcome } from './outcome';
import type { RequestEvent, Step } from './request-event';

/** One dispatch, from its call to its outcome. */
export interface Ticket {
  readonly order: number;
  readonly operation: string;
  readonly input: unknown;
  readonly resolve: (outcome: Outcome) => void;
}

/** Tells the outside what the store is doing: events, the pending count and Angular's stability. */
export class Activity {
  readonly events$ = new Subject<RequestEvent>();
  readonly pendingCount = signal(0);
  /** Fires once, when the store is destroyed. */
  readonly destroyed$ = new Subject<void>();
  /** Fires once, when a destroyed store has finished its writes. */
  readonly finished$ = new Subject<void>();

  isDestroyed = false;
  isPaused = false;
  private readonly zone = inject(NgZone);
  private readonly tasks = inject(PendingTasks);
  private readonly outbox: RequestEvent[] = [];
  private depth = 0;
  private unsettled = 0;
  private onRows = 0;
  private sending = 0;
  private endTask: (() => void) | undefined;

  constructor() {
    inject(DestroyRef).onDestroy(() =>
      this.step(() => {
        this.isDestroyed = true;
        this.destroyed$.next();
        this.destroyed$.complete();
      }),
    );
  }

  /** Runs one change to the store. Listeners hear of it afterwards, so they never see half of it. */
  step<T>(change: () => T): T {
    this.depth++;
    try {
      return change();
    } finally {
      // A listener's own dispatches add to the outbox, and so keep their order.
      if (this.depth === 1 && this.outbox.length) {
        for (const event of this.outbox) {
          this.pendingCount.set(this.onRows);
          this.events$.next(event);
        }
        this.outbox.length = 0;
      }
      if (!--this.depth) this.publish();
    }
  }

  /** Counts dispatches on rows that have no ticket yet, or takes them back. */
  reserve(count: number): void {
    this.unsettled += count;
    this.onRows += count;
  }

  setSending(call: { isSending: boolean }, isSending: boolean): void {
    this.sending += Number(isSending) - Number(call.isSending);
    call.isSending = isSending;
  }

  open(ticket: Ticket, row?: TableRow): void {
    this.unsettled++;
    if (row) this.onRows++;
    this.tell(ticket, row, { type: 'dispatched' });
  }

  close(ticket: Ticket, outcome: Outcome, row?: TableRow): void {
    this.unsettled--;
    if (row) this.onRows--;
    ticket.resolve(outcome);
    this.tell(ticket, row, { type: 'settled', outcome });
  }

  /** Ends a dispatch that never gets as far as a request. */
  dismiss(ticket: Ticket, outcome: Outcome, row?: TableRow): void {
    this.open(ticket, row);
    this.close(ticket, outcome, row);
  }

  /** Fails an open dispatch for bad input. No status can show that, and the caller may never look. */
  refuse(ticket: Ticket, error: unknown): void {
    console.error(error);
    this.close(ticket, { kind: 'failed', error });
  }

  tell({ order, operation, input }: Ticket, row: TableRow | undefined, step: Step): void {
    if (!this.events$.observed) return;
    const where = {
      key: row?.key,
      id: row?.currentId,
      confirmed: row?.state.confirmed,
      entity: row?.view,
    };
    this.outbox.push({ dispatch: order, operation, input, ...where, ...step });
  }

  /** A timer that does not hold up a zone.js app's stability. Returns the way to stop it. */
  timer(milliseconds: number, fire: () => void): () => void {
    const timer = this.zone.runOutsideAngular(() =>
      setTimeout(() => this.step(fire), milliseconds),
    );
    return () => clearTimeout(timer);
  }

  private publish(): void {
    this.pendingCount.set(this.onRows);
    // Paused writes may wait for hours, and must not keep the app unstable all that time.
    const isBusy = this.isPaused ? this.sending || this.unsettled > this.onRows : this.unsettled;
    if (isBusy) {
      this.endTask ??= this.tasks.add();
      return;
    }
    const { endTask } = this;
    this.endTask = undefined;
    endTask?.();
    if (!this.isDestroyed || this.unsettled) return;
    this.finished$.next();
    this.finished$.complete();
    this.events$.complete();
  }
}
