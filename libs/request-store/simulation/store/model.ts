import { isDeepStrictEqual } from 'node:util';
import { ModelList } from './model-list';
import {
  applyEdit,
  changesOf,
  type Edit,
  leftOf,
  ModelRow,
  piecesOf,
  type Ticket,
} from './model-row';
import type { Fields, Setup, Write } from './schedule';
import type { Reply } from './server';
import { demand, demandEqual } from '../violation';

/**
 * Predicts the screen, the failures and each write's outcome from what the user did and what came
 * over the wire. It is told when the store sends a request, and judges whether it was allowed to.
 */
export class Model {
  readonly rows: ModelRow[] = [];
  readonly list = new ModelList();
  isPaused = false;
  isDestroyed = false;
  splits = 0;
  private readonly pauses = new Map<string, { until: number }>();
  /** The keys of writes that the server has refused for good. */
  private readonly spentKeys = new Set<string | undefined>();
  /** For each create or delete that has moved rows between pages, the bulk that must end first. */
  private readonly reshapers = new Set<readonly Ticket[]>();
  private time = 0;

  constructor(private readonly setup: Setup) {}

  tick(): number {
    return ++this.time;
  }

  rowOf(id: number): ModelRow {
    return this.rows.find((row) => row.id === id) ?? this.add(new ModelRow(id));
  }

  add(row: ModelRow): ModelRow {
    this.rows.push(row);
    return row;
  }

  viewOf({ known, pending, failed }: ModelRow): Fields | undefined {
    if (!pending.length && !failed.length) return known;
    if (failed.some(({ isDeleted }) => isDeleted)) return undefined;
    const edits = pending.filter(
      ({ operation }) => operation !== 'delete' || this.setup.isDeleteOptimistic,
    );
    const kept = failed.filter(
      ({ operation }) => this.setup.onError === 'keep' && ['create', 'update'].includes(operation),
    );
    // A kept edit has no place in the queue, so beside one, what was typed last is on top.
    const shown = kept.length ? [...edits, ...kept].sort((a, b) => a.order - b.order) : edits;
    return shown.reduce(applyEdit, known);
  }

  strategyOf(operation: Write, row: ModelRow): string {
    const isFirst = operation === 'create' || (operation === 'delete' && row.willExist);
    return isFirst ? 'concat' : this.setup.strategies[operation];
  }

  dispatch(operation: Write, row: ModelRow, fields: Fields, ticket: Ticket, bulk?: Ticket[]): void {
    if (this.isDestroyed) return void (ticket.expected = 'cancelled');
    const strategy = this.strategyOf(operation, row);
    const group = bulk && strategy !== 'exhaust' ? bulk : operation;
    const edit: Edit = {
      operation,
      order: this.tick(),
      row,
      queue: row,
      group,
      bulk,
      fields,
      tickets: [Object.assign(ticket, { names: Object.keys(fields) })],
      parts: operation === 'update' ? [Object.keys(fields)] : undefined,
      tries: 0,
    };
    if (operation === 'create') this.list.append(row, edit.order);
    else if (row.isDraft && !row.pending.length) return this.editFailedDraft(edit, ticket);
    if (bulk) row.pending.push(edit);
    else this.admit(edit, strategy);
  }

  retry(row: ModelRow): void {
    if (this.isDestroyed) return;
    const view = this.viewOf(row);
    // Nobody knows the fields of an action that was sent while the row had no value.
    const isBlind = ({ operation, sentAt, sets }: Edit): boolean =>
      operation !== 'create' && !!sentAt && !sets;
    const all = [...row.failed, ...row.pending.filter((edit) => !isBlind(edit))];
    for (const failure of row.failed.splice(0)) {
      const newer = all.filter(({ order }) => order > failure.order);
      const names = newer.flatMap((edit) =>
        Object.keys(changesOf(edit.sets ? edit : { ...edit, sentAt: 0 }, view)),
      );
      for (const { operation, fields, key, parts } of leftOf(failure, names)) {
        row.pending.push({
          operation,
          fields,
          key,
          isRepeat: !!key,
          order: this.tick(),
          row,
          queue: row,
          group: operation,
          tickets: [{ names: Object.keys(fields) }],
          parts,
          tries: 0,
        });
      }
    }
  }

  /** Ends a step, in which the list was reloaded so many times. A bulk's writes count at its end. */
  endStep(reloads: number): void {
    const ended = [...this.reshapers].filter((bulk) => bulk.every(({ expected }) => expected));
    for (const bulk of ended) this.reshapers.delete(bulk);
    if (!this.isDestroyed) this.list.reloaded(reloads, ended.length > 0);
  }

  cancel(edits: readonly Edit[]): void {
    for (const edit of [...edits]) this.end(edit, 'cancelled');
  }

