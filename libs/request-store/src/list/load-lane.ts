import {
  type Strategy,
  type ɵLaneCall as LaneCall,
  type ɵLaneReport as LaneReport,
  ɵlanes as lanes,
} from 'request-store/rx';
import { type Observable, Subject } from 'rxjs';
import type { Activity, Ticket } from '../operations/activity';
import { CANCELLED, type Outcome, SUPERSEDED } from '../operations/outcome';
import { isSameTarget, type Target } from './list-cache';

export interface Load extends LaneCall {
  target: Target;
  /** Its debounce, in milliseconds. */
  wait: number;
  readonly tickets: Ticket[];
}

/** Gives the calls of `load` their turns, under the list's strategy, and their outcomes. */
export class LoadLane {
  private readonly loads = new Set<Load>();
  private readonly loads$ = new Subject<Load>();

  constructor(
    private readonly activity: Activity,
    request: (load: Load) => Observable<Outcome>,
    private readonly onEnd: () => void,
  ) {
    this.loads$
      .pipe(lanes({ request, joins: (a, b) => isSameTarget(a.target, b.target) }))
      .subscribe((report) => activity.step(() => this.apply(report)));
    activity.destroyed$.subscribe(() => this.withdrawAll(CANCELLED));
  }

  /** The loads that have no outcome yet, oldest first. */
  get open(): Load[] {
    return [...this.loads];
  }

  add(strategy: Strategy, target: Target, wait: number, ticket: Ticket): void {
    const tickets = [ticket];
    const load = {
      lane: 0,
      group: 0,
      strategy,
      isSent: false,
      isDone: false,
      target,
      wait,
      tickets,
    };
    this.loads.add(load);
    this.loads$.next(load);
  }

  withdrawAll(outcome: Outcome): void {
    const loads = this.open;
    for (const load of loads) load.isDone = true;
    for (const load of loads) {
      this.end(load, outcome);
      this.loads$.next(load);
    }
  }

  private apply(report: LaneReport<Load, Outcome>): void {
    const load = report.call;
    if (report.type === 'joined') {
      const { other } = report;
      if (!isSameTarget(other.target, load.target)) this.close(other.tickets.splice(0), SUPERSEDED);
      Object.assign(other, { target: load.target, wait: load.wait });
      other.tickets.push(...load.tickets.splice(0));
      this.end(load, SUPERSEDED);
    } else if (report.type !== 'state') {
      this.end(load, { kind: report.type });
    } else if (!report.state.isLoading) {
      this.end(load, report.state.result ?? { kind: 'failed', error: report.state.error });
    }
  }

  private end(load: Load, outcome: Outcome): void {
    this.loads.delete(load);
    this.close(load.tickets, outcome);
    this.onEnd();
  }

  private close(tickets: Ticket[], outcome: Outcome): void {
    for (const ticket of tickets) this.activity.close(ticket, outcome);
  }
}
