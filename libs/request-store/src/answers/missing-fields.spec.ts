/* eslint-disable @typescript-eslint/no-explicit-any -- entities here have fields that Todo lacks */
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { REFUSED, setup, todo, useVirtualTime, useWarnings } from '../todo-store.fixture';

useVirtualTime();
const warnings = useWarnings();

const full = { id: 1, title: 'a', note: 'text' };

describe("a write's answer that lacks fields", () => {
  it('leaves them, reads the row, and warns once', () => {
    const { api, edit, store } = setup({ rows: [full] });
    for (const title of ['b', 'c']) {
      void edit(1, { title });
      api.update.answer({ id: 1, title });
      expect([store.entity(1), store.status(1).isStale]).toEqual([{ ...full, title }, true]);
      api.refresh.answer({ ...full, title });
      expect(store.status(1).isStale).toBe(false);
    }
    expect(warnings).toEqual([expect.stringMatching(/update lacks "note".*partial: true/)]);
  });

  it('lets the read decide that a field is gone', () => {
    const { api, edit, store } = setup({ rows: [full] });
    void edit(1, { title: 'b' });
    api.update.answer({ id: 1, title: 'b' });
    api.refresh.answer({ id: 1, title: 'b' });
    expect(store.entity(1)).toStrictEqual({ id: 1, title: 'b' });
  });

  it.each([null, '', [], {}, false, 0])('is the row if the edit emptied them with %j', (note) => {
    const { api, edit, store } = setup({ rows: [full] });
    void edit(1, { note } as any);
    api.update.answer({ id: 1, title: 'a' });
    expect([store.entity(1), api.refresh.calls, warnings]).toStrictEqual([
      { id: 1, title: 'a' },
      [],
      [],
    ]);
  });

  it('keeps a false that the server itself has sent before', () => {
    const { api, edit, store } = setup({ rows: [todo(1, { done: false })] });
    void edit(1, { title: 'b' });
    api.update.answer({ id: 1, title: 'b' });
    expect(store.entity(1)).toEqual({ id: 1, title: 'b', done: false });
  });

  it('keeps what the edit set, if the answer is only the id', () => {
    const { api, edit, store } = setup({ rows: [full] });
    void edit(1, { title: 'b' });
    api.update.answer({ id: 1 });
    expect(store.entity(1)).toEqual({ ...full, title: 'b' });
  });

  it.each([
    [true, { id: 1, title: 'B' }, { ...full, title: 'B' }],
    [true, { title: 'B' }, { ...full, title: 'B' }],
    [true, { affected: 1 }, { ...full, title: 'b' }],
    [false, { id: 1, title: 'B' }, { id: 1, title: 'B' }],
  ])('with partial: %s and %j needs no read and no warning', (partial, answer, expected) => {
    const { api, edit, store } = setup({ rows: [full], update: { partial } });
    void edit(1, { title: 'b' });
    api.update.answer(answer);
    expect([store.entity(1), api.refresh.calls, warnings]).toEqual([expected, [], []]);
  });

  it('leaves the fields of a draft and of an action alike', () => {
    const { api, store } = setup({ rows: [full] });
    void store.create({ title: 'new', note: 'typed' });
    api.create.answer({ id: 7 });
    void store.like({ id: 1 });
    api.like.answer({ id: 1, likes: 5 });
    expect(store.entities()).toEqual([
      { ...full, likes: 5 },
      { id: 7, title: 'new', note: 'typed' },
    ]);
    expect(api.refresh.open().map(({ input }) => input.id)).toEqual([7, 1]);
  });
});

describe('a message that lacks fields', () => {
  it('leaves them, and has the row read again for each newer message', () => {
    const { api, store } = setup({ rows: [full] });
    store.receive([{ id: 1, title: 'b' }]);
    store.receive([{ id: 1, title: 'c' }]);
    api.refresh.answer({ ...full, title: 'b' });
    expect([store.entity(1), store.status(1).isStale]).toEqual([{ ...full, title: 'c' }, true]);
    api.refresh.answer({ ...full, title: 'c' });
    expect(store.status(1).isStale).toBe(false);
  });

  it('is laid over the row, or replaces it, as partial says', () => {
    const { api, store } = setup({ rows: [full] });
    store.receive([{ id: 1, done: true }], { partial: true });
    expect(store.entity(1)).toEqual({ ...full, done: true });
    store.receive([todo(1)], { partial: false });
    expect([store.entity(1), api.refresh.calls]).toEqual([todo(1), []]);
  });
});