  dismiss(row: ModelRow): void {
    row.failed = [];
    this.tidy(row);
  }

  /** The store has put a write on the wire. Returns the edit that it must be. */
  sent(operation: Write, id: unknown, fields: Fields, key: string): Edit {
    const row = this.rows.find((known) =>
      operation === 'create' ? known.tag === fields['tag'] : known.id === Number(id),
    );
    demand(row, 7, `${operation} was sent for the id ${id}, which the server never gave`);
    const edit =
      row.pending.find((other) => other.sentAt && !other.isOnWire && other.key === key) ??
      row.pending.find(({ sentAt, key, isOnWire }) => !sentAt || (!key && !isOnWire));
    demand(
      edit?.operation === operation,
      2,
      `${operation} was sent when it was the turn of ${edit?.operation}`,
    );
    const ahead = row.pending.slice(0, row.pending.indexOf(edit));
    const mayOverlap = operation !== 'create' && this.setup.strategies[operation] === 'merge';
    demand(
      ahead.every(({ group }) => mayOverlap && group === edit.group),
      2,
      `${operation} was sent before an earlier write had settled`,
    );
    demand(!this.isPaused, 2, `${operation} was sent during a pause`);
    demandEqual(fields, edit.fields, 4, `what ${operation} sent`);
    demand(
      operation !== 'create' || (edit.key ?? key) === key,
      7,
      'a create was repeated under a new key',
    );
    demand(!this.spentKeys.has(key), 4, `${operation} was sent under a key that had been refused`);
    if (!edit.sentAt) {
      const base = ahead.reduce(applyEdit, row.known);
      if (base || operation === 'update') edit.sets = changesOf(edit, base);
      edit.sentAt = this.tick();
      edit.wasInDoubt = row.doubtAt > 0;
    }
    edit.sentOn = row.known;
    return Object.assign(edit, { key, isOnWire: true, tries: edit.tries + 1 });
  }

  answered(edit: Edit, { status, entity, asksToWait, isSilent }: Reply): void {
    const { row, operation } = edit;
    if (!row.pending.includes(edit)) return;
    edit.isOnWire = false;
    if (status === 200 || (status === 404 && operation === 'delete'))
      return this.succeed(edit, entity, status === 200 && !!isSilent);
    const isRefused = status >= 400 && status < 500;
    edit.wasLost ||= !isRefused && !asksToWait;
    if (isRefused && !edit.wasLost && !edit.isRepeat) {
      this.spentKeys.add(edit.key);
      edit.key = undefined;
    }
    if (status === 422 && this.split(edit)) return;
    const mayRepeat = operation === 'update' || operation === 'delete' || !edit.wasLost;
    if (isRefused || !mayRepeat || edit.tries > this.setup.retries) this.fail(edit);
    // The row may have been deleted, which only a read can tell.
    if (status === 404 && row.known) row.doubtAt = this.tick();
  }

  /** Entities from a read that began at `since`. Returns the rows that exist. */
  learn(entities: readonly Fields[], since: number): ModelRow[] {
    const last = new Map(entities.map((entity) => [this.rowOf(Number(entity['id'])), entity]));
    for (const [row, entity] of last) {
      const lead = this.lead(entity, row.known);
      if (since < row.knownAt) {
        if (lead <= 0) continue;
        row.known = { ...entity, ...row.unseen };
        // Nobody knows whether this version came before or after the write that it contradicts.
        if (Object.entries(row.unseen ?? {}).some(([name, value]) => entity[name] !== value))
          row.doubtAt = Math.max(row.doubtAt, row.knownAt);
        continue;
      }
      if (since > row.doubtAt) row.doubtAt = 0;
      if (lead >= 0) Object.assign(row, { known: entity, knownAt: since, unseen: undefined });
    }
    return [...last.keys()].filter(({ known }) => known);
  }

  receive(entity: Fields): void {
    const { known, unseen, doubtAt } = this.rowOf(Number(entity['id']));
    // After an empty answer, the version that is known belongs to the value before the write.
    if (this.setup.hasVersion && unseen && known?.['version'] === entity['version']) return;
    if (this.setup.hasVersion && doubtAt && known && this.lead(entity, known) <= 0) return;
    const now = this.tick();
    for (const row of this.learn([entity], now)) this.list.append(row, now);
  }

  /** The server did not have the row at `since`. */
  lose(row: ModelRow, since: number, isOwnDelete = false): void {
    if (since < row.knownAt) return;
    if (row.known && !isOwnDelete) {
      const isDeleting = row.failed.some(({ operation }) => operation === 'delete');
      if (row.doubtAt && !isDeleting) this.list.lostTrack();
      else this.reshapers.add([]);
    }
    Object.assign(row, { known: undefined, knownAt: since, unseen: undefined, doubtAt: 0 });
    for (const edit of row.pending) if (edit.sentAt) edit.overtaken ??= [];
    this.tidy(row);
  }

