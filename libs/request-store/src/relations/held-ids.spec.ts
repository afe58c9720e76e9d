/* eslint-disable @typescript-eslint/no-explicit-any -- entities here have fields that Todo lacks */
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { ApplicationRef, computed, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { injectList } from '../index';
import { idsOf, inComponent, REFUSED, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

const sent = (request: { calls: readonly { input: any }[] }) =>
  request.calls.map(({ input }) => input);

/** A column that is being created, and a second store. */
function related(options = {}) {
  const [columns, cards] = [setup(), setup(options)];
  void columns.store.create({ title: 'column' });
  return { columns, cards, column: columns.lastId() };
}

describe("a temporary id as a row's own id", () => {
  it('does not send the temporary id of an unsaved row that is duplicated', () => {
    const { api, store } = setup();
    void store.create({ title: 'a' });
    void store.create({ ...store.rows()[3].entity(), title: 'copy of a' });
    api.create.answer(todo(7));
    expect(JSON.stringify(sent(api.create))).not.toContain('draft-');
  });

  it("sends the real id each time a store is addressed by another store's temporary id", () => {
    const { columns, cards: settings, column } = related({ rows: null });
    void settings.store.refresh({ id: column });
    columns.api.create.answer(todo(7));
    settings.api.refresh.answer(todo(7));
    void settings.edit(column, { title: 'b' });
    expect(sent(settings.api.update).map(({ id }) => id)).toEqual([7]);
  });

  it("gives a row that was read by another store's temporary id under that id", () => {
    const { columns, cards: settings, column } = related({ rows: null });
    void settings.store.refresh({ id: column });
    columns.api.create.answer(todo(7));
    settings.api.refresh.answer(todo(7));
    expect(settings.store.entity(column)).toEqual(todo(7));
  });

  it("sends the real id for a row that was created under its parent's temporary id (selectId)", () => {
    const {
      columns,
      cards: settings,
      column,
    } = related({ rows: null, entities: { selectId: (s: any) => s.columnId } });
    void settings.store.create({ columnId: column, title: 'a' } as any);
    columns.api.create.answer(todo(7));
    settings.api.create.answer({ columnId: 7, title: 'a' });
    void settings.edit(column, { title: 'b' });
    expect(sent(settings.api.update).map(({ id }) => id)).toEqual([7]);
  });

  it('becomes one row with the real one, if that has arrived during the wait', () => {
    const { columns, cards: settings, column } = related({ rows: null });
    void settings.edit(column, { title: 'b' });
    settings.store.receive([todo(7)]);
    columns.api.create.answer(todo(7));
    expect(sent(settings.api.update)).toEqual([{ id: 7, changes: { title: 'b' } }]);
    expect(settings.store.entities()).toEqual([todo(7, { title: 'b' })]);
  });

  it("leaves a row alone when another store's draft is copied beside it", () => {
    const [todos, templates] = [setup(), setup({ rows: [todo(7, { title: 'old template' })] })];
    void todos.store.create({ title: 'new' });
    void templates.store.create({ ...todos.store.rows()[3].entity() });
    todos.api.create.answer(todo(7));
    templates.api.create.answer(todo(20, { title: 'new' }));
    expect(templates.titles()).toEqual(['old template', 'new']);
  });

  it("follows a draft of its parent's store in entity(id)", () => {
    const [columns, settings] = [setup(), setup({ rows: [todo(7)] })];
    void columns.store.create({ title: 'column' });
    const id = columns.lastId();
    const shown = computed(() => settings.store.entity(id));
    shown();
    columns.api.create.answer(todo(7));
    expect(shown()).toEqual(todo(7));
  });

  it('keeps a row that was read by its real id when a waiting edit takes it over', () => {
    const [columns, settings] = [setup(), setup({ rows: null })];
    void columns.store.create({ title: 'column' });
    void settings.edit(columns.lastId(), { title: 'b' });
    void settings.store.refresh({ id: 7 });
    settings.api.refresh.answer(todo(7));
    columns.api.create.answer(todo(7));
    settings.api.update.answer(todo(7, { title: 'b' }));
    expect(settings.store.entity(7)).toEqual(todo(7, { title: 'b' }));
  });

  it('is not sent if it comes from an earlier page, as in a URL', async () => {
    const { api, store } = setup({ rows: null });
    const outcome = store.refresh({ id: 'draft-abc123~4' });
    expect(await outcome).toMatchObject({ error: { name: 'DraftError' } });
    expect(api.refresh.calls).toEqual([]);
  });
});

describe('a write that waits for a draft', () => {
  it('reports a cycle that a failed create has made, and goes on once the link is out', () => {
    const { columns, cards, column } = related();
    void cards.store.create({ title: 'card', column } as any);
    void columns.edit(column, { order: [cards.lastId()] } as any);
    columns.api.create.fail(REFUSED);
    void columns.store.retry(column);
    expect(String(cards.store.failures()[0].error)).toContain('in turn waits');
    void columns.edit(column, { order: [] } as any);
    void columns.store.retry(column);
    columns.api.create.answer(todo(7));
    expect(sent(cards.api.create)).toEqual([{ title: 'card', column: 7 }]);
  });

  it('retries a refused card with the column that it shows, where no cycle is', () => {
    const [columns, cards] = [setup(), setup()];
    void cards.store.create({ title: 'card', column: 1 } as any);
    const card = cards.lastId();
    void columns.store.create({ title: 'column' });
    void cards.edit(card, { column: columns.lastId() } as any);
    cards.api.create.fail(REFUSED); // Column 1 is full.
    void cards.store.retry(card);
    columns.api.create.answer(todo(7));
    expect(sent(cards.api.create).at(-1)).toEqual({ title: 'card', column: 7 });
  });

  it('sends a card that was moved out of an unsaved column, when that column is cancelled', () => {
    const { columns, cards, column } = related();
    void cards.store.create({ title: 'card', column } as any);
    const card = cards.lastId();
    void cards.edit(card, { column: 1 } as any);
    columns.store.cancel(column);
    expect([cards.store.entity(card), sent(cards.api.create)]).toMatchObject([
      { column: 1 },
      [{ column: 1 }],
    ]);
  });

  it("does not undo a later move by an action when a failed one follows its column's retry", () => {
    const { columns, cards, column } = related({
      like: { optimistic: ({ column }: any) => ({ column }) },
    });
    void cards.store.like({ id: 1, column });
    columns.api.create.fail(REFUSED);
    void cards.store.like({ id: 1, column: 2 });
    cards.api.like.answer(null);
    void columns.store.retry(column);
    columns.api.create.answer(todo(7));
    expect(sent(cards.api.like).map(({ column }) => column)).toEqual([2]);
  });

  it('sends an edit that merged with a move to a cancelled column', () => {
    const { columns, cards, column } = related();
    void cards.edit(1, { column } as any);
    void cards.edit(1, { title: 'typed' });
    columns.store.cancel(column);
    void cards.edit(1, { column: 2 } as any);
    cards.api.update.answer(todo(1, { title: 'typed' }));
    expect(sent(cards.api.update).map(({ changes }) => changes)).toEqual([
      { title: 'typed' },
      { column: 2 },
    ]);
  });

  it('lets the app become stable while a child waits for a paused parent', async () => {
    const [columns, cards] = [setup(), setup()];
    columns.store.pause();
    void columns.store.create({ title: 'column' });
    void cards.store.create({ title: 'card', column: columns.lastId() } as any);
    const onStable = vi.fn();
    void TestBed.inject(ApplicationRef).whenStable().then(onStable);
    await vi.advanceTimersByTimeAsync(5000);
    expect(onStable).toHaveBeenCalled();
  });

  it('may hold an object graph of any depth', () => {
    const { cards } = related();
    let service = {};
    for (let depth = 0; depth < 20_000; depth++) service = { service };
    void cards.store.like({ id: 1, service });
    expect(sent(cards.api.like)[0].service).toBe(service);
  });
});

describe('a list whose query holds a temporary id', () => {
  it('invalidates by the real id a list that was opened with the temporary one', () => {
    const { columns, cards, column } = related({ rows: null });
    inComponent(() => injectList(cards.store, { column }));
    columns.api.create.answer(todo(7));
    cards.api.list.answer([]);
    void cards.store.invalidate((query: any) => query.column === 7);
    expect(cards.api.list.open()).toHaveLength(1);
  });

  it('sends no list request of the last owner when its draft is answered', () => {
    const owner = signal('ann');
    const { columns, cards, column } = related({ owner, rows: null });
    void cards.store.load({ column });
    owner.set('bob');
    columns.api.create.answer(todo(7));
    expect(sent(cards.api.list)).toEqual([]);
  });

  it('is not sent if the id comes from an earlier page', () => {
    const { api, store } = setup({ rows: null });
    const list = inComponent(() => injectList(store, { column: 'draft-abc123~4' }));
    expect([api.list.calls, list.status().error]).toMatchObject([[], { name: 'DraftError' }]);
  });

  it.each([
    ['shows its rows if it follows the row', true, [9], 0],
    ['warns if its where goes on comparing with that id', false, [], 1],
  ])('%s', (_, follows, ids, warnings) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
    onTestFinished(() => warn.mockRestore());
    const { columns, cards, column } = related({ rows: null });
    const id = follows ? columns.store.rows()[3].id : () => column;
    const list = inComponent(() =>
      injectList(cards.store, () => ({ column: id() }), {
        where: (card: any) => card.column === id(),
      }),
    );
    columns.api.create.answer(todo(7));
    TestBed.tick();
    cards.api.list.answer([{ ...todo(9), column: 7 }]);
    expect(idsOf(list)).toEqual(ids);
    expect(warn.mock.calls).toEqual(
      Array(warnings).fill([expect.stringContaining('Keep the row')]),
    );
  });
});

it("does not look into an update's values before the app's first draft", () => {
  const { edit } = setup();
  const read = vi.fn();
  void edit(1, {
    meta: Object.defineProperty({}, 'owner', { get: read, enumerable: true }),
  } as any);
  expect(read).not.toHaveBeenCalled();
});

it('lets go of a destroyed store that has saved a draft', async () => {
  vi.useRealTimers();
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const rows = Array.from({ length: 5 }, () => {
    const { api, store, destroy } = setup();
    void store.create({ title: 'a' });
    api.create.answer(todo(7));
    const row = new WeakRef(store.rows()[0]);
    destroy();
    return row;
  });
  for (let round = 0; round < 4; round++) {
    await new Promise((resolve) => setTimeout(resolve));
    collect();
  }
  // The engine may still hold the last one.
  expect(rows.filter((row) => row.deref()).length).toBeLessThan(2);
});
