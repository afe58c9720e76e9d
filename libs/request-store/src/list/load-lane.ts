import { type Strategy, ɵlanes as lanes } from 'request-store/rx';
import { type Observable, type ObservedValueOf, Subject } from 'rxjs';
import type { Activity } from '../calls/activity';
import type { Dispatch } from '../calls/dispatch';
import { type Outcome, SUPERSEDED } from '../calls/outcome';
import { isSameTarget, type Target } from './list-cache';

export interface Load {
  readonly lane: 0;
  readonly group: 0;
  readonly strategy: Strategy;
  isSent: boolean;
  isDone: boolean;
  target: Target;
  /** Its debounce, in milliseconds. */
  wait: number;
  readonly dispatches: Dispatch[];
}

/** Gives the calls of `load` their turns, under the list's strategy, and their outcomes. */
export class LoadLane {
  readonly #loads = new Set<Load>();
  readonly #loads$ = new Subject<Load>();
  readonly #activity: Activity;
  readonly #onEnd: () => void;

  constructor(activity: Activity, request: (load: Load) => Observable<Outcome>, onEnd: () => void) {
    this.#activity = activity;
    this.#onEnd = onEnd;
    this.#loads$
      .pipe(lanes({ request, joins: (a, b) => isSameTarget(a.target, b.target) }))
      .subscribe((report) => activity.step(() => this.#apply(report)));
  }

  /** The loads that have no outcome yet, oldest first. */
  get open(): Load[] {
    return [...this.#loads];
  }

  add(strategy: Strategy, target: Target, wait: number, dispatch: Dispatch): void {
    const dispatches = [dispatch];
    const load: Load = {
      lane: 0,
      group: 0,
      strategy,
      isSent: false,
      isDone: false,
      target,
      wait,
      dispatches,
    };
    this.#loads.add(load);
    this.#loads$.next(load);
  }

  withdrawAll(outcome: Outcome): void {
    const loads = this.open;
    for (const load of loads) load.isDone = true;
    for (const load of loads) {
      this.#end(load, outcome);
      this.#loads$.next(load);
    }
  }

  #apply(report: ObservedValueOf<ReturnType<ReturnType<typeof lanes<Load, Outcome>>>>): void {
    const load = report.call;
    if (load.isDone) return;
    if (report.type === 'joined') {
      const { other } = report;
      if (!isSameTarget(other.target, load.target))
        this.#close(other.dispatches.splice(0), SUPERSEDED);
      Object.assign(other, { target: load.target, wait: load.wait });
      other.dispatches.push(...load.dispatches.splice(0));
      this.#end(load, SUPERSEDED);
    } else if (report.type !== 'state') {
      this.#end(load, { kind: report.type });
    } else if (!report.state.isLoading) {
      this.#end(load, report.state.result ?? { kind: 'failed', error: report.state.error });
    }
  }

  #end(load: Load, outcome: Outcome): void {
    if (!this.#loads.delete(load)) return;
    load.isDone = true;
    this.#close(load.dispatches, outcome);
    this.#onEnd();
  }

  #close(dispatches: Dispatch[], outcome: Outcome): void {
    for (const dispatch of dispatches) this.#activity.close(dispatch, outcome);
  }
}