  /** How many versions `entity` is ahead; 0 where there is no telling. */
  private lead(entity: Fields | undefined, other: Fields | undefined): number {
    return this.setup.hasVersion && entity && other
      ? Number(entity['version']) - Number(other['version'])
      : 0;
  }

  private admit(edit: Edit, strategy: string): void {
    const { row, operation } = edit;
    const queue = row.pending.filter((other) => other.queue === row);
    const last = queue.at(-1);
    const rivals = queue.filter(({ group }) => group === operation);
    const isAdjacent = !!last && last === rivals.at(-1);
    const combined = operation === 'update' ? { ...last?.fields, ...edit.fields } : edit.fields;
    const parts = edit.parts && [...(last?.parts ?? []), ...edit.parts];
    edit.pause = this.debounce(edit);
    if (
      isAdjacent &&
      !last.sentAt &&
      (strategy === 'latest' || (edit.pause && edit.pause === last.pause))
    ) {
      if (operation !== 'update')
        for (const ticket of last.tickets.splice(0)) ticket.expected = 'superseded';
      Object.assign(last, { fields: combined, parts, pause: edit.pause, key: undefined });
      return void last.tickets.push(...edit.tickets);
    }
    row.pending.push(edit);
    if (rivals.length && strategy === 'toggle') this.cancel(rivals);
    if (rivals.length && (strategy === 'toggle' || strategy === 'exhaust'))
      this.end(edit, 'ignored');
    if (isAdjacent && strategy === 'switch') {
      Object.assign(edit, { fields: combined, parts });
      this.end(last, 'superseded');
    }
  }

  /** Merged updates that were refused go again one by one. The last stays where strategies find it. */
  private split(edit: Edit): boolean {
    const { row, tickets } = edit;
    const pieces = piecesOf(edit);
    const isBeside = row.pending.some((other) => other !== edit && other.sentAt);
    if (pieces.length < 2 || edit.overtaken || isBeside) return false;
    const has = (fields: Fields, { names }: Ticket): boolean =>
      !!names?.some((name) => name in fields);
    const shareOf = (fields: Fields, index: number): Partial<Edit> => ({
      fields,
      parts: [Object.keys(fields)],
      key: undefined,
      tickets: tickets.filter(
        (ticket) =>
          has(fields, ticket) && !pieces.slice(index + 1).some((later) => has(later, ticket)),
      ),
    });
    const earlier = pieces.slice(0, -1).map((fields, index): Edit => ({
      operation: 'update',
      order: edit.order - 1 / (index + 2),
      row,
      queue: new ModelRow(undefined),
      group: 'update',
      fields,
      tickets: [],
      sharers: tickets.filter((ticket) => has(fields, ticket)),
      tries: 0,
      ...shareOf(fields, index),
    }));
    const own = pieces[earlier.length];
    Object.assign(edit, shareOf(own, earlier.length), { sets: own, tries: edit.tries - 1 });
    row.pending.splice(row.pending.indexOf(edit), 0, ...earlier);
    this.splits++;
    return true;
  }

  private debounce({ operation, row }: Edit): Edit['pause'] {
    const { debounce } = this.setup;
    if (!debounce || (operation !== 'update' && operation !== 'stamp')) return undefined;
    const name = operation + (row.id ?? row.tag);
    const open = this.pauses.get(name);
    const pause = open && open.until > Date.now() ? open : { until: 0 };
    pause.until = Date.now() + debounce;
    this.pauses.set(name, pause);
    return pause;
  }

  private editFailedDraft(edit: Edit, ticket: Ticket): void {
    if (edit.row.failed[0].isDeleted) {
      edit.row.failed.push(edit);
      return void (ticket.expected = 'failed');
    }
    ticket.expected = edit.operation === 'delete' ? 'succeeded' : 'cancelled';
    if (edit.operation === 'delete') this.dismiss(edit.row);
    else this.foldInto(edit.row.failed[0], edit);
  }

  private foldInto(create: Edit, edit: Edit): void {
    if (edit.operation === 'delete') return;
    create.fields = { ...create.fields, ...changesOf(edit, create.fields) };
    create.key = undefined;
  }

