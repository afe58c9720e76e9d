import type { Call } from '../calls/call';
import { saveOf } from '../calls/bases';
import type { CoreParts } from '../calls/create-core';
import { inputOf } from '../calls/failures';
import type { Settled, Split } from '../calls/seams';
import type { TableRow } from '../rows/row';
import { equal, type Fields, merged } from '../rows/values';
import type { Failed } from '../rows/work';
import { at } from '../rows/work-tree';
import type { Claims } from './claims';
import type { Journal } from './journal';
import type { Local, Mirror } from './mirror';
import { rebased } from './rebased';
import { ended, FORMAT, isLive, type WriteRecord } from './records';
import { decode, encode, encodeError } from './values';

/** How many writes one outbox stores for one owner. */
const MOST_WRITES = 100_000;

interface Needs extends Pick<CoreParts, 'table' | 'baseOf'> {
  readonly journal: Journal;
  readonly mirror: Mirror;
  readonly claims: Claims;
  readonly version: number;
  readonly onSaved: (record: WriteRecord) => void;
  /** A write goes on in memory only. */
  readonly onUnstored: (call: Call, error: unknown) => void;
}

/** Stores what happens to the store's writes in this tab. */
export interface Recorder {
  accepted(call: Call): void;
  settled(settled: Settled): void;
  split(split: Split): void;
  /** Follows what dismissing, retrying and later writes have done to a row's failures. */
  failuresChanged(row: TableRow): void;
}

type Triple = [Fields, Fields, Fields];

const lossy = (entity: Fields | undefined): Fields | undefined =>
  encode(entity, true) as Fields | undefined;

/** Until when other tabs must leave a new call to this one, which is pacing it. */
function pacedUntil({
  operation: { delay, debounce, throttle },
  retryOf,
}: Call): number | undefined {
  const wait = delay ?? debounce ?? (typeof throttle === 'object' ? throttle.interval : throttle);
  return wait && !retryOf ? Date.now() + wait : undefined;
}

