import { filter, type Observable, race, Subscription, timer } from 'rxjs';
import { isUnauthorized, wasLostOnTheWay } from '../answers/read-error';
import { type Call, useKey } from '../calls/call';
import type { CoreParts } from '../calls/create-core';
import type { Gate, Recovery } from '../calls/seams';
import type { TableRow } from '../rows/row';
import type { EntityId } from '../rows/row-state';
import type { Fields } from '../rows/values';
import { isWrite } from '../rows/work';
import { Claims } from './claims';
import { Journal } from './journal';
import { Mirror, type Readable } from './mirror';
import { createReader, type OutboxProblem, type StoredWrite } from './reader';
import { createRecorder } from './recorder';
import { isLive, type WriteRecord } from './records';
import type { OutboxStorage } from './storage';

/** Milliseconds between two looks at the clock, while there are claims to renew or to wait out. */
const BEAT = 2000;

export interface SessionState {
  /** Stored writes have been put back on their rows, or storage has turned out not to work. */
  readonly isReady: boolean;
  /** A write that is made now will be stored. */
  readonly isDurable: boolean;
  readonly problems: readonly OutboxProblem[];
}

/** `all` stands for whatever storage holds, where the reset came before that was read. */
export type Hidden = readonly string[] | 'all';

export interface SessionNeeds {
  readonly parts: CoreParts;
  readonly storage: OutboxStorage;
  readonly box: string;
  readonly name: string;
  readonly version: number;
  readonly migrate: ((write: StoredWrite, from: number) => StoredWrite) | undefined;
  /** The keys of stored writes from before a reset, which stay where they are. */
  readonly hidden: Hidden;
  readonly toEntity: (stored: Fields) => Fields;
  /** Tells the app's stores of stored drafts: those that have no id yet, and the ids of the others. */
  readonly onDrafts: (waiting: ReadonlySet<string>, realIds: ReadonlyMap<string, EntityId>) => void;
  readonly onState: (state: SessionState) => void;
  /** Another tab has erased this owner's data. */
  readonly onErased: () => void;
  /** Tells when the store's pause begins and ends. */
  readonly isPaused$: Observable<boolean>;
}

export interface Session {
  erase(): Promise<boolean>;
  /** Stops at once, and leaves the stored writes as they are. Returns their keys. */
  close(): Hidden;
}