  private succeed(edit: Edit, entity: Fields | undefined, isSilent: boolean): void {
    const { row, operation, order, overtaken } = edit;
    const sets = changesOf(edit, undefined);
    // Of two writes on the wire together, nobody knows which the server applied last.
    edit.wasLost =
      isSilent ||
      row.pending.some((other) => other !== edit && other.queue === edit.queue && !!other.sentAt);
    // As a PUT, it would have put back what a read has since corrected.
    if (operation === 'update' && !entity && edit.wasInDoubt)
      edit.wasLost ||= !isDeepStrictEqual(edit.sentOn, row.known);
    // A third value has come while it was on its way, and either may be the later one.
    const isThird = ([name, value]: [string, unknown]): boolean =>
      ![value, edit.sentOn?.[name]].includes(row.known?.[name]);
    if (operation === 'update' && !entity && edit.sentOn && row.known)
      edit.wasLost ||= Object.entries(sets).some(isThird);
    if (operation === 'create' || operation === 'delete') this.reshapers.add(edit.bulk ?? []);
    if (operation === 'delete') {
      row.failed = [];
      this.lose(row, this.tick(), true);
      return this.end(edit, 'succeeded');
    }
    const lead = this.lead(entity, row.known);
    row.knownAt = this.tick();
    if (entity && (lead > 0 || (!lead && !overtaken)))
      Object.assign(row, { known: entity, unseen: undefined });
    else if (!lead && row.known)
      Object.assign(row, { known: { ...row.known, ...sets }, unseen: { ...row.unseen, ...sets } });

    const names = Object.keys(sets);
    for (const other of row.pending) {
      if (!other.sentAt || other.order >= order) continue;
      other.overtaken = [...(other.overtaken ?? []), ...names];
    }
    const replaces = (failure: Edit): boolean =>
      (operation === 'like' || operation === 'stamp') &&
      failure.operation === operation &&
      (['latest', 'switch'].includes(this.setup.strategies[operation]) ||
        JSON.stringify(failure.fields) === JSON.stringify(edit.fields));
    row.failed = row.failed.flatMap((failure) =>
      failure.order > order ? failure : replaces(failure) ? [] : leftOf(failure, names),
    );
    if (operation === 'create') this.name(edit, Number(entity?.['id']));
    this.end(edit, 'succeeded');
  }

  /** Gives a draft its id. A second row that brought the entity earlier becomes one with it. */
  private name({ row, sentAt = 0 }: Edit, id: number): void {
    const second = this.rowOf(id);
    const lead = this.lead(second.known, row.known);
    if (lead > 0 || (!lead && second.knownAt > sentAt))
      Object.assign(row, { known: second.known, unseen: second.unseen });
    for (const edit of [...second.pending, ...second.failed]) edit.row = row;
    row.id = id;
    row.doubtAt = Math.max(row.doubtAt, second.doubtAt);
    row.pending.unshift(...second.pending);
    row.failed.unshift(...second.failed);
    this.rows.splice(this.rows.indexOf(second), 1);
    this.list.replace(second, row);
    this.list.append(row, this.tick());
  }

  private fail(edit: Edit): void {
    const { row, operation } = edit;
    const others = row.pending.filter((other) => other !== edit);
    if (operation === 'create') {
      edit.mayDuplicate = !!edit.wasLost || row.doubtAt > 0;
      if (others.some((other) => other.operation === 'delete'))
        return this.failDeleted(edit, others);
      for (const other of others) this.foldInto(edit, other);
    }
    // An action that ran beside this one was shown on top of it.
    if (operation === 'like' || operation === 'stamp')
      edit.wasLost ||= others.some(({ sentAt }) => sentAt);
    row.failed = [
      ...row.failed,
      ...leftOf({ ...edit, overtaken: undefined }, edit.overtaken ?? []),
    ].sort((a, b) => a.order - b.order);
    this.end(edit, 'failed');
  }

  /** A deleted draft is gone with its create, unless the server may have it. Then all stays on record. */
  private failDeleted(create: Edit, others: readonly Edit[]): void {
    const { row, mayDuplicate } = create;
    if (mayDuplicate) row.failed = [{ ...create, isDeleted: true }, ...others];
    for (const other of others) {
      const discarded = other.operation === 'delete' ? 'succeeded' : 'cancelled';
      this.end(other, mayDuplicate ? 'failed' : discarded);
    }
    this.end(create, 'failed');
  }

  private end(edit: Edit, outcome: string): void {
    const { row } = edit;
    if (!row.pending.includes(edit)) return;
    row.pending = row.pending.filter((other) => other !== edit);
    for (const ticket of edit.tickets) ticket.expected = ticket.spoiled ?? outcome;
    if (outcome !== 'succeeded')
      for (const ticket of edit.sharers ?? []) ticket.spoiled ??= outcome;
    if (edit.isOnWire || edit.wasLost) row.doubtAt = this.tick();
    if (row.id === undefined && edit.operation === 'create') this.cancel(row.pending);
    this.tidy(row);
  }

  private tidy(row: ModelRow): void {
    if (!row.known && !row.isDraft) this.list.remove(row);
  }
}
