import { defer, finalize, isObservable, type Observable, of, throwError } from 'rxjs';
import { createScheduler } from './create-scheduler';
import { describe } from './describe';

declare const ngDevMode: unknown;

export interface Gate {
  /** Starts a task on subscription, or holds it until the gate opens. Held tasks start in order. */
  run<T>(task: () => Observable<T> | PromiseLike<T>): Observable<T>;
  /**
   * Starts a task on subscription, even at a closed gate, and keeps the gate closed until the task
   * ends or is unsubscribed.
   */
  closeDuring<T>(task: () => Observable<T> | PromiseLike<T>): Observable<T>;
}

/**
 * Makes a gate that holds work while other work runs, or until `isOpen$` last gave true.
 * The gate listens to `isOpen$` from now until that ends.
 *
 * @example
 * const gate = createGate();
 * gate.closeDuring(() => auth.refresh()).subscribe();
 * gate.run(() => http.get('/api/todos')).subscribe(); // sent after the refresh
 */
export function createGate(isOpen$: Observable<boolean> = of(true)): Gate {
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    if (!isObservable(isOpen$)) {
      throw new TypeError(
        `createGate: "isOpen$" must be an Observable of booleans, but got ${describe(isOpen$)}. Wrap a signal in toObservable(). (request-store)`,
      );
    }
  }
  const scheduler = createScheduler();
  let isOpen = false;
  let closers = 0;
  let failure: { readonly error: unknown } | undefined;

  const update = (): void =>
    failure || (isOpen && !closers) ? scheduler.resume() : scheduler.pause();

  // A gate that can never open lets its tasks through to fail, rather than hold them for good.
  const fail = (error: unknown): void => {
    failure = { error };
    update();
  };

  update();
  isOpen$.subscribe({
    next: (value) => {
      isOpen = value;
      update();
    },
    error: fail,
    complete: () => {
      if (isOpen) return;
      fail(
        new Error(
          'createGate: "isOpen$" completed while closed, so the gate can never open. (request-store)',
        ),
      );
    },
  });

  return {
    run: (task) => {
      if (typeof ngDevMode === 'undefined' || ngDevMode) checkTask('run', task);
      return scheduler.run(() => (failure ? throwError(() => failure?.error) : task()));
    },
    closeDuring: (task) => {
      if (typeof ngDevMode === 'undefined' || ngDevMode) checkTask('closeDuring', task);
      return defer(() => {
        closers++;
        update();
        return task();
      }).pipe(
        finalize(() => {
          closers--;
          update();
        }),
      );
    },
  };
}

function checkTask(method: string, task: unknown): void {
  if (typeof task === 'function') return;
  throw new TypeError(
    `${method}: the task must be a function, such as () => http.get(url), but got ${describe(task)}. (request-store)`,
  );
}
