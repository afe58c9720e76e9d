import { type Injector, untracked } from '@angular/core';
import { rxMethod } from '@ngrx/signals/rxjs-interop';
import { isObservable, type Observable, tap } from 'rxjs';
import type { Outcome } from '../calls/outcome';

/** A signal, a function that reads signals, or an Observable. */
export type Source<Input> = (() => Input) | Observable<Input>;

/** Stops following a source. That also happens when the caller or the store is destroyed. */
export interface Following {
  destroy(): void;
}

/**
 * Makes a method that takes one input, or follows a source as `rxMethod` does, but for `undefined`.
 * A followed signal is dispatched again when what `track` reads changes.
 */
export function methodOf(
  dispatch: (input: unknown) => Promise<Outcome>,
  track?: () => void,
): (input?: unknown, config?: { injector?: Injector }) => Promise<Outcome> | Following {
  const once = (input: unknown): Promise<Outcome> => untracked(() => dispatch(input));
  const follow = rxMethod<unknown>(tap((input) => input === undefined || once(input)));
  return (input, config) => {
    if (typeof input === 'function') return follow(() => (track?.(), input()), config);
    return isObservable(input) ? follow(input, config) : once(input);
  };
}
