import type { Call } from '../calls/call';
import { savedBy } from '../calls/bases';
import type { CoreParts } from '../calls/create-core';
import { inputOf } from '../calls/failures';
import type { Settled } from '../calls/seams';
import type { TableRow } from '../rows/row';
import { type Fields, merged } from '../rows/values';
import type { Failed } from '../rows/work';
import { at } from '../rows/work-tree';
import type { Claims } from './claims';
import type { Journal } from './journal';
import type { Local, Mirror } from './mirror';
import { ended, FORMAT, isLive, type WriteRecord } from './records';
import { encode, encodeError } from './values';

/** How many writes one outbox stores for one owner. */
export const MOST_WRITES = 100_000;

interface Needs extends Pick<CoreParts, 'table'> {
  readonly journal: Journal;
  readonly mirror: Mirror;
  readonly claims: Claims;
  readonly version: number;
  /** A write goes on in memory only. */
  readonly onUnstored: (call: Call, error: unknown) => void;
}

/** Stores what happens to the store's writes in this tab. */
export interface Recorder {
  accepted(call: Call): void;
  settled(settled: Settled): void;
  /** Follows what dismissing, retrying and later writes have done to a row's failures. */
  failuresChanged(row: TableRow): void;
}

const lossy = (entity: Fields | undefined): Fields | undefined =>
  encode(entity, true) as Fields | undefined;

export function createRecorder({
  table,
  journal,
  mirror,
  claims,
  version,
  onUnstored,
}: Needs): Recorder {
  /** Changes a record if it is still live. Another tab may have ended it first. */
  const revise = (key: string, change: (record: WriteRecord) => WriteRecord): void =>
    journal.change(() => {
      const record = journal.records.get(key);
      if (isLive(record)) journal.put(change(record));
    });

  const drop = ({ key }: Local): void => revise(key, (record) => ended(record, 'dropped'));

  const storeFailure = (local: Local, failure: Failed, isSent?: boolean): void => {
    const { kind, changes, base, error, idempotencyKey } = failure;
    const input = encode(
      merged(kind === 'create' ? changes : inputOf(failure, local.call.row)),
      true,
    );
    const stored = { input, base: lossy(base.entity), error: encodeError(error), idempotencyKey };
    local.state = 'failed';
    local.failure = failure;
    mirror.add(local);
    revise(local.key, (record) => ({
      ...record,
      ...stored,
      state: 'failed',
      claim: undefined,
      isSent: isSent ?? record.isSent,
    }));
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
      call,
      state: 'waiting',
      idempotencyKey: call.idempotencyKey ?? key,
    };
    const { name, kind, delay, debounce } = operation;
    const wait = retryOf ? 0 : (delay ?? debounce);
    const first = call.input;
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
      base: lossy(call.base.entity),
      idempotencyKey: local.idempotencyKey,
      notBefore: wait ? Date.now() + wait : undefined,
    } as const;
    mirror.add(local);
    journal.expect(key);
    journal.change(() => {
      // Two tabs may retry one failure at the same moment, and only the first counts.
      const isLate = failed && journal.records.get(failed.key)?.state !== 'failed';
      // Under `switch`, it has since taken on the changes of the update that it aborted.
      const own =
        call.input === first || call.dispatches.length > 1
          ? input
          : encode(merged(call.input), true);
      journal.put(isLate ? ended(record, 'dropped') : { ...record, input: own });
      if (isLate) journal.tell(key);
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
      return;
    }
    if (outcome.kind === 'succeeded') {
      const realId = row.hasServerId ? row.currentId : undefined;
      const hasEntity = table.idOf(row.state.confirmed) === realId;
      const result = {
        realId,
        entity: hasEntity ? lossy(row.state.confirmed) : undefined,
        saved: lossy(savedBy(event)),
      };
      for (const { key } of locals) {
        // Whatever another tab has made of it meanwhile, the server has it.
        journal.change(() => {
          const record = journal.records.get(key);
          if (record) journal.put(ended(record, 'saved', result));
        });
      }
      return;
    }
    const failure = outcome.kind === 'failed' && at(row.state.failures, call.order);
    if (failure) storeFailure(locals[0], failure, isInDoubt);
    locals.slice(failure ? 1 : 0).forEach(drop);
  };

  const failuresChanged = (row: TableRow): void => {
    for (const local of mirror.on(row)) {
      const failure = local.failure && at(row.state.failures, local.failure.order);
      if (failure === local.failure) continue;
      mirror.take(local.call);
      if (failure) storeFailure(local, failure);
      else drop(local);
    }
  };

  return { accepted, settled, failuresChanged };
}
