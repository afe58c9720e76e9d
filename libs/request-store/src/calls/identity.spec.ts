import { computed } from '@angular/core';
import { describe, expect, it } from 'vitest';
import { LOST, REFUSED, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

describe('one identity', () => {
  it('keeps one row, with its key and place, when the server id arrives', () => {
    const { api, store } = setup();
    void store.create({ title: 'a' });
    void store.create({ title: 'b' });
    const rows = store.rows();
    expect(rows[3].status().isDraft).toBe(true);
    expect(api.create.calls[0].input).toEqual({ title: 'a' });
    api.create.calls[1].answer(todo(8, { title: 'b' }));
    api.create.calls[0].answer(todo(9, { title: 'a' }));
    expect(store.rows()).toBe(rows);
    expect([store.ids(), rows[3].status().isDraft]).toEqual([[1, 2, 3, 9, 8], false]);
  });

  it('holds work on the temporary id, and sends it with the real one', () => {
    const { api, edit, lastId, store } = setup();
    void store.create({ title: 'a' });
    const id = lastId();
    void edit(id, { done: true });
    void store.refresh({ id });
    expect([api.update.calls, api.refresh.calls]).toEqual([[], []]);
    api.create.answer(todo(9, { title: 'a' }));
    expect([api.update.calls[0].input.id, api.refresh.calls[0].input.id]).toEqual([9, 9]);
    expect(store.entity(id)).toEqual({ id: 9, title: 'a', done: true });
  });

  it('cancels that work when the create fails, and keeps its changes in the draft', async () => {
    const { api, edit, lastId, store } = setup();
    void store.create({ title: 'a' });
    const id = lastId();
    const outcomes = [edit(id, { done: true }), store.refresh({ id })];
    api.create.fail(REFUSED);
    expect(await Promise.all(outcomes)).toEqual(Array(2).fill({ kind: 'cancelled' }));
    expect([api.update.calls, api.refresh.calls]).toEqual([[], []]);
    expect(store.failures()).toMatchObject([{ id, input: { title: 'a', done: true } }]);
    void store.retry(id);
    expect(api.create.calls[1].input).toEqual({ title: 'a', done: true });
    api.create.answer(todo(9));
    expect(store.ids()).toEqual([1, 2, 3, 9]);
  });

  it.each([[[0, 1]], [[1, 0]]])(
    'returns to the confirmed list when two creates fail in order %j',
    (order) => {
      const { api, store } = setup();
      void store.create({ title: 'a' });
      void store.create({ title: 'b' });
      for (const index of order) api.create.calls[index].fail(REFUSED);
      expect([store.ids(), store.total(), store.failures().length]).toEqual([[1, 2, 3], 3, 2]);
    },
  );

  it('lets the user mend or discard a failed draft that is kept on screen', async () => {
    const { api, edit, lastId, store, titles } = setup({ create: { onError: 'keep' } });
    void store.create({ title: '' });
    const id = lastId();
    api.create.fail(REFUSED);
    void edit(id, { title: 'mended' });
    expect(titles().at(-1)).toBe('mended');
    await store.delete({ id });
    expect(await edit(id, { title: 'late' })).toEqual({ kind: 'cancelled' });
    expect([store.ids(), store.failures(), api.update.calls, api.delete.calls]).toEqual([
      [1, 2, 3],
      [],
      [],
      [],
    ]);
  });

  it('joins a created row with the twin that a socket brought first, and keeps their writes apart', () => {
    const { api, edit, lastId, store } = setup();
    void store.create({ title: 'a' });
    const { key } = store.rows()[3];
    void edit(lastId(), { done: true });
    store.receive([todo(9, { title: 'a' })]);
    const status = computed(() => store.status(9));
    void edit(9, { note: 'n' });
    expect(status().isLoading).toBe(true);
    api.create.answer(todo(9, { title: 'a' }));
    expect([store.ids(), store.rows()[3].key]).toEqual([[1, 2, 3, 9], key]);
    expect(api.update.open()).toHaveLength(1);
    api.update.answer(null);
    api.update.answer(null);
    expect(store.entity(9)).toEqual({ id: 9, title: 'a', done: true, note: 'n' });
    expect(status().isLoaded).toBe(true);
  });

  it('uses the id of a draft that has one', () => {
    const { api, store } = setup();
    void store.create(todo('mine'));
    api.create.answer(null);
    expect([api.create.calls[0].input, store.entity('mine')]).toEqual([todo('mine'), todo('mine')]);
  });

  it('reads the list again when a create is answered with nothing', async () => {
    const { api, store, titles } = setup({ rows: [] });
    const outcome = store.create({ title: 'a' });
    api.create.answer(null);
    expect([(await outcome).kind, titles()]).toEqual(['succeeded', ['a']]);
    api.list.answer([todo(9, { title: 'a' })]);
    expect(store.ids()).toEqual([9]);
  });

  it('keeps one intact row when an update turns id 1 into "1"', () => {
    const { api, edit, store } = setup();
    void edit(1, { id: '1' });
    expect(store.status('1')).toBe(store.status(1));
    api.update.answer(todo('1'));
    expect(store.entities()).toEqual([todo('1'), todo(2), todo(3)]);
    expect(store.ids()).toEqual(['1', 2, 3]);
  });

  it('follows an update to a new id, and a late list does not bring the old one back', () => {
    const { api, edit, store } = setup();
    void store.reload();
    void edit(1, { id: 'one' });
    api.update.answer(todo('one'));
    api.list.answer([todo(1), todo(2)]);
    expect([store.entity(1), store.ids()]).toEqual([undefined, ['one', 2]]);
  });

  it('takes any string or number as an id', () => {
    const ids = [
      0,
      '',
      '__proto__',
      'constructor',
      -1.5,
      '00',
      ' ',
      'NaN',
      '9007199254740993',
      2 ** 53 - 1,
    ];
    const { api, edit, store } = setup({ rows: ids.map((id) => todo(id)) });
    for (const id of ids) void edit(id, { done: true });
    expect([store.ids(), api.update.open().length]).toEqual([ids, ids.length]);
  });

  it('gives a duplicate in a payload its last value at its first place', () => {
    const { titles } = setup({ rows: [todo(1), todo(2), todo('1', { title: 'last' })] });
    expect(titles()).toEqual(['last', 't2']);
  });
});

describe('doubt is resolved', () => {
  it('marks a row stale after a lost answer, and reads it again', () => {
    const { api, edit, store } = setup();
    void edit(1, { title: 'a' });
    api.update.fail(LOST);
    expect(store.status(1)).toMatchObject({ isStale: true, error: LOST });
    api.refresh.answer(todo(1, { title: 'a' }));
    expect([store.entity(1)?.title, store.status(1).isStale]).toEqual(['a', false]);
  });

  it('reads again after an abort, once the writes have settled', () => {
    const { api, edit } = setup({ update: { strategy: 'switch' } });
    void edit(1, { title: 'a' });
    void edit(1, { title: 'b' });
    expect(api.refresh.calls).toHaveLength(0);
    api.update.answer(null);
    expect(api.refresh.calls).toHaveLength(1);
  });

  it('does not read again after a refusal', () => {
    const { api, edit, store } = setup();
    void edit(1, { title: 'a' });
    api.update.fail(REFUSED);
    expect([api.refresh.calls, store.status(1).isStale]).toEqual([[], false]);
  });

  it('removes the row when a lost delete turns out to have worked', () => {
    const { api, store } = setup();
    void store.delete({ id: 1 });
    api.delete.fail(LOST);
    api.refresh.fail({ status: 404 });
    expect(store.ids()).toEqual([2, 3]);
  });

  it("stays stale, with the write's error, when that read fails too", () => {
    const { api, edit, store } = setup();
    void edit(1, { title: 'a' });
    api.update.fail(LOST);
    api.refresh.fail({ status: 503 });
    expect(store.status(1)).toMatchObject({ isStale: true, isLoading: false, error: LOST });
    expect(api.refresh.calls).toHaveLength(1);
  });

  it('asks the list about a lost create', () => {
    const { api, store } = setup({ rows: [] });
    void store.create({ title: 'a' });
    api.create.fail(LOST);
    api.list.answer([todo(9)]);
    expect(store.ids()).toEqual([9]);
  });
});
