import {
  Injector,
  runInInjectionContext,
  ɵEffectScheduler as EffectScheduler,
} from '@angular/core';
import { type EntityId, resolveConflict } from 'request-store';
import { hasUnsentEdits } from 'request-store/forms';
import { ConflictError } from 'request-store/http';
import { type Clock, microtasks } from '../clock';
import { Dice } from '../dice';
import type { Tally } from '../family';
import { createHost } from '../host';
import { demand, demandEqual } from '../violation';
import { checkMutation } from './mutation';
import { EDITS, Notebook } from './notebook';
import { differences, fieldOf, type Order, type Parts, partsOf } from './order';
import type { Move, Setup } from './schedule';
import { openScreen, type Screen } from './screen';
import { Server } from './server';
import { createStore, type Store } from './subject';
import { Typist } from './typist';

/** The server's id for the row that the user creates. */
const NEW = 3;
const FIELDS = ['title', 'note', 'dueAt', 'address', 'tags', 'lines'];

/** Plays a user who edits orders in a form, while somebody else edits them too. */
export class Run {
  private readonly host = createHost();
  private readonly typist: Typist;
  private readonly server: Server;
  private readonly store: Store;
  private readonly notebooks = [0, 1, 2, NEW].map(() => new Notebook());
  private readonly rows: readonly number[];
  private form?: { readonly row: number; readonly screen: Screen; readonly destroy: () => void };

  constructor(
    private readonly setup: Setup,
    private readonly clock: Clock,
    private readonly log: string[],
    private readonly tally: Tally,
  ) {
    this.typist = new Typist(log);
    this.server = new Server(this.typist.names, log, (before, after) =>
      this.checkWrite(before, after),
    );
    this.store = runInInjectionContext(this.host.injector, () => createStore(setup, this.server));
    this.rows = setup.isNew && setup.key === 'id' ? [NEW, NEW, NEW, 1] : [1, 1, 1, 2];
  }

  async start(): Promise<void> {
    void this.store.load();
    await this.rest();
    await this.open(this.rows[0]);
  }

  async play(move: Move, dice: Dice): Promise<void> {
    this.log.push(move);
    await this.act(move, dice);
    await this.render();
  }

  /** The user opens each row's form, and saves until nothing is left. */
  async finish(): Promise<void> {
    this.log.push('finish');
    this.close();
    await this.rest();
    for (const row of new Set(this.rows)) {
      const notebook = this.notebooks[row];
      if (notebook.isBlank && row !== NEW) continue;
      await this.open(row);
      const { handle } = this.form?.screen as Screen;
      this.checkTold(row);
      for (let round = 0; round < 4 && (handle.isDirty() || handle.error()); round++) {
        await this.play('save', new Dice(0));
        await this.rest();
      }
      notebook.checkEnd(this.stored(row));
      void this.store.reload();
      await this.rest();
      const shown = this.typist.look(this.form?.screen as Screen);
      for (const part of differences(shown, this.stored(row)).filter(hasControl))
        demandEqual(
          shown.get(part),
          this.stored(row).get(part),
          EDITS,
          `at rest, the form's ${part}`,
        );
      demand(
        !handle.isDirty() && !handle.error(),
        EDITS,
        'the form is not clean after its last save',
      );
      this.close();
    }
    demandEqual(this.store.failures().length, 0, EDITS, 'the number of failures that are left');
    demand(!hasUnsentEdits(this.store), EDITS, 'an edit is left that no form shows');
    this.host.injector.destroy();
    if (this.setup.mutates) checkMutation(this.setup, this.log);
  }

  private async act(move: Move, dice: Dice): Promise<void> {
    const { server, store, form } = this;
    const row = dice.pick(this.rows);
    if (move === 'open') return this.open(row);
    if (move === 'close') return this.close();
    if (move === 'flush') return this.rest();
    if (move === 'reload') return void store.reload();
    if (move === 'settle') return this.settle(dice);
    if (move === 'advance')
      return void (server.open.length && server.advance(dice.pick(server.open)));
    if (move === 'refuse' || move === 'outage' || move === 'loseAnswer')
      return void (
        server.fail(move, (fields) => dice.pick(fields)) && this.count(`faults: ${move}`)
      );
    if (move === 'push' || move === 'theirEdit') {
      if (!server.rows.has(row)) return;
      const before = this.stored(row);
      if (move === 'theirEdit') {
        const changes = this.typist.theirChanges(server.copyOf(row), dice);
        this.log.push(`  row ${row}: ${JSON.stringify(changes)}`);
        server.put(row, changes);
        this.notebooks[row].theyChange(before, this.stored(row));
      }
      if (move === 'theirEdit' && dice.below(2)) return;
      this.log.push(`  pushed: ${row}`);
      return store.receive([server.copyOf(row)]);
    }
    if (!form) return this.open(row);
    const [notebook, { handle }] = [this.notebooks[form.row], form.screen];
    if (move === 'save') {
      notebook.save();
      void handle.save();
    } else if (move === 'discard') {
      notebook.discard(handle.isPending());
      handle.discard();
    } else {
      const mayRename = this.setup.key === 'slug';
      const before = this.typist.look(form.screen);
      this.typist.edit(move, dice, form.screen, notebook, mayRename);
      // Text that is replaced and then typed again is a new edit, which nobody has refused.
      for (const part of differences(before, this.typist.look(form.screen)))
        server.refused.delete(before.get(part));
    }
  }

