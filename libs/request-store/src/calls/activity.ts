import {
  computed,
  type Signal,
  untracked,
  DestroyRef,
  inject,
  NgZone,
  PendingTasks,
  signal,
} from '@angular/core';
import { defer, finalize, type Observable, Subject } from 'rxjs';
import type { TableRow } from '../rows/row';
import type { Dispatch } from './dispatch';
import type { Outcome } from './outcome';
import type { RequestEvent, Step } from './request-event';

/** Tells the outside what the store is doing: events, the pending count and Angular's stability. */
export class Activity {
  readonly events$ = new Subject<RequestEvent>();
  readonly pendingCount = signal(0);
  /** Fires once, when the store is destroyed. */
  readonly destroyed$ = new Subject<void>();
  /** Fires once, when a destroyed store has finished its writes. */
  readonly finished$ = new Subject<void>();

  readonly #zone = inject(NgZone);
  readonly #pendingTasks = inject(PendingTasks);
  readonly #untold: RequestEvent[] = [];
  readonly #afterStep = new Set<() => void>();
  #isPaused = false;
  #isDestroyed = false;
  readonly #destroyRef = inject(DestroyRef);
  #stopAwaiting: (() => void) | undefined;
  /** Until its first tick is over, the store may still be adding hooks of its own. */
  #age: 'unused' | 'new' | 'settled' = 'unused';
  readonly #checks: (() => void)[] = [];
  #depth = 0;
  #unsettled = 0;
  #onRows = 0;
  #sending = 0;
  #longWaits = 0;
  #endTask: (() => void) | undefined;

  constructor() {
    this.#awaitDestroy();
    queueMicrotask(() => {
      this.#awaitDestroy();
      this.#age = 'settled';
    });
  }

  get isDestroyed(): boolean {
    return this.#isDestroyed;
  }

  /** Runs one change to the store. Listeners hear of it afterwards, so they never see half of it. */
  step<T>(change: () => T): T {
    if (this.#checks.length) untracked(() => this.sync());
    if (!this.#depth++ && this.#age !== 'settled') {
      this.#age = 'new';
      this.#awaitDestroy();
    }
    try {
      return change();
    } finally {
      if (this.#depth === 1) this.#catchUp();
      if (!--this.#depth) this.#publish();
    }
  }

  /** Runs a task as the current step ends, once however often it is asked for. */
  afterStep(task: () => void): void {
    if (this.#depth) this.#afterStep.add(task);
    else this.step(() => this.#afterStep.add(task));
  }

  /** Seam: runs before each step and each read of the store. It may read signals, and reset the store. */
  beforeUse(check: () => void): void {
    this.#checks.push(check);
  }

  sync(): void {
    for (const check of this.#checks) check();
  }

  /** A signal for users, which is never read without those checks. */
  synced<T>(source: () => T): Signal<T> {
    return computed(() => (this.sync(), source()));
  }

  /** Counts dispatches on rows that have not been opened yet, or takes them back. */
  reserve(count: number): void {
    this.#unsettled += count;
    this.#onRows += count;
  }

  /** Counts a try that is on its way, or one that no longer is. */
  countTry(change: 1 | -1): void {
    this.#sending += change;
  }

  notePause(isPaused: boolean): void {
    this.#isPaused = isPaused;
  }

  /** Marks a wait that may last for hours, so that like a pause it does not keep the app unstable. */
  longWait<T>(over$: Observable<T>): Observable<T> {
    return defer(() => {
      this.step(() => this.#longWaits++);
      return over$.pipe(finalize(() => this.step(() => this.#longWaits--)));
    });
  }

  open(dispatch: Dispatch, row?: TableRow): void {
    this.#unsettled++;
    if (row) this.#onRows++;
    this.tell(
      dispatch,
      row,
      dispatch.isRestored ? { type: 'dispatched', isRestored: true } : { type: 'dispatched' },
    );
  }

  close(dispatch: Dispatch, given: Outcome, row?: TableRow): void {
    const outcome = dispatch.outcome ?? given;
    this.#unsettled--;
    if (row) this.#onRows--;
    dispatch.resolve(outcome);
    this.tell(dispatch, row, { type: 'settled', outcome });
  }

  /** Ends a dispatch that never gets as far as a call. */
  openAndClose(dispatch: Dispatch, outcome: Outcome, row?: TableRow): void {
    this.open(dispatch, row);
    this.close(dispatch, outcome, row);
  }

  /** Fails an open dispatch for bad input. No status can show that, and the caller may never look. */
  refuse(dispatch: Dispatch, error: unknown): void {
    console.error(error);
    this.close(dispatch, { kind: 'failed', error });
  }

  tell({ order, operation, input }: Dispatch, row: TableRow | undefined, step: Step): void {
    if (!this.events$.observed) return;
    this.#untold.push({
      dispatch: order,
      operation,
      input,
      key: row?.key,
      id: row?.currentId,
      confirmed: row?.state.confirmed,
      entity: row?.view,
      ...step,
    });
  }

  /** A timer that does not hold up a zone.js app's stability. Returns the way to stop it. */
  timer(milliseconds: number, fire: () => void): () => void {
    const timer = this.#zone.runOutsideAngular(() =>
      setTimeout(() => this.step(fire), milliseconds),
    );
    return () => clearTimeout(timer);
  }

  /** Goes behind the hooks that are there now, so that the store's `onDestroy` can still dispatch. */
  #awaitDestroy(): void {
    if (this.#destroyRef.destroyed) return;
    const destroy = (): void =>
      this.step(() => {
        this.#isDestroyed = true;
        this.destroyed$.next();
        this.destroyed$.complete();
      });
    this.#stopAwaiting?.();
    this.#stopAwaiting = this.#destroyRef.onDestroy(() =>
      this.#age === 'unused' ? queueMicrotask(destroy) : destroy(),
    );
  }

  /** What tasks and listeners do in turn joins the end of the line, and so keeps its order. */
  #catchUp(): void {
    const tasks = this.#afterStep;
    const events = this.#untold;
    let told = 0;
    while (tasks.size || told < events.length) {
      for (const task of tasks) {
        tasks.delete(task);
        task();
      }
      this.pendingCount.set(this.#onRows);
      if (told < events.length) this.events$.next(events[told++]);
    }
    if (told) events.length = 0;
  }

  #publish(): void {
    const unsettled = this.#unsettled;
    this.pendingCount.set(this.#onRows);
    // Paused writes may wait for hours, and must not keep the app unstable all that time.
    if (this.#isPaused || this.#longWaits ? this.#sending || unsettled > this.#onRows : unsettled) {
      this.#endTask ??= this.#pendingTasks.add();
      return;
    }
    const endTask = this.#endTask;
    this.#endTask = undefined;
    endTask?.();
    if (!this.#isDestroyed || this.#unsettled) return;
    this.finished$.next();
    this.finished$.complete();
    this.events$.complete();
  }
}
