import type { Clock } from '../clock';
import type { Dice } from '../dice';
import type { Tally } from '../family';
import { demand, demandEqual } from '../violation';
import { checkIdle, checkNoneLost, checkTurn, checkUntied, failuresOf } from './checks';
import { Disk } from './disk';
import { Ledger } from './ledger';
import { Loop } from './loop';
import { FIELDS, type Move, type Owner, type Setup } from './schedule';
import { Server, SPOILS } from './server';
import { Tab } from './tab';
import { act, look } from './user';

/** Milliseconds within which all work must end, once nothing goes wrong any more. */
const PATIENCE = 200_000;

/** Plays one schedule on tabs that share a storage. */
export class Run {
  private readonly ledger = new Ledger();
  private readonly navigator = { onLine: true };
  private readonly tabs: Tab[] = [];
  private readonly loop: Loop;
  private readonly disk: Disk;
  private readonly server: Server;
  private readonly note: (line: string) => void;
  private opened = 0;

  constructor(
    private readonly setup: Setup,
    private readonly clock: Clock,
    log: string[],
    private readonly tally: Tally,
  ) {
    const { ledger } = this;
    const start = clock.now;
    this.note = (line) => log.push(`${clock.now - start} ${line}`);
    this.loop = new Loop(clock, setup.delays);
    this.disk = new Disk(this.loop, (entry, page) => {
      const { state, seq, input, claim } = entry;
      ledger.stored(entry);
      if (state)
        this.note(
          `  ${(page as Tab).name} stored #${seq} ${state}${claim ? ', claimed' : ''} ${JSON.stringify(input) ?? ''}`,
        );
    });
    this.server = new Server(setup.rows, this.loop, ledger, this.note, (writes, client) => {
      const { isDurable } = (client as Tab).store.outbox();
      for (const write of writes) write.isFromMemory ||= !isDurable;
      if (writes.some(({ isFromMemory }) => !isFromMemory)) checkTurn(writes, ledger, this.disk);
    });
  }

  async start(): Promise<void> {
    while (this.tabs.length < this.setup.tabs) this.tabs.push(await this.open('ann'));
    await this.loop.advance(2000);
  }

  async play(move: Move, dice: Dice): Promise<void> {
    const { loop, ledger, server, tabs, clock } = this;
    const tab = dice.pick(tabs);
    const say = (what: unknown = ''): void => this.note(`${tab.name} ${move} ${what}`);
    const isAwake = ({ frozenUntil }: Tab): boolean => frozenUntil <= clock.now;
    ledger.step++;
    if (this.setup.isFlaky && !server.spoils.length)
      server.spoils.push(loop.pick(SPOILS), undefined);
    for (const other of tabs) look(other, ledger);
    switch (move) {
      case 'wait':
        return void (await loop.advance(dice.pick([1, 5, 30, 200, 1000, 3000, 13_000])));
      case 'theirEdit': {
        const row = dice.pick(server.list(tab.owner()));
        const changes = { [dice.pick(FIELDS)]: `theirs${ledger.step}` };
        return row && say(JSON.stringify(server.change(tab.owner(), row, changes)));
      }
      case 'spoilRequest':
        return void server.spoils.push(dice.pick(SPOILS));
      case 'crash':
        say();
        tab.isDead = true;
        tabs[tabs.indexOf(tab)] = await this.open(tab.owner());
        return;
      case 'freeze':
        tab.frozenUntil = Math.max(
          tab.frozenUntil,
          clock.now + dice.pick([100, 6000, 15_000, 40_000]),
        );
        return say(`for ${tab.frozenUntil - clock.now}`);
      case 'breakStorage':
        for (let count = dice.pick([1, 1, 2, 4]); count--;)
          tab.faults.push(dice.pick(['before', 'after']));
        return say(tab.faults);
      case 'loseBroadcasts':
        this.disk.broadcastsToLose = dice.pick([1, 3, 10]);
        return say();
      case 'toggleNetwork':
        // Short spells offline, so that most of a schedule has traffic.
        this.setOnline(!this.navigator.onLine || dice.pick([false, true]));
        return say(this.navigator.onLine ? 'online' : 'offline');
      case 'changeOwner':
        if (!isAwake(tab)) return;
        await loop.within(tab, () => {
          tab.owner.set(tab.owner() === 'ann' ? 'bob' : 'ann');
          say(tab.owner());
          void tab.store.load();
        });
        return;
      case 'typing':
        for (let edits = 3; edits-- && isAwake(tab); ledger.step++) {
          await loop.within(tab, () => say(act('update', dice, tab, ledger, server)));
          look(tab, ledger);
        }
        return;
      default:
        if (isAwake(tab)) await loop.within(tab, () => say(act(move, dice, tab, ledger, server)));
    }
  }

