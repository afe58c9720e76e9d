import type { Bulk, OperationMethod, RequestEvent } from 'request-store';
import { type Clock, microtasks } from '../clock';
import { Dice } from '../dice';
import type { Tally } from '../family';
import { checkAgainstServer, checkScreen, idOf } from './checks';
import { Model } from './model';
import { ModelRow, type Ticket } from './model-row';
import { Network } from './network';
import type { Fields, Move, Setup, Write } from './schedule';
import { Server } from './server';
import { createSubject, type Store, type Subject, toRequest } from './subject';
import { demand, demandEqual } from '../violation';

export class Run {
  private readonly server = new Server();
  private readonly model: Model;
  private readonly network: Network;
  private readonly subject: Subject;
  private readonly store: Store;
  private tickets: Ticket[] = [];
  private readonly bulks: { handle: Bulk<unknown, unknown>; tickets: Ticket[] }[] = [];
  /** The dispatches that `events$` has announced and not yet settled, with their operation. */
  private readonly open = new Map<number, string>();
  private promises = 0;
  /** Since the last check. */
  private reloads = 0;
  private lastValue = 0;

  constructor(
    private readonly setup: Setup,
    private readonly clock: Clock,
    private readonly log: string[],
    private readonly tally: Tally,
  ) {
    this.model = new Model(setup);
    this.network = new Network(setup, this.server, this.model, clock, log);
    this.subject = createSubject(setup, this.network);
    this.store = this.subject.store;
    this.store.events$.subscribe((event) => this.hear(event));
  }

  async start(): Promise<void> {
    await this.play('load', new Dice(0));
    if (this.setup.debounce) await this.wait(this.setup.debounce);
    await this.play('network', new Dice(0));
  }

  async play(move: Move, dice: Dice): Promise<void> {
    if (move === 'wait') return this.wait(dice.pick([10, 30, 60, 150, 400]));
    if (move === 'typing') {
      const row = dice.pick(this.targets());
      for (let edits = 3; edits-- && this.targets().includes(row);) {
        this.act('update', dice, row);
        await this.check();
      }
      return;
    }
    const lines = this.log.length;
    this.act(move, dice);
    // A move that found nothing to act on logs nothing.
    if (this.log.length > lines) await this.check();
  }

  async finish(): Promise<void> {
    const { model, store, server, network, subject } = this;
    this.log.push('the faults end');
    subject.stopPoll();
    if (model.isPaused) await this.play('pause', new Dice(0));
    await this.rest();
    for (const row of model.rows) {
      if (!row.failed.length) continue;
      model.dismiss(row);
      store.dismiss(idOf(row));
    }
    await this.check();
    this.count('merged updates that were split', model.splits);
    this.count('rows at rest', store.rows().length);
    this.count(
      'rows equal to the server before any further read',
      checkAgainstServer(store, server, network),
    );
    if (model.isDestroyed) return;

    await this.play('load', new Dice(0));
    await this.rest();
    await this.play('reload', new Dice(0));
    await this.rest();
    while (store.hasMore()) {
      await this.play('loadMore', new Dice(0));
      await this.rest();
    }
    demandEqual(store.entities(), server.matching('all'), 5, 'after a last read, the screen');
    demand(
      store.rows().every(({ status }) => !status().isStale),
      8,
      'a row is stale after a read',
    );
    subject.destroy();
  }