export function createRecorder({
  table,
  baseOf,
  journal,
  mirror,
  claims,
  version,
  onSaved,
  onUnstored,
}: Needs): Recorder {
  /** Changes a record if it is still live. Another tab may have ended it first. */
  const revise = (key: string, change: (record: WriteRecord) => WriteRecord): void =>
    journal.change(() => {
      const record = journal.records.get(key);
      if (isLive(record)) journal.put(change(record));
      else if (record && mirror.locals.has(key)) journal.tell(key);
    });

  const drop = ({ key }: Local): void => revise(key, (record) => ended(record, 'dropped'));

  /** For a row whose create has failed: when, and whether the edits in its draft missed storage. */
  const folds = new WeakMap<TableRow, { readonly at: number; isMissed: boolean }>();

  const storedInput = (failure: Failed, row: TableRow): Fields =>
    encode(
      merged(failure.kind === 'create' ? failure.changes : inputOf(failure, row)),
      true,
    ) as Fields;

  const hold = (local: Local, failure: Failed): void =>
    mirror.add(Object.assign(local, { state: 'failed', failure }));

  /** Merged writes become one failure, unless another tab has got to any of them first. */
  const storeFailure = (locals: readonly Local[], failure: Failed, isSent: boolean): void => {
    const { row } = locals[0].call;
    const { kind, base, error, idempotencyKey, parts } = failure;
    const verdict = { state: 'failed', claim: undefined, error: encodeError(error) } as const;
    const whole = {
      input: storedInput(failure, row),
      base: lossy(base.entity),
      idempotencyKey,
      parts,
    };
    const fold = { at: table.tick(), isMissed: false };
    if (kind === 'create') folds.set(row, fold);
    // The last record holds it, since a tab that froze may yet report an earlier one as saved.
    const holder = locals[locals.length - 1];
    hold(holder, failure);
    journal.change(() => {
      const records = locals.flatMap(({ key }) => journal.records.get(key) ?? []);
      fold.isMissed = records.some(({ state }) => state !== 'waiting');
      records.forEach((record) => {
        if (fold.isMissed) {
          if (record.state === 'waiting') journal.put({ ...record, ...verdict });
          journal.tell(record.key);
        } else
          journal.put(
            record.key === holder.key
              ? { ...record, ...verdict, ...whole, isSent }
              : ended(record, 'dropped'),
          );
      });
    });
  };

  /** Stores only the difference, since another tab may have changed the same failure. */
  const storeRevision = (local: Local, failure: Failed): void => {
    const [from, to] = [local.failure as Failed, failure].map((one) =>
      storedInput(one, local.call.row),
    );
    const { idempotencyKey, base } = failure;
    // Some fields of a conflict may have been settled.
    const verdict = failure.error !== local.failure?.error && { error: encodeError(failure.error) };
    const isSame = !verdict && equal(from, to) && idempotencyKey === local.failure?.idempotencyKey;
    hold(local, failure);
    // Other tabs would restore it again, and might then store it in turn.
    if (isSame) return;
    revise(local.key, (record) => {
      const stored = record.input as Fields;
      if (record.version !== version)
        return {
          ...record,
          ...verdict,
          version,
          operation: failure.operation,
          input: to,
          base: lossy(base.entity),
          idempotencyKey,
        };
      const input =
        record.kind === 'update'
          ? merged(to, {
              changes: rebased(...([from, to, stored].map((one) => one['changes']) as Triple)),
            })
          : rebased(from, to, stored);
      return { ...record, ...verdict, input, idempotencyKey };
    });
  };

  const accepted = (call: Call): void => {
    const { operation, row, order, retryOf } = call;
    const key = `${journal.tab}-${order}`;
    const failed = retryOf && mirror.on(row).find((other) => other.call.order === retryOf);
    let input: unknown;
    try {
      if (mirror.locals.size >= MOST_WRITES && !failed) {
        throw new RangeError(
          `The outbox is full, with ${MOST_WRITES} writes, so this one would be lost with the page. Go online, or dismiss failures. (request-store)`,
        );
      }
      input = encode(merged(call.input));
    } catch (error) {
      return onUnstored(call, error);
    }
    const local: Local = {
      key,
      origin: failed ? failed.origin : key,
      order,
      call,
      state: 'waiting',
      idempotencyKey: call.idempotencyKey ?? key,
    };
    const { name, kind } = operation;
    const first = call.input;
    const [dispatch] = call.dispatches;
    const draft = failed && failed.failure && kind === 'create' && storedInput(failed.failure, row);
    const record = {
      type: 'write',
      key,
      rev: 0,
      seq: 0,
      at: 0,
      format: FORMAT,
      name: journal.name,
      version,
      operation: name,
      kind: kind as WriteRecord['kind'],
      id: row.currentId,
      state: 'waiting',
      // A retry has a new place, so no reader would move it on to what was saved since its first.
      base: lossy(baseOf(call)),
      idempotencyKey: local.idempotencyKey,
      notBefore: pacedUntil(call),
    } as const;
    mirror.add(local);
    journal.expect(key);
    journal.change(() => {
      // Two tabs may retry one failure at the same moment, and only the first counts.
      // But one that has left while storage failed supersedes other writes, so it needs its record.
      const hasLeft = call.isSent && kind !== 'create';
      const isLate = failed && !hasLeft && journal.records.get(failed.key)?.state !== 'failed';
      // Another tab may have edited the draft since this one last read it.
      const stored = draft && !isLate && (journal.records.get(failed.key) as WriteRecord);
      if (stored && stored.version === version && !equal(stored.input, draft))
        call.revise(decode(rebased(draft, stored.input as Fields, input as Fields)) as Fields);
      // Under `switch`, it has since taken on the changes of the update that it aborted.
      const own =
        call.input === first || call.dispatches.length > 1
          ? input
          : encode(merged(call.input), true);
      // Another tab may have stored edits of the draft, which must not go ahead of it.
      const seq = stored ? stored.seq : 0;
      journal.put(
        isLate ? ended(record, 'dropped') : { ...record, seq, input: own, parts: dispatch.parts },
      );
      if (isLate) journal.tell(key);
      // Here it is queued behind them, and each would wait for the other.
      if (stored && mirror.on(row).some((other) => other.call.order < order && !other.failure))
        mirror.reorder(row);
      mirror.notePlace(row, (journal.records.get(key) as WriteRecord).seq);
    });
  };

  const settled = (event: Settled): void => {
    const { call, outcome, into, isInDoubt } = event;
    const { row, operation } = call;
    const locals = mirror.take(call);
    claims.forget(call);
    if (!locals.length) return;
    if (into) {
      // Merged updates each keep their record. Of other calls only the last is left.
      if (operation.kind !== 'update') mirror.take(into).forEach(drop);
      for (const local of locals) mirror.add(Object.assign(local, { call: into }));
      // The wait has begun afresh, and the first record holds up the others.
      const notBefore = pacedUntil(call);
      if (notBefore) revise(mirror.of(into)[0].key, (record) => ({ ...record, notBefore }));
      return;
    }
    if (outcome.kind === 'succeeded') {
      const realId = row.hasServerId ? row.currentId : undefined;
      const hasEntity = table.idOf(row.state.confirmed) === realId;
      const result = {
        version,
        realId,
        entity: hasEntity ? lossy(row.state.confirmed) : undefined,
        ...lossy(saveOf(event) as Fields),
      };
      for (const { key } of locals) {
        // Whatever another tab has made of it meanwhile, the server has it.
        journal.change(() => {
          const record = journal.records.get(key);
          if (!record) return;
          journal.put(ended(record, 'saved', result));
          onSaved(journal.records.get(key) as WriteRecord);
        });
      }
      return;
    }
    const failure = outcome.kind === 'failed' && at(row.state.failures, call.order);
    if (failure) return storeFailure(locals, failure, isInDoubt || !!failure.isUnsure);
    const fold = folds.get(row);
    if (!fold || call.order > fold.at) return locals.forEach(drop);
    // It has gone into the draft of a failed create, and must stay if that draft was not stored.
    for (const { key } of locals) {
      journal.change(() => {
        const record = journal.records.get(key);
        if (fold.isMissed) journal.tell(key);
        else if (isLive(record)) journal.put(ended(record, 'dropped'));
      });
    }
  };

  /** Each piece takes the record that brought it, or a new one just ahead of that. */
  const split = ({ call, pieces }: Split): void => {
    claims.release(call);
    const locals = mirror.take(call);
    const shares = pieces.flatMap(([piece, from], index) => {
      const source = locals.find(({ order }) => order === from);
      if (!source) return [];
      const idempotencyKey = `${source.idempotencyKey}-p${index}`;
      const isLast = pieces[index + 1]?.[1] !== from;
      const key = isLast ? source.key : `${journal.tab}-${piece.order}`;
      const own = { key, idempotencyKey, input: lossy(piece.input), base: lossy(baseOf(piece)) };
      mirror.add({ ...source, key, idempotencyKey, call: piece });
      return [{ source, own, lead: isLast ? 0 : call.order - piece.order }];
    });
    journal.change(() => {
      const records = new Map(locals.map((local) => [local, journal.records.get(local.key)]));
      const isTaken = (record: WriteRecord | undefined, { idempotencyKey }: Local): boolean =>
        record?.state !== 'waiting' || !!record.claim || record.idempotencyKey !== idempotencyKey;
      if (locals.some((local) => isTaken(records.get(local), local)))
        return [...locals, ...shares.map(({ own }) => own)].forEach(({ key }) => journal.tell(key));
      for (const { source, own, lead } of shares) {
        const record = records.get(source) as WriteRecord;
        const operation = call.operation.name;
        journal.put({ ...record, ...own, version, operation, seq: record.seq - lead });
        if (!lead) records.delete(source);
      }
      // Later updates have replaced all their fields.
      for (const record of records.values()) journal.put(ended(record as WriteRecord, 'dropped'));
    });
  };

  const failuresChanged = (row: TableRow): void => {
    for (const local of mirror.on(row)) {
      const failure = local.failure && at(row.state.failures, local.failure.order);
      if (failure === local.failure) continue;
      mirror.take(local.call);
      if (failure) storeRevision(local, failure);
      else drop(local);
    }
  };

  return { accepted, settled, split, failuresChanged };
}
