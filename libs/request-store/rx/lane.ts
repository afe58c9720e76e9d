import { type Observable, type Subscription, throwError } from 'rxjs';
import { statedStream, type StreamState } from './stated-stream';
import type { Strategy } from './strategy';

/** What a lane needs to know of a call. It changes none of it. */
export interface LaneCall {
  /** Calls with one key share a lane. */
  readonly lane: string | number;
  /** A strategy acts on the calls of its own group, and waits for all others. */
  readonly group: unknown;
  readonly strategy: Strategy;
  /** True once it is too late to change what is sent. */
  readonly isSent: boolean;
  /** To withdraw a call, make this true and send the call to its lane again. */
  readonly isDone?: boolean;
}

export type LaneReport<Call, T> = { readonly call: Call } & (
  | { readonly type: 'state'; readonly state: StreamState<T | undefined> }
  // `joined`: the call became one with an earlier `other`. `superseded`: a later one aborted it.
  | { readonly type: 'joined' | 'superseded'; readonly other: Call }
  | { readonly type: 'ignored' | 'cancelled' }
);

export interface LaneOptions<Call, T> {
  /** Its first value, or its end, finishes the call. */
  readonly request: (call: Call) => Observable<T>;
  /** Lets a new call join the last one in the lane whatever the strategy. */
  readonly joins?: (last: Call, call: Call) => boolean;
}

interface Slot<Call> {
  readonly call: Call;
  ahead: Slot<Call> | undefined;
  behind: Slot<Call> | undefined;
  running: Subscription | undefined;
}

/**
 * Runs the calls of one key. This is `switchMap`, `exhaustMap`, `concatMap` and `mergeMap` in one,
 * because each call brings its own strategy and all must keep one order. No step visits the queue.
 */
export class Lane<Call extends LaneCall, T> {
  readonly #options: LaneOptions<Call, T>;
  readonly #report: (report: LaneReport<Call, T>) => void;
  readonly #onIdle: () => void;
  /** The slots by group and call. Made for the second call, since most lanes only ever get one. */
  #groups: Map<unknown, Map<Call, Slot<Call>>> | undefined;
  // Reports and requests run users' code, which may send more calls. Those wait here.
  readonly #arrivals: Call[] = [];
  #first: Slot<Call> | undefined;
  #last: Slot<Call> | undefined;
  /** The first slot that has not started. */
  #next: Slot<Call> | undefined;
  #isBusy = false;
  #isClosed = false;

  constructor(
    options: LaneOptions<Call, T>,
    report: (report: LaneReport<Call, T>) => void,
    onIdle: () => void,
  ) {
    this.#options = options;
    this.#report = report;
    this.#onIdle = onIdle;
  }

  add(call: Call): void {
    this.#arrivals.push(call);
    this.#advance();
  }

  /** Aborts what runs, and starts nothing more. */
  close(): void {
    this.#isClosed = true;
    while (this.#first) this.#remove(this.#first);
  }

  #advance(): void {
    if (this.#isBusy) return;
    this.#isBusy = true;
    while (!this.#isClosed) {
      const call = this.#arrivals.shift();
      if (call?.isDone) this.#remove(this.#slotOf(call));
      else if (call) this.#admit(call);
      else if (!this.#startNext()) break;
    }
    this.#isBusy = false;
    if (!this.#first) this.#onIdle();
  }

  #admit(call: Call): void {
    const { strategy, group } = call;
    while (this.#last?.call.isDone) this.#remove(this.#last);
    const tail = this.#last;
    const last = tail?.call;
    if (tail && !this.#groups) {
      this.#groups = new Map();
      this.#index(tail);
    }
    const follows = last?.group === group;
    if (
      last &&
      ((strategy === 'latest' && follows && !last.isSent) || this.#options.joins?.(last, call))
    )
      return this.#report({ type: 'joined', call, other: last });
    if (strategy === 'exhaust' || strategy === 'toggle') {
      const rivals = [...(this.#groups?.get(group)?.values() ?? [])].filter((s) => !s.call.isDone);
      if (strategy === 'toggle')
        for (const rival of rivals) this.#remove(rival, { type: 'cancelled', call: rival.call });
      if (rivals.length) return call.isDone ? undefined : this.#report({ type: 'ignored', call });
    }
    // Only the last one: reaching past another group's call would reorder the two.
    if (last && follows && strategy === 'switch')
      this.#remove(tail, { type: 'superseded', call: last, other: call });

    const slot = { call, ahead: this.#last, behind: undefined, running: undefined };
    if (this.#last) this.#last.behind = slot;
    else this.#first = slot;
    this.#last = slot;
    this.#next ??= slot;
    this.#index(slot);
  }

  #index(slot: Slot<Call>): void {
    const { call } = slot;
    this.#groups?.set(call.group, (this.#groups.get(call.group) ?? new Map()).set(call, slot));
  }

  #startNext(): boolean {
    const slot = this.#next;
    if (!slot) return false;
    const { call } = slot;
    const runsBeside = call.strategy === 'merge' && this.#first?.call.group === call.group;
    if (slot.ahead && !runsBeside) return false;
    this.#next = slot.behind;
    if (call.isDone) return (this.#remove(slot), true);
    let answer$: Observable<T>;
    try {
      answer$ = this.#options.request(call);
    } catch (error) {
      answer$ = throwError(() => error);
    }
    slot.running = statedStream(answer$, undefined).subscribe((state) => {
      if (state.isLoading) return this.#report({ type: 'state', call, state });
      const wasBusy = this.#isBusy;
      this.#isBusy = true;
      this.#remove(slot, { type: 'state', call, state });
      this.#isBusy = wasBusy;
      this.#advance();
    });
    if (!this.#slotOf(call)) slot.running.unsubscribe();
    return true;
  }

  #slotOf(call: Call): Slot<Call> | undefined {
    return this.#first?.call === call ? this.#first : this.#groups?.get(call.group)?.get(call);
  }

  /** Takes a slot out, once, reports why unless its call was withdrawn, and then aborts it. */
  #remove(slot: Slot<Call> | undefined, report?: LaneReport<Call, T>): void {
    if (!slot || this.#slotOf(slot.call) !== slot) return;
    const { call, ahead, behind } = slot;
    const members = this.#groups?.get(call.group);
    if (members?.delete(call) && !members.size) this.#groups?.delete(call.group);
    if (ahead) ahead.behind = behind;
    else this.#first = behind;
    if (behind) behind.ahead = ahead;
    else this.#last = ahead;
    if (this.#next === slot) this.#next = behind;
    if (report && !call.isDone) this.#report(report);
    slot.running?.unsubscribe();
  }
}