  /** The user deals with a failure outside the form. */
  private settle(dice: Dice): void {
    const { store } = this;
    const failure = dice.pick(store.failures());
    if (!failure) return;
    const notebook = this.notebooks[this.rowOf(failure.id)];
    const conflicts = this.conflictsOf(failure.id);
    const choice = dice.pick(
      conflicts.length
        ? (['mine', 'theirs', 'retry', 'dismiss'] as const)
        : (['retry', 'dismiss'] as const),
    );
    this.log.push(`  ${choice}: ${failure.id}`);
    this.count(`failures settled by: ${choice}`);
    if (choice === 'dismiss') {
      const all = store.failures().filter(({ id }) => id === failure.id);
      const isDraft = failure.operation === 'create';
      const changes = all.map(({ input }) => (input as { changes?: object }).changes);
      // What a closed form has left of a draft goes with it.
      if (isDraft && this.form?.row !== NEW) notebook.discard(false);
      notebook.giveUp(isDraft ? FIELDS : Object.keys(Object.assign({}, ...changes)));
      return store.dismiss(failure.id);
    }
    for (const [name, { mine }] of conflicts) {
      if (choice === 'theirs') notebook.giveUp([fieldOf(name)]);
      else if (!name.includes('.')) notebook.choose(name, this.partsAt(name, mine));
    }
    void (choice === 'retry'
      ? store.retry(failure.id)
      : resolveConflict(store, failure.id, choice));
  }

  private async open(row: number): Promise<void> {
    this.close();
    const { store, server, setup } = this;
    // A list would show no link to a row whose create is on its way.
    if (
      row === NEW &&
      store.rows().some((one) => one.status().isLoading && typeof one.id() === 'string')
    )
      return;
    const isDraft =
      store.ids().some((id) => typeof id === 'string') && row === NEW && !server.rows.has(NEW);
    const id = isDraft ? undefined : store.ids().find((one) => store.entity(one)?.id === row);
    this.log.push(`  opened: ${id}`);
    const injector = Injector.create({ providers: [], parent: this.host.injector });
    const screen = runInInjectionContext(injector, () => openScreen(setup, store, id));
    this.form = { row, screen, destroy: () => injector.destroy() };
    screen.read();
    await this.render();
  }

  private close(): void {
    if (this.form && this.notebooks[this.form.row].owed().length)
      this.count('forms closed with unsaved changes');
    this.form?.destroy();
    this.form = undefined;
  }

  /** Runs the effects, and has the user look at the screen. */
  private async render(): Promise<void> {
    await microtasks();
    this.host.injector.get(EffectScheduler).flush();
    await microtasks();
    for (const id of new Set(this.store.failures().map((failure) => failure.id))) {
      for (const [name, { theirs }] of this.conflictsOf(id))
        this.notebooks[this.rowOf(id)].see(this.partsAt(name, theirs));
    }
    if (!this.form) return;
    const [notebook, shown] = [this.notebooks[this.form.row], this.typist.look(this.form.screen)];
    notebook.see(shown);
    notebook.checkScreen(shown);
  }

  private async rest(): Promise<void> {
    for (let turns = 0; ; turns++) {
      demand(turns < 500, 6, 'the store does not come to rest');
      await this.render();
      if (this.server.open.length) this.server.advance(this.server.open[0]);
      else if (!this.clock.fireNext()) return;
    }
  }

  /** A form that opens at rest says that something is unsaved, and shows the server's reasons. */
  private checkTold(row: number): void {
    const { screen } = this.form as { screen: Screen };
    const owed = this.notebooks[row]
      .owed()
      .filter(([part, value]) => this.stored(row).get(part) !== value);
    for (const [part, value] of owed) {
      if (
        !value ||
        !this.server.refused.has(value) ||
        this.conflictsOf(screen.handle.id() ?? '').length
      )
        continue;
      this.count('refusals that a reopened form shows');
      demandEqual(screen.messagesAt(part), [`Bad ${part}.`], EDITS, `the message at ${part}`);
    }
    if (owed.length) this.count('forms that reopen with unsaved changes');
    demand(
      !owed.length || screen.handle.isDirty(),
      EDITS,
      `the form is clean, but ${owed[0]?.[0]} is not saved`,
    );
  }

  private checkWrite(before: Order | undefined, after: Order): void {
    const { names } = this.typist;
    demand(before || after.id === NEW, EDITS, 'the row was created twice');
    const lines = after.lines.map(({ qty }) => ({ qty }));
    const blank = partsOf({ owner: 'o', slug: after.slug }, names);
    this.count(before ? 'updates applied' : 'creates applied');
    this.notebooks[after.id].checkWrite(
      before ? partsOf(before, names) : blank,
      partsOf(before ? after : { ...after, lines }, names),
    );
  }

  private conflictsOf(id: EntityId): [string, ConflictError['fields'][string]][] {
    return this.store
      .failures()
      .flatMap(({ id: own, error }) =>
        own === id && error instanceof ConflictError ? Object.entries(error.fields) : [],
      );
  }

  private rowOf(id: EntityId): number {
    const own = this.store.entity(id)?.id;
    return typeof own === 'number' ? own : NEW;
  }

  private partsAt(name: string, value: unknown): Parts {
    const fields = name.split('.').reduceRight((inner, key) => ({ [key]: inner }), value);
    return partsOf(fields as Order, this.typist.names);
  }

  private stored(row: number): Parts {
    return partsOf(this.server.rows.get(row) ?? {}, this.typist.names);
  }

  private count(name: string): void {
    this.tally[name] = (this.tally[name] ?? 0) + 1;
  }
}

function hasControl(part: string): boolean {
  return !/^owner$|\.(geo|id|note)$/.test(part);
}