  async finish(): Promise<void> {
    const { tabs, disk, ledger, server } = this;
    this.note('no more faults');
    this.setOnline(true);
    disk.broadcastsToLose = server.spoils.length = 0;
    for (const tab of tabs) tab.faults.length = 0;
    // The user signs in again after a 401, which may still be on its way.
    await this.loop.advance(45_000);
    for (const tab of tabs) await this.loop.within(tab, () => tab.store.resume());
    await this.rest();
    // Only a later broadcast makes up for a lost one.
    disk.broadcast();
    await this.rest();
    for (const tab of tabs) await this.loop.within(tab, () => void tab.store.reload());
    await this.rest();
    const views = tabs.map((tab) => ({ tab, failures: failuresOf(tab, ledger) }));
    for (const tab of tabs) this.checkRows(tab);
    for (const tab of tabs.splice(0)) tab.isDead = true;

    const owners = [
      ...views.map(({ tab }) => tab.owner()),
      ...[...ledger.writes.values()].map(({ owner }) => owner),
    ];
    for (const owner of new Set(owners)) {
      const fresh = (tabs[0] = await this.open(owner));
      await this.rest();
      for (const { tab, failures } of views) {
        if (tab.owner() === owner)
          demandEqual(failures, failuresOf(fresh, ledger), 15, `failures() of ${tab.name}`);
      }
      checkUntied(fresh, ledger);
      for (const fate of checkNoneLost(owner, fresh, ledger)) this.count(`stored writes: ${fate}`);
      for (const { error } of fresh.store.failures()) {
        const { name, status } = error as Error & { status?: number };
        this.count(
          `failures at rest: ${status ?? (name === 'Error' ? 'may have been sent' : name)}`,
        );
      }
      fresh.isDead = true;
    }
    demand(
      !disk.entries().some(({ state }) => state === 'waiting'),
      15,
      'a stored write still waits',
    );
  }

  private checkRows({ name, store, owner }: Tab): void {
    const failed = new Set(store.failures().map(({ id }) => id));
    const sound = (rows: readonly { id: string | number }[]): unknown =>
      rows.filter(({ id }) => !failed.has(id)).sort((a, b) => Number(a.id) - Number(b.id));
    demandEqual(
      sound(store.entities()),
      sound(this.server.list(owner())),
      15,
      `the list of ${name}`,
    );
  }

  private async rest(): Promise<void> {
    demand(await this.loop.advance(PATIENCE), 15, 'the tabs do not come to rest');
    this.tabs.forEach(checkIdle);
  }

  private async open(owner: Owner): Promise<Tab> {
    const tab = new Tab(`tab${++this.opened}`, owner, this.navigator);
    await this.loop.within(tab, () => tab.open(this.setup, this.server, this.disk));
    return tab;
  }

  private setOnline(isOnline: boolean): void {
    this.navigator.onLine = isOnline;
    for (const tab of this.tabs) this.loop.after(0, tab, () => tab.hearOfNetwork());
  }

  private count(name: string): void {
    this.tally[name] = (this.tally[name] ?? 0) + 1;
  }
}
