import {
  Injector,
  runInInjectionContext,
  signal,
  ɵEffectScheduler as EffectScheduler,
} from '@angular/core';
import { injectList, injectView, type ListRef, type ViewRef } from 'request-store';
import { type Clock, microtasks } from '../clock';
import type { Dice } from '../dice';
import type { Tally } from '../family';
import { createHost } from '../host';
import { demand, demandEqual } from '../violation';
import type { Move, Setup } from './schedule';
import { type Card, type Id, Server } from './server';
import { createStores } from './subject';

interface Shown {
  /** The column's id, which may be a temporary one at first. */
  readonly id: () => Id;
  readonly isSaved: () => boolean;
  readonly list: ListRef<Card>;
  readonly view: ViewRef<Card>;
  readonly destroy: () => void;
}

const byRank = (a: Card, b: Card): number => a.rank - b.rank;

/** Plays a board: a filtered list and a view for each column, columns that are drafts, and two users. */
export class Run {
  private readonly host = createHost();
  private readonly user = signal(0);
  private readonly floor = signal(0);
  private readonly server = new Server((label, input) => this.checkSent(label, input));
  private readonly stores: ReturnType<typeof createStores>;
  private shown: Shown[];
  private visit = 0;
  /** The store would take an error thrown in a request for that request's failure. */
  private violation: unknown;

  constructor(
    setup: Setup,
    private readonly clock: Clock,
    private readonly log: string[],
    private readonly tally: Tally,
  ) {
    this.stores = runInInjectionContext(this.host.injector, () =>
      createStores(setup, this.server, this.user),
    );
    this.shown = [1, 2].map((id) =>
      this.open(
        () => id,
        () => true,
      ),
    );
  }

  start(): Promise<void> {
    return this.rest();
  }

  async play(move: Move, dice: Dice): Promise<void> {
    this.log.push(move);
    this.act(move, dice);
    await this.check();
  }

  async finish(): Promise<void> {
    const { cards, columns } = this.stores;
    await this.rest();
    // A card that waited for a refused column must follow that column's retry.
    for (const { id } of columns.failures()) void columns.retry(id);
    await this.rest();
    for (const { error } of cards.failures())
      demand(!(error instanceof Error), 14, `a card is still failed: ${error}`);
    for (const { id } of cards.failures()) cards.dismiss(id);
    await this.rest();
    for (const { id, list } of this.shown) {
      const wanted = this.server.listed(this.user(), id());
      const sorted = (all: Card[]): Card[] => all.sort((a, b) => Number(a.id) - Number(b.id));
      demandEqual(
        sorted(list.rows().map((row) => row.entity())),
        sorted(wanted),
        13,
        `at rest, column ${id()}`,
      );
      demandEqual(list.total(), wanted.length, 13, `at rest, the total of column ${id()}`);
      this.count('rows at rest', wanted.length);
    }
    demandEqual(
      [cards.pendingCount(), this.host.tasks.size, this.clock.timers.size],
      [0, 0, 0],
      6,
      'what is left at rest',
    );
    this.host.injector.destroy();
  }

  private act(move: Move, dice: Dice): void {
    const { server, visit, log } = this;
    const { cards, columns } = this.stores;
    const user = this.user();
    const index = dice.below(this.shown.length);
    const column = this.shown[index];
    const id = dice.pick(this.shown.flatMap(({ list }) => list.rows()))?.id();
    const rank = dice.below(6);
    log.push(`  column ${column.id()}, card ${id}, rank ${rank}`);
    switch (move) {
      case 'serve':
      case 'answer':
      case 'refuse': {
        const packet = dice.pick([...server.packets]);
        if (packet) log.push(`  ${packet.label}`);
        return packet && server.advance(packet, move);
      }
      case 'move':
      case 'rank':
        return void (
          id &&
          cards.update({
            id,
            changes: move === 'move' ? { column: column.id() } : { rank },
            ...{ visit },
          })
        );
      case 'delete':
        return void (id && cards.delete({ id, visit }));
      case 'addCard':
        if (!column.isSaved()) this.count('cards made in an unsaved column');
        return void cards.create({ user, visit, rank, column: column.id() });
      case 'addColumn': {
        void columns.create({ user, visit });
        const row = columns.rows()[columns.rows().length - 1];
        return void this.shown.push(this.open(row.id, () => !row.status().isDraft));
      }
      case 'retry': {
        const store = dice.pick([cards, columns]);
        const failure = dice.pick<{ id: Id }>(store.failures());
        return void (failure && store.retry(failure.id));
      }
      case 'reload':
        return void column.list.reload();
      case 'reopen':
        column.destroy();
        return void (this.shown[index] = this.open(column.id, column.isSaved));
      case 'floor':
        return this.floor.set(rank);
      case 'switchUser':
        this.count('resets');
        // An owner who leaves and returns before a store is next used resets nothing.
        void [columns.rows(), cards.rows()];
        this.visit++;
        this.user.set(1 - user);
        for (const gone of this.shown.splice(2)) gone.destroy();
        // Reading the store would hide a write that slips out before anything has read it.
        if (rank % 2 && server.packets.size) server.advance([...server.packets][0], 'answer');
        return;
      case 'effects':
        return this.host.injector.get(EffectScheduler).flush();
    }
  }

  private open(id: () => Id, isSaved: () => boolean): Shown {
    const injector = Injector.create({ providers: [], parent: this.host.injector });
    return runInInjectionContext(injector, () => {
      const list = injectList(this.stores.cards, () => ({ column: id() }), {
        where: (card) => card.column === id(),
      });
      const view = injectView(list, { where: ({ rank }) => rank >= this.floor(), compare: byRank });
      return { id, isSaved, list, view, destroy: () => injector.destroy() };
    });
  }

  private checkSent(label: string, input: unknown): void {
    const text = `${label} ${JSON.stringify(input)}`;
    this.log.push(`    sent: ${text}`);
    try {
      demand(!text.includes('draft'), 14, `a temporary id was sent in ${text}`);
      demand(
        label === 'list' || (input as Card).visit === this.visit,
        12,
        `${text} crossed a reset`,
      );
    } catch (error) {
      this.violation ??= error;
    }
  }

  private async check(): Promise<void> {
    await microtasks();
    if (this.violation) throw this.violation;
    const { cards } = this.stores;
    const keys = new Set<number>();
    for (const { id, list, view } of this.shown) {
      const entities = list.rows().map((row) => row.entity());
      for (const row of list.rows()) {
        const card = row.entity();
        demand(card.user === this.user(), 12, `card ${card.id} of another user shows`);
        demand(
          card.column === id() && !keys.has(row.key),
          13,
          `card ${card.id} shows in column ${id()}`,
        );
        demand(
          cards.entity(row.id()) === card && cards.status(row.id()) === row.status(),
          13,
          `card ${card.id} has two values`,
        );
        keys.add(row.key);
      }
      const plain = entities.filter(({ rank }) => rank >= this.floor()).sort(byRank);
      demandEqual(
        view.rows().map((row) => row.entity()),
        plain,
        13,
        `the view of column ${id()}`,
      );
      this.count('views compared');
    }
  }

  private async rest(): Promise<void> {
    for (let turns = 0; ; turns++) {
      demand(turns < 1000, 6, 'the stores do not come to rest');
      this.host.injector.get(EffectScheduler).flush();
      await this.check();
      const [packet] = this.server.packets;
      if (!packet) return;
      this.log.push(`  answered: ${packet.label}`);
      this.server.advance(packet, 'answer');
    }
  }

  private count(name: string, amount = 1): void {
    this.tally[name] = (this.tally[name] ?? 0) + amount;
  }
}
