import { type Clock, microtasks } from '../clock';
import { Dice } from '../dice';
import type { Tally } from '../family';
import { createHost } from '../host';
import { demand, demandEqual } from '../violation';
import { part, whole } from './answers';
import { Checks } from './checks';
import { Ledger, type Wish } from './ledger';
import { Network } from './network';
import type { Fields, Move, Setup } from './schedule';
import { Server } from './server';
import { createStore, declared, type Store } from './subject';

export class Run {
  private readonly server = new Server();
  private readonly host = createHost();
  private readonly ledger = new Ledger(
    (id) => this.server.history.find((commit) => commit.id === id)?.entity?.['tag'],
  );
  private readonly network: Network;
  private readonly store: Store;
  private readonly checks: Checks;
  private readonly changedByOthers = new Set<unknown>();
  private lastValue = 0;

  constructor(
    private readonly setup: Setup,
    private readonly clock: Clock,
    private readonly log: string[],
    private readonly tally: Tally,
  ) {
    this.network = new Network(setup, this.server, this.ledger, log);
    this.store = createStore(setup, this.network, this.host.injector);
    this.checks = new Checks(
      setup,
      this.store,
      this.server,
      this.ledger,
      this.changedByOthers,
      (name) => this.count(name),
    );
  }

  async start(): Promise<void> {
    void this.store.load('all');
    await this.rest();
  }

  async play(move: Move, dice: Dice): Promise<void> {
    if (move === 'wait') return this.wait(dice.pick([50, 200, 200, 600, 600, 6000, 29_000]));
    const lines = this.log.length;
    this.act(move, dice);
    // A move that found nothing to act on logs nothing.
    if (this.log.length > lines) await this.check();
  }

  async finish(): Promise<void> {
    const { setup, store, checks, network } = this;
    this.log.push('the faults end');
    await this.rest();
    for (const { id } of store.failures()) store.dismiss(id);
    checks.atRest(network.hasFailedRead);
    await this.loadAll();
    // Rows that slide between pages unknown to the store, or at a time unknown to it, can be skipped.
    if (!network.hasFailedRead && !(setup.pageSize && (setup.lag || setup.accepts)))
      checks.hasAllRows('at the end of the list');

    await this.play('reload', new Dice(0));
    await this.loadAll();
    for (const id of store.ids()) void store.refresh({ id });
    await this.rest();
    checks.equalsServer();
    this.host.injector.destroy();
  }

  private act(move: Exclude<Move, 'wait'>, dice: Dice): void {
    const { store, log } = this;
    if (move === 'network') return this.network.advance(dice);
    if (move === 'reload' || move === 'loadMore') return void (log.push(move), store[move]());
    if (move === 'create') {
      const value = ++this.lastValue;
      const tag = `new${value}`;
      const changes = { tag, a: value, b: value, note: dice.pick(['typed', '']), memo: tag };
      return this.wish({ operation: move, tag, changes }, () => store.create(changes));
    }
    const row = dice.pick(this.targets());
    if (!row) return;
    const [id, tag] = [Number(row['id']), String(row['tag'])];
    if (move === 'refresh') return void (log.push(`refresh ${id}`), store.refresh({ id }));
    if (move === 'delete')
      return this.wish({ operation: move, tag, changes: {} }, () => store.delete({ id }));
    const value = ++this.lastValue;
    const changes = dice.pick<Fields>([
      { a: value },
      { b: value },
      { a: value, note: `note${value}` },
      { note: `note${value}` },
      { note: '' },
    ]);
    if (move === 'remote') return this.editElsewhere(id, changes, dice);
    this.wish({ operation: move, tag, changes }, () => store.update({ id, changes }));
  }

  /** Rows that have their server id, and that the user is not deleting. */
  private targets(): Fields[] {
    const isLeaving = ({ operation, outcome }: Wish): boolean => operation === 'delete' && !outcome;
    const rows = this.store
      .entities()
      .filter(({ id, tag }) => Number(id) && !this.ledger.of(tag).some(isLeaving));
    // The last row is the one that was created last.
    return [...new Set([...rows.slice(0, 1), ...rows.reverse()])].slice(0, this.setup.spread);
  }

  private wish(wish: Wish, dispatch: () => Promise<{ kind: string }>): void {
    this.log.push(`${wish.operation} ${wish.tag} ${JSON.stringify(wish.changes)}`);
    this.ledger.wishes.push(wish);
    void dispatch().then(({ kind }) => {
      wish.outcome = kind;
      this.count(wish.receipt ? `writes answered with: ${wish.receipt.kind}` : 'failed writes');
    });
  }

  /** Another client edits a row. A message may tell of it at once, whole or in part. */
  private editElsewhere(id: number, body: Fields, dice: Dice): void {
    const { setup } = this;
    const entity = this.server.write({ operation: 'update', id, body })?.entity;
    this.log.push(`another client sets ${JSON.stringify({ id, ...body })}`);
    if (!entity) return;
    this.changedByOthers.add(entity['tag']);
    const form = dice.pick(['none', 'part', 'whole']);
    if (form === 'none') return;
    const message = form === 'part' ? part(entity, body, setup) : whole(entity, setup);
    this.log.push(`  message ${JSON.stringify(message)}`);
    this.store.receive([{ ...message, id }], { partial: declared(setup, form === 'part') });
  }

  private async wait(milliseconds: number): Promise<void> {
    this.log.push(`wait ${milliseconds}`);
    const until = this.clock.now + milliseconds;
    while (this.clock.fireNext(until)) await this.check();
    this.clock.now = until;
  }

  private async loadAll(): Promise<void> {
    await this.rest();
    while (this.store.hasMore()) {
      await this.play('loadMore', new Dice(0));
      await this.rest();
    }
  }

  /** Serves everything without a fault, until no timer is left and the replica has caught up. */
  private async rest(): Promise<void> {
    const { network, clock, store } = this;
    for (let turns = 0; network.packets.length || clock.timers.size; turns++) {
      demand(turns < 1000, 6, 'the store does not come to rest');
      if (network.packets.length) network.advance(new Dice(0), true);
      else {
        const before = clock.now;
        clock.fireNext();
        this.log.push(`wait ${clock.now - before}`);
      }
      await this.check();
    }
    clock.now += this.setup.lag ?? 0;
    demandEqual(store.pendingCount(), 0, 6, 'at rest, pendingCount');
    demandEqual(this.host.tasks.size, 0, 9, 'at rest, the number of pending tasks');
  }

  private async check(): Promise<void> {
    await microtasks();
    this.count('checks');
    this.checks.afterStep();
  }

  private count(name: string): void {
    this.tally[name] = (this.tally[name] ?? 0) + 1;
  }
}
