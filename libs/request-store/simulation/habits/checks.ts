// What must hold of the screen, judged by the server's history and the user's wishes.
import { demand, demandEqual, Violation } from '../violation';
import type { Ledger, Receipt, Wish } from './ledger';
import type { Fields, Setup } from './schedule';
import { type Commit, DETAILS, FIELDS, type Server } from './server';
import { declared, type Store } from './subject';

/** An empty field and a missing one mean the same. */
const valueOf = (entity: Fields | undefined, name: string): string | number => entity?.[name] ?? '';

export class Checks {
  /** For each row on screen, by its key, the fields that it has shown with no write pending. */
  private held = new Map<number, Set<string>>();
  /** The entities and PUTs that have passed already. */
  private readonly passed = new Set<object>();

  constructor(
    private readonly setup: Setup,
    private readonly store: Store,
    private readonly server: Server,
    private readonly ledger: Ledger,
    private readonly changedByOthers: ReadonlySet<unknown>,
    private readonly count: (name: string) => void,
  ) {}

  afterStep(): void {
    this.checkServer();
    const held = new Map<number, Set<string>>();
    for (const { key, id, entity } of this.store.rows()) {
      const fields = this.held.get(key) ?? new Set();
      held.set(key, fields);
      if (!this.passed.has(entity())) this.checkIdentity(id(), entity());
      this.passed.add(entity());
      this.checkFields(entity(), fields);
    }
    this.held = held;
    for (const wish of this.ledger.wishes) this.checkWish(wish);
  }

  /** With no further read, a row equals the server's, unless another client has changed it. */
  atRest(hasFailedRead: boolean): void {
    const { setup, store, server, ledger } = this;
    const truth = [...server.rows().values()];
    const isTrusted = declared(setup, setup.answers.includes('part'));
    for (const { entity, status } of store.rows()) {
      const { tag } = entity();
      this.count('rows at rest');
      // Without a read by id, nothing settles a created row that lies beyond the loaded pages.
      const isOutOfReach =
        !setup.hasRead && store.hasMore() && ledger.of(tag)[0]?.operation === 'create';
      demand(!status().isStale || hasFailedRead || isOutOfReach, 8, `at rest, row ${tag} is stale`);
      if (status().isStale || this.changedByOthers.has(tag)) continue;
      if (ledger.of(tag).some((wish) => this.seemsShownEarly(wish))) continue;
      this.count('rows equal to the server before any further read');
      // An empty answer, or one that is declared partial, does not tell the new version.
      // Nor can the store miss a field that a created row has never shown.
      // And a read that is behind seems to show a write that empties an empty field.
      const isVersionOpen = ledger
        .of(tag)
        .some(
          ({ receipt, changes }) =>
            receipt &&
            (isTrusted ||
              ((receipt.kind === 'accepted' || setup.lag) && changes['note'] === '') ||
              receipt.kind === 'nothing' ||
              (receipt.kind === 'part' && !('version' in entity()))),
        );
      const row = truth.find((other) => other['tag'] === tag);
      demand(row, 11, `at rest, row ${tag} shows, which the server does not have`);
      const names = this.readable().filter(
        (name) =>
          (name in entity() || !setup.listsSummaries) && !(name === 'version' && isVersionOpen),
      );
      this.compare(entity(), row, names, `at rest, row ${tag}`);
    }
  }

  /** Every page has been loaded. */
  hasAllRows(when: string): void {
    const tags = (rows: Iterable<Fields>): unknown[] => [...rows].map(({ tag }) => tag).sort();
    demandEqual(
      tags(this.store.entities()),
      tags(this.server.rows().values()),
      5,
      `${when}, the list of rows`,
    );
  }

  /** Everything has been read again. */
  equalsServer(): void {
    this.hasAllRows('after a last read');
    const truth = this.server.rows();
    for (const { id, entity, status } of this.store.rows()) {
      this.compare(
        entity(),
        truth.get(Number(id())),
        this.readable(),
        `after a last read, row ${id()}`,
      );
      demand(!status().isStale, 8, `row ${id()} is stale after a read`);
    }
  }

  /**
   * A read that happens to have an accepted write's values counts as showing it. Only the empty note
   * recurs, so this is a write of that alone, to a row that had it before.
   */
  private seemsShownEarly({ tag, changes, receipt }: Wish): boolean {
    if (receipt?.kind !== 'accepted' || changes['note'] !== '') return false;
    const past = this.server.pastOf(tag);
    const applied = past.findIndex(({ order }) => order === receipt.order);
    return past.some(
      ({ entity }, index) => entity?.['note'] === '' && (applied < 0 || index < applied),
    );
  }

  /** The fields that some read of the store's can bring. */
  private readable(): string[] {
    const { hasRead, listsSummaries } = this.setup;
    return FIELDS.filter((name) => hasRead || !listsSummaries || !DETAILS.includes(name));
  }

  private compare(shown: Fields, truth: Fields | undefined, names: string[], what: string): void {
    const values = (entity: Fields | undefined): Fields =>
      Object.fromEntries(names.map((name) => [name, valueOf(entity, name)]));
    demandEqual(values(shown), values(truth), 11, what);
  }

  /** Whether the server has held this value, or the user has asked for it. */
  private isReal(tag: unknown, name: string, value: unknown): boolean {
    return (
      this.server.pastOf(tag).some(({ entity }) => entity && valueOf(entity, name) === value) ||
      this.ledger.of(tag).some(({ changes }) => changes[name] === value)
    );
  }