  private act(move: Exclude<Move, 'wait' | 'typing'>, dice: Dice, given?: ModelRow): void {
    const { model, store, network, log } = this;
    if (move === 'network') return network.advance(dice);
    const row = given ?? dice.pick(this.targets());
    const isOnRow = [
      'update',
      'like',
      'stamp',
      'delete',
      'refresh',
      'cancel',
      'retry',
      'dismiss',
    ].includes(move);
    if (isOnRow && !row) return;
    log.push(isOnRow ? `${move} ${row.id ?? row.tag}` : move);
    switch (move) {
      case 'create':
      case 'update':
      case 'like':
      case 'stamp':
      case 'delete': {
        const ticket: Ticket = {};
        this.tickets.push(ticket);
        const outcome = this.methodOf(move)(this.predict(move, row, dice, ticket));
        return this.expectEnd(outcome.then(({ kind }) => (ticket.actual = kind)));
      }
      case 'bulk':
        return this.bulk(dice);
      case 'stopBulk': {
        const bulk = this.bulks.at(-1);
        const edits = model.rows.flatMap(({ pending }) => pending);
        model.cancel(edits.filter(({ tickets }) => bulk?.tickets.includes(tickets[0])));
        return bulk?.handle.cancel();
      }
      case 'refresh':
        return this.expectEnd(store.refresh({ id: this.spell(row, dice) }));
      case 'load': {
        const target = {
          query: dice.pick(['all', 'all', 'odd'] as const),
          page: dice.pick([1, 1, 2]),
        };
        log.push(`  ${JSON.stringify(target)}`);
        if (!model.isDestroyed) model.list.load(target);
        return this.expectEnd(store.load(target.query, { page: target.page }));
      }
      case 'reload':
      case 'loadMore':
        return this.expectEnd(store[move]());
      case 'remote':
      case 'echo':
        return this.pushFromServer(move, row?.id ?? 1, dice);
      case 'cancel':
        model.cancel(row.pending);
        return store.cancel(this.spell(row, dice));
      case 'retry':
        model.retry(row);
        return this.expectEnd(store.retry(this.spell(row, dice)));
      case 'dismiss':
        model.dismiss(row);
        return store.dismiss(this.spell(row, dice));
      case 'pause':
        model.isPaused = !model.isPaused && !model.isDestroyed;
        return model.isPaused ? store.pause() : store.resume();
      case 'destroy':
        if (model.isDestroyed || dice.below(2)) return void log.pop();
        Object.assign(model, { isDestroyed: true, isPaused: false });
        this.count('destroyed stores');
        return this.subject.destroy();
    }
  }

  /** Rows that a user can reach: on screen, busy, failed or just deleted. The busy ones come first. */
  private targets(): ModelRow[] {
    const { model, server } = this;
    const isBusy = ({ pending, failed }: ModelRow): boolean => pending.length + failed.length > 0;
    const idle = model.list.rows.filter((row) => !isBusy(row));
    const gone = model.rows.find(
      (row) => row.id && !row.known && !isBusy(row) && !server.entities.has(row.id),
    );
    return [...model.rows.filter(isBusy).reverse(), ...idle, ...(gone ? [gone] : [])].slice(
      0,
      this.setup.spread,
    );
  }

  /** Any of the names that a row goes by. */
  private spell(row: ModelRow, dice: Dice): string | number {
    const id = idOf(row);
    return dice.pick([id, String(id), (row.known && row.temporaryId) || id]);
  }

  private methodOf(operation: Write): OperationMethod<object, unknown> {
    return this.store[operation] as OperationMethod<object, unknown>;
  }

  /** Makes up an input, and tells the model of it. */
  private predict(
    operation: Write,
    row: ModelRow,
    dice: Dice,
    ticket: Ticket,
    bulk?: Ticket[],
  ): object {
    const value = ++this.lastValue;
    const tag = `new${value}`;
    const choices: Record<Write, Fields[]> = {
      create: [{ tag, a: value, b: value, likes: 0 }],
      update: [{ a: value }, { b: value }, { a: value, b: value }],
      like: [{ by: 1 }, { by: 2 }],
      stamp: [{ a: value, b: value }],
      delete: [{}],
    };
    const fields = dice.pick(choices[operation]);
    if (operation === 'create') row = this.model.add(new ModelRow(undefined, tag));
    const id = this.spell(row, dice);
    this.log.push(`  ${operation} ${row.id ?? row.tag} ${JSON.stringify(fields)}`);
    this.model.dispatch(operation, row, fields, ticket, bulk);
    if (operation === 'create') return fields;
    return operation === 'update' ? { id, changes: fields } : { id, ...fields };
  }

  private bulk(dice: Dice): void {
    const { model, network } = this;
    const operation = dice.pick(['update', 'update', 'delete', 'like', 'create'] as const);
    const [size, isChunked] = [1 + dice.below(2), dice.below(2) === 1];
    // Whether `exhaust` drops a bulk's input depends on when it gets a slot, which is not modelled.
    const isSure = (row: ModelRow): boolean =>
      model.strategyOf(operation, row) !== 'exhaust' ||
      !row.pending.some(({ group }) => group === operation);
    // So does the moment at which it fails behind a lost create.
    const isOpen = ({ failed }: ModelRow): boolean => !failed[0]?.isDeleted;
    const rows = [...new Set([...this.targets(), ...model.list.rows])]
      .filter(isSure)
      .filter(isOpen)
      .slice(0, 3);
    const tickets = rows.map((): Ticket => ({}));
    const inputs = rows.map((row, index) =>
      this.predict(operation, row, dice, tickets[index], tickets),
    );
    const handle = this.methodOf(operation).many(
      inputs,
      isChunked
        ? {
            chunk: {
              size,
              request: (chunk, { idempotencyKeys }) =>
                network.write(
                  operation,
                  chunk.map((input, index) => toRequest(operation, input, idempotencyKeys[index])),
                  true,
                ),
            },
          }
        : { concurrency: size },
    );
    this.bulks.push({ handle, tickets });
    this.expectEnd(
      handle.result.then(({ outcomes }) =>
        outcomes.forEach(({ kind }, index) => (tickets[index].actual = kind)),
      ),
    );
  }