/** Attaches one owner's stored writes to a store. */
export function openSession(needs: SessionNeeds): Session {
  const { parts, storage, box, name, version, migrate, toEntity } = needs;
  const { onDrafts, onState, onErased, isPaused$ } = needs;
  const { table, coverage, activity, seams, queue, traffic, operations } = parts;
  const hidden = new Set(needs.hidden === 'all' ? [] : needs.hidden);
  const resumed$ = isPaused$.pipe(filter((isPaused) => !isPaused));
  const life = new Subscription();
  const problems = new Map<unknown, OutboxProblem>();
  const news = new Map<string, WriteRecord>();
  const failing = new Set<TableRow>();
  let isStart = true;
  let erasedAt = 0;
  let faults = 0;
  let stopTimer: (() => void) | undefined;

  const publish = (): void => {
    const strangers = [...journal.strangers.values()].map((data) => ({
      error: new Error('A stored record is kept, but cannot be read. (request-store)'),
      data,
    }));
    onState({
      isReady: !isStart || faults > 0,
      isDurable: !faults,
      problems: [...problems.values(), ...strangers],
    });
  };

  const read = (record: WriteRecord): Readable | undefined => {
    try {
      return hidden.has(record.key) ? undefined : reader.read(record);
    } catch (error) {
      return void problems.set(record.key, { error, data: record });
    }
  };

  const keepTime = (): void => {
    if (life.closed || !(faults || claims.needsClock)) return void (stopTimer = void stopTimer?.());
    stopTimer ??= activity.timer(faults ? Math.min(30_000, 250 * 2 ** faults) : BEAT, () => {
      stopTimer = undefined;
      claims.renew();
      claims.wake('blocked');
      journal.sync();
    });
  };

  const onCommit = (records: readonly WriteRecord[], hasStored: boolean): void =>
    activity.step(() => {
      if (life.closed) return;
      faults = 0;
      problems.delete(journal);
      if (journal.erasedAt > erasedAt && !isStart) onErased();
      erasedAt = journal.erasedAt;
      for (const record of records) {
        news.set(record.key, record);
        if (isStart && needs.hidden === 'all' && !mirror.locals.has(record.key))
          hidden.add(record.key);
      }
      // What this tab has yet to store would be missing from what it shows.
      const told = journal.isBehind ? [] : [...news.values()].sort((a, b) => a.seq - b.seq);
      if (told.length) {
        news.clear();
        coverage.notePart();
        onDrafts(journal.drafts, journal.realIds);
        for (const record of told) {
          if (record.state === 'saved' && record.name === name) reader.noteSaved(record);
          if (!isLive(record)) problems.delete(record.key);
        }
      }
      if (!journal.isBehind) mirror.show(told, isStart);
      isStart &&= journal.isBehind;
      claims.onTransaction(true, hasStored || told.length > 0);
      keepTime();
      publish();
    });

  const onError = (error: unknown): void =>
    activity.step(() => {
      if (life.closed) return;
      faults++;
      problems.set(journal, { error, data: undefined });
      publish();
      claims.onTransaction(false, false);
      claims.wake('asking', 'in line');
      keepTime();
    });

  const journal = new Journal(storage, box, name, randomId(), { onCommit, onError });
  const reader = createReader({ journal, operations, version, migrate, toEntity });
  const claims: Claims = new Claims({
    journal,
    keysOf: (call) => mirror.of(call).map(({ key }) => key),
    isHidden: (key) => hidden.has(key),
  });
  const mirror = new Mirror({
    table,
    queue,
    seams,
    journal,
    read,
    entityOf: (record) =>
      record.entity && record.version === version ? toEntity(record.entity) : undefined,
    isSending: (call) => claims.holds(call),
    onRemoved: (call) => claims.forget(call),
  });
  const recorder = createRecorder({
    table,
    baseOf: parts.baseOf,
    journal,
    mirror,
    claims,
    version,
    onSaved: reader.noteSaved,
    onUnstored: (call, error) => {
      console.error(error);
      problems.set(call, { error, data: call.input });
      publish();
    },
  });

  const gate: Gate = (call) => {
    const locals = mirror.of(call);
    if (!locals.length) return undefined;
    const { length, 0: first } = locals;
    const isPaused = traffic.isPaused();
    // With storage out of order, a write goes on in memory, unless a reload could send it again.
    const isSafe = call.operation.idempotent || !journal.mayBeStored(first.origin);
    const open$ =
      faults && isSafe && !isPaused ? void claims.seize(call) : claims.gate(call, isPaused);
    // Another tab might send these one by one, and a key stands for one body.
    if (!open$)
      useKey(call, length > 1 ? `${first.idempotencyKey}-${length}` : first.idempotencyKey);
    return open$;
  };

  const recover: Recovery = (call, error) => {
    if (!mirror.of(call).length) return undefined;
    const isLost = wasLostOnTheWay(error) && call.operation.idempotent;
    if (!isLost && !(isUnauthorized(error) && (call.operation.idempotent || !call.lostTries)))
      return undefined;
    claims.release(call);
    if (isLost)
      return activity.longWait(race(timer(Math.min(30_000, 500 * 2 ** call.tries)), resumed$));
    traffic.setPaused(true);
    return resumed$;
  };

  const isOwn = ({ operation, row }: Call): boolean =>
    isWrite(operation) && !mirror.isChanging(row);
  const followFailures = (): void =>
    failing.forEach((row) => (failing.delete(row), life.closed || recorder.failuresChanged(row)));

  seams.gates.add(gate);
  seams.recoveries.add(recover);
  life.add(() => seams.gates.delete(gate) && seams.recoveries.delete(recover));
  life.add(
    isPaused$.subscribe((isPaused) => (isPaused ? claims.releaseIdle() : claims.wake('paused'))),
  );
  life.add(table.merged$.subscribe(([second, row]) => mirror.merge(second, row)));
  life.add(
    seams.accepted$.subscribe((call) => isOwn(call) && !call.sharers && recorder.accepted(call)),
  );
  life.add(seams.split$.subscribe(recorder.split));
  life.add(
    seams.settled$.subscribe((settled) => {
      const { call, outcome } = settled;
      if (problems.delete(call)) publish();
      if (!isOwn(call)) return;
      // A reset cancels calls too, and then their records stay. It closes this before the step ends.
      if (outcome.kind !== 'cancelled') recorder.settled(settled);
      else activity.afterStep(() => life.closed || recorder.settled(settled));
    }),
  );
  life.add(
    table.changed$.subscribe(({ row, before }) => {
      if (!before.failures || before.failures === row.state.failures) return;
      failing.add(row);
      activity.afterStep(followFailures);
    }),
  );
  journal.sync();

  return {
    erase() {
      journal.change(() => journal.erase());
      return journal.flushed();
    },
    close() {
      life.unsubscribe();
      keepTime();
      claims.releaseAll();
      void journal.flushed().then(() => journal.close());
      return isStart ? 'all' : [...hidden, ...journal.live, ...mirror.locals.keys()];
    },
  };
}

/** `randomUUID` is missing on plain HTTP. */
function randomId(): string {
  return [...crypto.getRandomValues(new Uint32Array(4))].map((part) => part.toString(36)).join('');
}