  /** No PUT has erased a field. One that has been empty may be again, if two clients collide. */
  private checkServer(): void {
    const { history } = this.server;
    for (const { id, entity, order } of history) {
      if (!entity || !order.replaces || this.passed.has(order)) continue;
      this.passed.add(order);
      const before = history.filter((commit) => commit.id === id && !commit.order.replaces);
      const wishes = this.ledger.of(before[0].entity?.['tag']);
      for (const name of FIELDS) {
        demand(
          valueOf(entity, name) !== '' ||
            before.some((commit) => commit.entity?.[name] === '') ||
            wishes.some(({ changes }) => changes[name] === ''),
          11,
          `a PUT erased "${name}" of row ${id} on the server`,
        );
      }
    }
  }

  /** The row is no job or acknowledgement, and no other row. */
  private checkIdentity(id: string | number, entity: Fields): void {
    const { tag } = entity;
    for (const [name, value] of Object.entries(entity)) {
      const isTemporaryId = name === 'id' && value === id && String(id).startsWith('draft-');
      if (isTemporaryId || this.isReal(tag, name, value)) continue;
      throw new Violation(
        11,
        `row ${id} shows ${JSON.stringify(entity)}, whose "${name}" it has never had`,
      );
    }
  }

  private checkFields(entity: Fields, held: Set<string>): void {
    const { tag } = entity;
    for (const name of held) {
      if (!(name in entity) && !this.isReal(tag, name, ''))
        throw new Violation(11, `row ${tag} has lost "${name}"`);
    }
    if (this.ledger.of(tag).every(({ outcome }) => outcome))
      for (const name in entity) held.add(name);
  }

  private checkWish(wish: Wish): void {
    const { operation, tag, receipt, outcome } = wish;
    if (outcome || receipt)
      demandEqual(
        outcome,
        receipt ? 'succeeded' : 'failed',
        6,
        `the outcome of ${operation} ${tag}`,
      );
    if (!receipt) return;
    const past = this.server.pastOf(tag);
    const wishes = this.ledger.of(tag);
    const isSetAgain = (name: string, value: unknown): boolean =>
      wishes.slice(wishes.indexOf(wish) + 1).some(({ changes }) => changes[name] === value);
    // A later PUT of the user's carries the changes of an accepted write too, until its wait is over.
    const carries = ({ order: { replaces, body }, time }: Commit): boolean =>
      operation === 'update' &&
      !!replaces &&
      time >= receipt.arrivedAt &&
      time < receipt.expires &&
      receipt.kind === 'accepted' &&
      Object.entries(wish.changes).every(
        ([name, value]) => valueOf(body, name) === value || isSetAgain(name, valueOf(body, name)),
      );
    const applied = past.findIndex((commit) => commit.order === receipt.order || carries(commit));
    if (applied < 0 && Date.now() >= receipt.expires) return;
    this.checkStays(wish, receipt, applied < 0 ? [] : past.slice(applied));
  }

  /** A saved write shows, until something that came after it takes its place. */
  private checkStays(wish: Wish, { kind, expires }: Receipt, since: Commit[]): void {
    const { operation, tag, changes } = wish;
    const wishes = this.ledger.of(tag);
    const later = wishes.slice(wishes.indexOf(wish) + 1);
    const shown = this.store.entities().filter((entity) => entity['tag'] === tag);
    const guarantee = kind === 'accepted' || this.setup.lag ? 11 : 5;
    if (kind === 'accepted' && !since.length) this.count('checks of a write that is only accepted');
    // A create that was answered with no id may show beside its entity, as a second row.
    const named = shown.filter(({ id }) => Number(id));
    if (operation === 'delete')
      return demand(!named.length, guarantee, `deleted row ${tag} is back`);
    const mayBeAway = this.setup.pageSize || wishes.some((other) => other.operation === 'delete');
    // Once a list has shown the entity of a create that told no id, a lagging list can drop it.
    const mayLag =
      this.setup.lag && wishes[0].operation === 'create' && !wishes[0].receipt?.tellsId;
    demand(shown.length || mayBeAway || mayLag, guarantee, `row ${tag} has gone`);
    // An answer from before an accepted write that outlasts the wait undoes it, until the next read.
    const isOutlasted = later.some(({ receipt }) => receipt && receipt.arrivedAt >= expires);
    if (operation === 'create' || isOutlasted) return;
    for (const entity of named) {
      for (const name in changes) {
        // A row that has been away comes back as a summary.
        if ((mayBeAway || mayLag) && DETAILS.includes(name) && !(name in entity)) continue;
        const value = valueOf(entity, name);
        if (value === changes[name]) continue;
        if (!since.length && later.some((other) => other.receipt && name in other.changes))
          continue;
        // A read seems to show an accepted write that empties a field which was empty before.
        const wasEmpty = this.server.pastOf(tag).some((commit) => commit.entity?.[name] === '');
        if (changes[name] === '' && wasEmpty && (!since.length || this.seemsShownEarly(wish)))
          continue;
        // The wait for this one ends with that of a later write, which a read seems to show.
        if (name === 'note' && later.some((other) => this.seemsShownEarly(other))) continue;
        // A newer message that leaves out the emptied field keeps its old value, until the read.
        const { hasVersion, omitsEmpty } = this.setup;
        const isEmptied = changes[name] === '' || since.some(({ entity }) => entity?.[name] === '');
        if (hasVersion && omitsEmpty && isEmptied && this.changedByOthers.has(tag)) continue;
        demand(
          since.some((commit) => commit.entity && valueOf(commit.entity, name) === value) ||
            later.some((other) => other.changes[name] === value),
          guarantee,
          `"${name}" of row ${tag} is ${JSON.stringify(value)}, though ${JSON.stringify(changes[name])} was saved`,
        );
      }
    }
  }
}