  /** Another client writes, or the server repeats itself. Either way a message sets out. */
  private pushFromServer(move: 'remote' | 'echo', target: number, dice: Dice): void {
    const operation = dice.pick(['update', 'update', 'like', 'create', 'delete'] as const);
    const value = ++this.lastValue;
    const fields: Fields =
      operation === 'create'
        ? { tag: 'remote', a: 0, b: 0, likes: 0 }
        : operation === 'like'
          ? { by: 10 }
          : { [dice.pick(['a', 'b'])]: value };
    const reply =
      move === 'remote'
        ? this.server.write(operation, fields, `remote${value}`, target)
        : undefined;
    const id = Number(reply?.entity?.['id'] ?? target);
    this.network.announce(id, (entity) =>
      entity ? this.store.receive([{ ...entity, id }]) : this.store.evict([id]),
    );
  }

  private async wait(milliseconds: number): Promise<void> {
    this.log.push(`wait ${milliseconds}`);
    const until = this.clock.now + milliseconds;
    while (this.clock.fireNext(until)) await this.check();
    this.clock.now = until;
  }

  /** Serves everything without a fault. Afterwards nothing may be left. */
  private async rest(): Promise<void> {
    const { network, clock, store } = this;
    for (let turns = 0; network.packets.length || (this.open.size && clock.timers.size); turns++) {
      demand(turns < 1000, 6, 'the store does not come to rest');
      if (network.packets.length) network.advance(new Dice(0));
      else clock.fireNext();
      await this.check();
    }
    demandEqual(
      [...this.open.values()],
      [],
      6,
      'at rest, the list of dispatches without an outcome',
    );
    demandEqual(this.promises, 0, 6, 'at rest, the number of open promises');
    demand(
      !store.listStatus().isLoading && store.rows().every(({ status }) => !status().isLoading),
      6,
      'a status sticks',
    );
    demandEqual(
      {
        timers: clock.timers.size,
        subscriptions: network.subscriptions,
        tasks: this.subject.tasks.size,
      },
      { timers: 0, subscriptions: 0, tasks: 0 },
      9,
      'what is left at rest',
    );
  }

  private async check(): Promise<void> {
    await microtasks();
    const { model, store, network } = this;
    if (network.violation) throw network.violation;
    this.count('checks');
    model.endStep(this.reloads);
    this.reloads = 0;
    checkScreen(store, model);

    for (const { actual, expected } of this.tickets) demandEqual(actual, expected, 6, 'an outcome');
    this.tickets = this.tickets.filter(({ actual }) => !actual);
    for (const { handle, tickets } of this.bulks) {
      const settled = tickets.filter(({ expected }) => expected).length;
      demandEqual(handle.progress().settled, settled, 6, "a bulk's settled count");
      if (settled < tickets.length) continue;
      for (const { actual, expected } of tickets)
        demandEqual(actual, expected, 6, "a bulk's outcome");
    }
    let pending = 0;
    for (const operation of this.open.values()) if (operation === 'refresh') pending++;
    for (const row of model.rows) for (const edit of row.pending) pending += edit.tickets.length;
    demandEqual(store.pendingCount(), pending, 6, 'pendingCount');
    demand(!model.isDestroyed || !network.reads, 9, 'a read outlives the store');
  }

  private hear(event: RequestEvent): void {
    const { dispatch, operation, input, id } = event;
    if (event.type === 'dispatched') {
      this.open.set(dispatch, operation);
      if (operation === 'reload') this.reloads++;
      const draft =
        operation === 'create' &&
        this.model.rows.find(({ tag }) => tag === (input as Fields)['tag']);
      if (draft) draft.temporaryId ??= id as string;
    } else if (event.type === 'settled') {
      if (!this.open.delete(dispatch))
        this.network.violation ??= new Error(`Guarantee 6: ${operation} ended twice`);
      this.count(`${event.outcome.kind} outcomes`);
    } else if (event.type === 'retrying') this.count('automatic retries');
  }

  private expectEnd(promise: Promise<unknown>): void {
    this.promises++;
    void promise.then(() => this.promises--);
  }

  private count(name: string, amount = 1): void {
    this.tally[name] = (this.tally[name] ?? 0) + amount;
  }
}
