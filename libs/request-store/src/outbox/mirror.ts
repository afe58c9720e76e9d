import type { Answer } from '../answers/read-answer';
import { isNamed } from '../answers/read-error';
import { Call, disown, useKey } from '../calls/call';
import type { CoreParts } from '../calls/create-core';
import type { Dispatch } from '../calls/dispatch';
import type { Operation } from '../calls/operation';
import { isTemporaryId, type TableRow } from '../rows/row';
import type { EntityId } from '../rows/row-state';
import { dismiss } from '../rows/transitions';
import { equal, type Fields } from '../rows/values';
import type { Failed } from '../rows/work';
import { at } from '../rows/work-tree';
import type { Journal } from './journal';
import { isLive, mayUndo, type WriteRecord } from './records';
import { decode, decodeError } from './values';

/** A stored write as this tab holds it: carried by a call, or as a failure on its row. */
export interface Local {
  readonly key: string;
  /** The key of the write that it retries, at any remove, or else its own. */
  readonly origin: string;
  /** The order of the dispatch that it stands for. */
  readonly order: number;
  call: Call;
  /** The state that this tab last gave its record, or saw it in. */
  state: 'waiting' | 'failed';
  failure?: Failed;
  idempotencyKey: string;
}

/** A record in today's shapes. */
export interface Readable {
  readonly operation: Operation;
  readonly input: Fields;
  readonly base: Fields | undefined;
  /**
   * A value that the server has had. The base is none once later writes have moved it on, and as a
   * row's value its new version would vouch for its old fields.
   */
  readonly known: Fields | undefined;
}

interface Needs extends Pick<CoreParts, 'table' | 'queue' | 'seams'> {
  readonly journal: Journal;
  /** Undefined for a record that this tab cannot read or leaves aside. */
  readonly read: (record: WriteRecord) => Readable | undefined;
  /** The entity of a saved write, unless it is in another version's shapes. */
  readonly entityOf: (record: WriteRecord) => Fields | undefined;
  readonly isSending: (call: Call) => boolean;
  readonly onRemoved: (call: Call) => void;
}

/** Knows which of the store's work each stored write is, and makes the store show what storage holds. */
export class Mirror {
  readonly locals = new Map<string, Local>();
  readonly #byCall = new Map<Call, Local[]>();
  readonly #byRow = new Map<TableRow, Set<Local>>();
  /** The highest place of a stored write that each row shows. */
  readonly #newest = new WeakMap<TableRow, number>();
  /** Rows whose work may be out of its stored order, as after sending while storage fails. */
  readonly #unordered = new Set<TableRow>();
  readonly #needs: Needs;
  #busyRow: TableRow | undefined;

  constructor(needs: Needs) {
    this.#needs = needs;
  }

  /** True for a row that it is changing, since those changes need not be stored again. */
  isChanging(row: TableRow): boolean {
    return row === this.#busyRow;
  }

  of(call: Call): readonly Local[] {
    return this.#byCall.get(call) ?? [];
  }