describe('a list of summaries', () => {
  it('leaves the fields that a read by id has brought', () => {
    const { api, edit, store } = setup({ rows: [{ id: 1, title: 'a' }] });
    void store.refresh({ id: 1 });
    api.refresh.answer(full);
    void store.reload();
    api.list.answer([{ id: 1, title: 'a' }]);
    void edit(1, { title: 'b' });
    expect(api.update.calls[0].context).toMatchObject({ current: full, isPartial: false });
  });

  it('removes a field that list answers have held, on any row', () => {
    const { api, edit, store } = setup({ rows: [todo(1), todo(2, { note: 'x' })] });
    void edit(1, { note: 'mine' });
    api.update.answer(null);
    void store.reload();
    api.list.answer([todo(1), todo(2)]);
    expect(store.entities()).toStrictEqual([todo(1), todo(2)]);
  });

  it.each([
    [true, full, true],
    [false, { id: 1, title: 'a' }, false],
    [undefined, { id: 1, title: 'a' }, undefined],
  ])('with partial: %s gives %j, and tells a request %s', (partial, expected, isPartial) => {
    const { api, edit, store } = setup({ rows: [full], list: { partial } });
    void store.reload();
    api.list.answer([{ id: 1, title: 'a' }]);
    expect(store.entity(1)).toEqual(expected);
    void edit(1, { done: true });
    expect(api.update.calls[0].context.isPartial).toBe(isPartial);
  });

  it('learns from one row that the others are known in part', () => {
    const { api, edit, store } = setup();
    void store.refresh({ id: 1 });
    api.refresh.answer(full);
    void edit(2, { done: true });
    expect(api.update.calls[0].context.isPartial).toBe(true);
  });

  it('does not cost the details of a read that it overtakes', () => {
    const { api, store } = setup();
    void store.refresh({ id: 1 });
    void store.reload();
    api.list.answer([{ id: 1, title: 'newer' }]);
    api.refresh.answer(full);
    expect(store.entity(1)).toEqual({ ...full, title: 'newer' });
  });
});

describe('with parse', () => {
  const raw = { id: 1, title: 'a', due: '2030-01-01', tags: ['x'] };
  const parsed = { ...raw, title: 'b', due: new Date(raw.due) };

  it.each([
    [
      'refuses what is missing',
      z.object({
        id: z.number(),
        title: z.string(),
        due: z.coerce.date(),
        tags: z.array(z.string()),
      }),
    ],
    [
      'fills it in',
      (value: any) => ({ ...value, due: new Date(value.due), tags: value.tags ?? [] }),
    ],
  ])('keeps the converted fields where the parser %s', (_, parse) => {
    const { api, edit, store } = setup({ rows: [raw], entities: { parse } });
    void edit(1, { title: 'b' });
    api.update.answer({ id: 1, title: 'b' });
    expect([store.entity(1), store.failures()]).toEqual([parsed, []]);
  });

  it('still fails an answer with a wrong field', () => {
    const parse = z.object({ id: z.number(), title: z.string(), note: z.string() });
    const { api, edit, store } = setup({ rows: [full], entities: { parse } });
    void edit(1, { title: 'b' });
    api.update.answer({ id: 1, title: 5 });
    expect(String(store.status(1).error)).toMatch(/passes parse/);
  });
});

describe("an entity of the app's class", () => {
  class Item {
    title = '';
    get loud() {
      return this.title.toUpperCase();
    }
  }
  const item = (fields: object): any => Object.assign(new Item(), fields);

  it.each([{}, { deep: true }])('keeps it through every change, with %j', (update) => {
    const { api, edit, store } = setup({ rows: [full], entities: { parse: item }, update });
    const steps = [
      () => edit(1, { title: 'b' }),
      () => store.like({ id: 1 }),
      () => api.update.answer(null),
      () => api.like.fail(REFUSED),
      () => store.details({ id: 1 }),
      () => api.details.answer({ done: true }),
      () => store.receive([{ id: 1, title: 'b' }], { partial: true }),
      () => store.create(item({ title: 'b' })),
      () => edit(store.ids()[1], { done: true }),
      () => api.create.answer(7),
    ];
    for (const step of steps) {
      void step();
      for (const entity of store.entities()) expect((entity as any).loud).toBe('B');
    }
    expect(Object.getPrototypeOf(api.create.calls[0].input)).toBe(Object.prototype);
  });
});
