import type { Outcome, RequestEvent } from 'request-store';

export type Phase = 'waiting' | 'running' | 'retrying';

/** A stretch of a dispatch's life. It lasts until the next one, or until the outcome. */
export interface Span {
  readonly phase: Phase;
  readonly from: number;
}

/** What is known of one dispatch. It holds no answer, since a list's can be very large. */
export interface Entry extends Pick<
  RequestEvent,
  'dispatch' | 'operation' | 'input' | 'key' | 'id' | 'confirmed' | 'entity'
> {
  readonly spans: readonly Span[];
  /** The time of its last event. */
  readonly seenAt: number;
  /** Its first events came before the history's start, or were dropped. */
  readonly isPartial: boolean;
  /** The outbox brought it from an earlier page or another tab. */
  readonly isRestored: boolean;
  readonly attempts: number;
  readonly error: unknown;
  readonly outcome: Outcome['kind'] | undefined;
}

const MAX_ENTRIES = 100;
const MAX_SPANS = 21;

/** The dispatches that were last heard of. Each event takes constant time. */
export class History {
  /** A dispatch that stays, however old it is. */
  pinned: number | undefined;
  private readonly byDispatch = new Map<number, Entry>();

  /** @param since Any open dispatch that is missing here was already open at this time. */
  constructor(private since: number) {}

  /** In the order of their last events. */
  entries(): Entry[] {
    return [...this.byDispatch.values()];
  }

  record(event: RequestEvent, now: number): void {
    const { dispatch, operation, input, key, id, confirmed, entity } = event;
    const known = this.byDispatch.get(dispatch);
    const isNew = event.type === 'dispatched';
    const spans = known ? [...known.spans] : isNew ? [] : [this.spanBefore(event)];
    if (event.type !== 'settled') spans.push({ phase: PHASE_AFTER[event.type], from: now });
    // The oldest try and its backoff go, so that endless retries stay bounded too.
    const isTooLong = spans.length > MAX_SPANS;
    if (isTooLong) spans.splice(0, 2);
    const outcome = event.type === 'settled' ? event.outcome : undefined;
    const lastError = event.type === 'retrying' ? event.error : known?.error;

    this.byDispatch.delete(dispatch);
    this.byDispatch.set(dispatch, {
      dispatch,
      operation,
      input,
      key,
      id,
      confirmed,
      entity,
      spans,
      seenAt: now,
      isPartial: isTooLong || (known?.isPartial ?? !isNew),
      isRestored: isNew ? !!event.isRestored : !!known?.isRestored,
      attempts: event.type === 'started' ? event.attempt : (known?.attempts ?? 0),
      error: outcome?.kind === 'failed' ? outcome.error : lastError,
      outcome: outcome?.kind,
    });
    if (this.byDispatch.size > MAX_ENTRIES) this.dropOldest(now);
  }

  clearSettled(): void {
    for (const { dispatch, outcome } of this.entries()) {
      if (outcome) this.byDispatch.delete(dispatch);
    }
  }

  private dropOldest(now: number): void {
    const [first, second] = this.byDispatch.values();
    const oldest = first.dispatch === this.pinned ? second : first;
    this.byDispatch.delete(oldest.dispatch);
    if (!oldest.outcome) this.since = now;
  }

  /** What a dispatch must have been doing just before the first event that is heard of it. */
  private spanBefore(event: RequestEvent): Span {
    const from = this.since;
    if (event.type === 'started')
      return { phase: event.attempt > 1 ? 'retrying' : 'waiting', from };
    const wasSent =
      event.type !== 'settled' || ['succeeded', 'failed'].includes(event.outcome.kind);
    return { phase: wasSent ? 'running' : 'waiting', from };
  }
}

const PHASE_AFTER = { dispatched: 'waiting', started: 'running', retrying: 'retrying' } as const;

/** The outcome, or else the present phase. */
export function stateOf({ outcome, spans }: Entry): Outcome['kind'] | Phase {
  return outcome ?? spans[spans.length - 1].phase;
}

/** Each span with its end. */
export function closedSpans(entry: Entry, now: number): (Span & { readonly to: number })[] {
  const end = entry.outcome ? entry.seenAt : now;
  return entry.spans.map((span, index) => ({ ...span, to: entry.spans[index + 1]?.from ?? end }));
}