  on(row: TableRow): Local[] {
    return [...(this.#byRow.get(row) ?? [])];
  }

  add(local: Local): void {
    const { call } = local;
    this.locals.set(local.key, local);
    if (!this.#byCall.get(call)?.push(local)) this.#byCall.set(call, [local]);
    this.#byRow.set(call.row, (this.#byRow.get(call.row) ?? new Set()).add(local));
  }

  /** Forgets all of a call's writes, and returns them. */
  take(call: Call): readonly Local[] {
    const locals = this.of(call);
    const onRow = this.#byRow.get(call.row);
    this.#byCall.delete(call);
    for (const local of locals) {
      this.locals.delete(local.key);
      onRow?.delete(local);
    }
    if (!onRow?.size) this.#byRow.delete(call.row);
    return locals;
  }

  /** A row has taken over a second one's work, whose place among its own only storage knows. */
  merge(second: TableRow, row: TableRow): void {
    const moved = this.on(second);
    if (!this.#byRow.delete(second)) return;
    for (const { call } of moved) call.moveTo(row);
    this.#byRow.set(row, new Set([...this.on(row), ...moved]));
    this.notePlace(row, this.#newest.get(second) ?? 0);
    this.reorder(row);
  }

  /** Has a row's work put into its stored order, once none of it is being sent. */
  reorder(row: TableRow): void {
    this.#unordered.add(row);
  }

  /** Notes where a write of this tab has come to stand in storage. */
  notePlace(row: TableRow, seq: number): void {
    this.#newest.set(row, Math.max(seq, this.#newest.get(row) ?? 0));
  }

  /** Shows records that others have changed, oldest first. At the start, that is all of them. */
  show(news: readonly WriteRecord[], isStart: boolean): void {
    const { journal, table } = this.#needs;
    const tangled = new Set<TableRow>();
    const made: Call[] = [];
    for (const row of this.#unordered) {
      if (this.on(row).some(({ call }) => this.#needs.isSending(call))) continue;
      this.#unordered.delete(row);
      if (this.#byRow.has(row)) tangled.add(row);
    }
    for (const told of news) {
      const { key, name, id } = told;
      const record = journal.records.get(key) ?? told;
      const local = this.locals.get(key);
      // A waiting write changes only when it is split, and then gets another key.
      const isKnown =
        local?.state === 'waiting' &&
        record.state === 'waiting' &&
        local.idempotencyKey === (record.idempotencyKey ?? key);
      if (name !== journal.name || isKnown) continue;
      if (!local && !isLive(record)) {
        const [next] = journal.lineOf(id);
        if (record.state === 'saved' && (next || !isStart)) this.#takeSaved(record, isStart);
        continue;
      }
      if (!local && !this.#needs.read(record)) continue;
      const row = local?.call.row ?? this.#rowFor(record);
      if (!isStart && local?.state !== 'failed') this.#takeTheirs(row, record);
      const isLast = record.seq > (this.#newest.get(row) ?? 0);
      const isSimple = local
        ? local.state === 'waiting' && endsAlone(record) && this.of(local.call).length === 1
        : isLast;
      if (!isSimple || tangled.has(row)) tangled.add(row);
      else
        this.#changing(row, () =>
          local ? this.#conclude(local, record) : made.push(...this.#restore(row, record)),
        );
    }
    for (const row of tangled) this.#changing(row, () => made.push(...this.#rebuild(row)));
    made.forEach(this.#needs.queue.feed);
    for (const row of tangled) table.sweep(row);
  }

  #changing(row: TableRow, change: () => unknown): void {
    const { keepers } = this.#needs.table;
    const keeps = (other: TableRow): boolean => other === row;
    const outer = this.#busyRow;
    this.#busyRow = row;
    keepers.add(keeps);
    change();
    keepers.delete(keeps);
    this.#busyRow = outer;
  }

  #rowFor({ id }: WriteRecord): TableRow {
    const { journal, table } = this.#needs;
    const known = journal.realIds.get(String(id)) ?? id;
    return table.obtain(
      known,
      isTemporaryId(known) ? { temporaryId: String(known), givenId: undefined } : undefined,
    );
  }

  /** A write that was saved without this tab having seen it wait. */
  #takeSaved(record: WriteRecord, isStart: boolean): void {
    const { table, seams, entityOf } = this.#needs;
    const id = record.realId as EntityId;
    const since = table.tick();
    if (record.kind === 'delete') return isStart ? undefined : table.evict(id, since);
    const isWanted = isStart
      ? !table.find(id)?.state.freshAt
      : record.kind === 'create' || table.find(id);
    const entity = isWanted ? entityOf(record) : undefined;
    if (!entity || table.idOf(entity) === undefined) return;
    if (isStart) return this.#assume(table.obtain(id), entity, true);
    const { rows } = table.ingest([entity], since, () => ({}));
    if (record.kind === 'create') seams.received$.next({ rows, since });
  }

  /** Another tab has met a conflict, and so has just read the row. Its base is now what it read. */
  #takeTheirs(row: TableRow, record: WriteRecord): void {
    const { table, read } = this.#needs;
    const isConflict = isNamed(record.error, 'ConflictError');
    const readable = isConflict ? read(record) : undefined;
    const theirs = readable?.known === readable?.base && readable?.base;
    if (theirs && table.idOf(theirs) === row.currentId)
      table.ingest([theirs], table.tick(), () => ({}));
  }

  /** Gives a row a value from storage, which any read replaces. */
  #assume(row: TableRow, confirmed: Fields | undefined, isNewer = false): void {
    if (confirmed && (isNewer || !row.state.confirmed) && row.state.freshAt < 1)
      this.#needs.table.commit(row, { ...row.state, confirmed });
  }

  /** Puts a record on its row. Returns its call if that has yet to be fed. */
  #restore(
    row: TableRow,
    record: WriteRecord,
    resolvers: Dispatch['resolve'][] = [],
    order = this.#needs.table.tick(),
  ): Call[] {
    const { table, queue, read } = this.#needs;
    const readable = read(record);
    if (!readable) return [];
    const { operation, input, base, known } = readable;
    const resolve: Dispatch['resolve'] = (outcome) => resolvers.forEach((own) => own(outcome));
    const dispatch = {
      order,
      operation: operation.name,
      input,
      resolve,
      parts: record.parts,
      isRestored: true,
    };
    this.#assume(row, known);
    // This tab's copy may be older than the one that the write was made on.
    if (row.state.isWhole && !equal(base, row.state.confirmed))
      table.commit(row, { ...row.state, isWhole: false });
    // A failure has a key only if the server may have applied it, and then its retry needs that.
    const idempotencyKey = record.state === 'failed' ? record.idempotencyKey : undefined;
    const call = new Call(operation, row, input, dispatch, {
      idempotencyKey,
      strategy: 'concat',
      base: { entity: base, at: table.tick() },
    });
    const local: Local = {
      key: record.key,
      origin: record.key,
      order,
      call,
      state: 'waiting',
      idempotencyKey: record.idempotencyKey ?? record.key,
    };
    this.add(local);
    this.notePlace(row, record.seq);
    queue.accept(call);
    if (record.state === 'waiting') return [call];
    if (idempotencyKey) useKey(call, idempotencyKey);
    this.#conclude(local, record);
    return [];
  }

  /** Ends a waiting write as its record says. */
  #conclude(local: Local, record: WriteRecord): void {
    const { queue, entityOf, onRemoved } = this.#needs;
    const { call } = local;
    this.take(call);
    onRemoved(call);
    if (record.state === 'dropped') return queue.cancel([call]);
    if (record.state === 'saved')
      return queue.conclude(call, { answer: answerOf(record, entityOf(record)) });
    queue.conclude(call, { error: decodeError(record.error), isInDoubt: record.isSent });
    local.state = 'failed';
    local.failure = at(call.row.state.failures, call.order);
    if (local.failure) this.add(local);
  }

  /** Takes a row's stored work off, and puts it on again in the order and state that storage has. */
  #rebuild(row: TableRow, resolvers = new Map<string, Dispatch['resolve'][]>()): Call[] {
    const { journal, table, queue, isSending, onRemoved, entityOf } = this.#needs;
    const calls = [...new Set(this.on(row).map(({ call }) => call))].filter(
      (call) => !isSending(call),
    );
    const failures: Failed[] = [];
    for (const call of calls) {
      const own = call.isDone ? [] : disown(call);
      this.take(call).forEach(({ key, failure }, index, { length }) => {
        resolvers.set(key, index < length - 1 ? own.splice(0, 1) : own);
        if (failure) failures.push(failure);
      });
      onRemoved(call);
    }
    queue.cancel(calls.filter(({ isDone }) => !isDone));
    table.commit(row, dismiss(row.state, failures));
    for (const [key, own] of resolvers) {
      const record = journal.records.get(key);
      if (isLive(record)) continue;
      resolvers.delete(key);
      if (record?.state === 'saved') this.#takeSaved(record, false);
      const value = record && entityOf(record);
      for (const resolve of own)
        resolve(record?.state === 'saved' ? { kind: 'succeeded', value } : { kind: 'cancelled' });
    }
    const records = [...journal.lineOf(row.currentId)]
      .filter((key) => !this.locals.has(key))
      .map((key) => journal.records.get(key) as WriteRecord);
    const target = records.length ? this.#rowFor(records[0]) : row;
    // A draft that was saved elsewhere hands its work to the row with the real id.
    if (target !== row) {
      let made: Call[] = [];
      this.#changing(target, () => (made = this.#rebuild(target, resolvers)));
      return made;
    }
    const [sending] = this.on(row);
    const carried = this.on(row).map(({ key }) => journal.records.get(key));
    const [place, lastPlace] = [carried[0]?.seq ?? 0, carried.at(-1)?.seq ?? 0];
    return records.flatMap((record) => {
      // It may also stand between the writes that have merged into that call, and must not undo one.
      const isReplaced = (later: WriteRecord | undefined): boolean =>
        record.kind === 'update' && !!later && later.seq > record.seq && mayUndo(record, later);
      const isAhead = record.seq < place || carried.some(isReplaced);
      if (record.state === 'waiting' && record.seq < lastPlace) this.#unordered.add(row);
      // A call that is being sent stays as it is, so what is older goes just ahead of it.
      const order = isAhead
        ? justAhead(sending.call.order, record.seq / Math.max(place, lastPlace))
        : undefined;
      return this.#restore(row, record, resolvers.get(record.key), order);
    });
  }
}

/** A failure's input may have taken in other writes, and a dropped create may leave edits behind. */
function endsAlone({ state, kind }: WriteRecord): boolean {
  return state === 'saved' || (state === 'dropped' && kind !== 'create');
}

/** Between a call's order and the one before. `share` is above 0 and below 1. */
function justAhead(order: number, share: number): number {
  const floor = Math.ceil(order) - 1;
  return floor + (order - floor) * share;
}

function answerOf({ realId, kind, saved, leaves }: WriteRecord, value: Fields | undefined): Answer {
  const save = { saved: decode(saved ?? {}) as Fields, leaves };
  return { value, entity: value, id: kind === 'create' ? realId : undefined, save };
}
