import { describe, expect, it } from 'vitest';
import { REFUSED, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

describe('strategies', () => {
  it('latest merges the waiting updates into one request, whose callers share the outcome', async () => {
    const { api, edit, store } = setup();
    void edit(1, { title: 'a' });
    const waiting = [edit(1, { title: 'b', note: 'n' }), edit(1, { title: 'c' })];
    expect(store.entity(1)).toEqual(todo(1, { title: 'c', note: 'n' }));
    expect(store.pendingCount()).toBe(3);
    api.update.answer(null);
    expect(api.update.calls.map(({ input }) => input.changes)).toEqual([
      { title: 'a' },
      { title: 'c', note: 'n' },
    ]);
    while (api.update.open().length) api.update.fail(REFUSED);
    expect(await Promise.all(waiting)).toEqual(Array(2).fill({ kind: 'failed', error: REFUSED }));
  });

  it('latest does not merge across another operation', () => {
    const { api, edit, store, events } = setup();
    void edit(1, { title: 'a' });
    void edit(1, { title: 'b' });
    void store.like({ id: 1 });
    void edit(1, { title: 'c' });
    for (const request of [api.update, api.update, api.like, api.update]) {
      expect(api.update.open().length + api.like.open().length).toBe(1);
      request.answer(null);
    }
    const started = events
      .filter(({ type }) => type === 'started')
      .map(({ operation }) => operation);
    expect(started).toEqual(['update', 'update', 'like', 'update']);
  });

  it('latest supersedes a waiting action', async () => {
    const { api, store } = setup({ like: { strategy: 'latest' } });
    const outcomes = [1, 2, 3].map((n) => store.like({ id: 1, n }));
    api.like.answer(null);
    api.like.answer(null);
    expect(api.like.calls.map(({ input }) => input.n)).toEqual([1, 3]);
    expect((await Promise.all(outcomes)).map(({ kind }) => kind)).toEqual([
      'succeeded',
      'superseded',
      'succeeded',
    ]);
  });

  it("concat sends one row's writes singly in call order, while other rows do not wait", () => {
    const { api, edit } = setup({ update: { strategy: 'concat' } });
    for (const title of 'abc') void edit(1, { title });
    void edit(2, { title: 'x' });
    const open = () => api.update.open().map(({ input }) => input.changes.title);
    expect(open()).toEqual(['a', 'x']);
    api.update.answer(null);
    expect(open()).toEqual(['x', 'b']);
    api.update.open()[1].fail(REFUSED);
    expect(open()).toEqual(['x', 'c']);
  });

  it('exhaust ignores a second delete, even while the first still waits', async () => {
    const { api, edit, store } = setup();
    void edit(1, { title: 'a' });
    void store.delete({ id: 1 });
    expect(await store.delete({ id: 1 })).toEqual({ kind: 'ignored' });
    api.update.answer(null);
    api.delete.answer(null);
    expect(api.delete.calls).toHaveLength(1);
    expect(store.ids()).toEqual([2, 3]);
  });

  it('switch aborts the running update and carries its changes along', async () => {
    const { api, edit } = setup({ update: { strategy: 'switch' } });
    const first = edit(1, { title: 'a', note: 'n' });
    const { signal } = api.update.calls[0].context;
    void edit(1, { title: 'b' });
    expect([api.update.calls[0].state, signal.aborted]).toEqual(['aborted', true]);
    expect(api.update.calls[1].input.changes).toEqual({ title: 'b', note: 'n' });
    expect(await first).toEqual({ kind: 'superseded' });
  });

  it.each([
    ['entities', (title: string) => todo(1, { title })],
    ['nothing', () => null],
  ])('merge shows the newest dispatch when answers with %s come in reverse', (_, answer) => {
    const { api, edit, store } = setup({ update: { strategy: 'merge' } });
    void edit(1, { title: 'a' });
    void edit(1, { title: 'b' });
    api.update.calls[1].answer(answer('b'));
    expect([store.entity(1)?.title, store.status(1).isLoading]).toEqual(['b', true]);
    api.update.calls[0].answer(answer('a'));
    expect([store.entity(1)?.title, store.status(1, 'update').isLoading]).toEqual(['b', false]);
  });

  it('merge reads the row again after writes have overlapped, to learn which came last', () => {
    const { api, edit, store } = setup({ update: { strategy: 'merge' } });
    void edit(1, { title: 'a' });
    void edit(1, { title: 'b' });
    api.update.answer(null);
    api.update.answer(null);
    api.refresh.answer(todo(1, { title: 'a' }));
    expect([store.entity(1)?.title, store.status(1).isStale]).toEqual(['a', false]);
  });

  it('merge still waits for another operation', () => {
    const { api, edit, store } = setup({ update: { strategy: 'merge' } });
    void store.like({ id: 1 });
    void edit(1, { title: 'a' });
    void edit(1, { title: 'b' });
    expect(api.update.calls).toHaveLength(0);
    api.like.answer(null);
    expect(api.update.open()).toHaveLength(2);
  });

  it('toggle cancels the running call, starts nothing, and works again afterwards', async () => {
    const { api, store } = setup({ like: { strategy: 'toggle' } });
    const outcomes = [store.like({ id: 1 }), store.like({ id: 1 })];
    expect(await Promise.all(outcomes)).toEqual([{ kind: 'cancelled' }, { kind: 'ignored' }]);
    expect(store.entity(1)).toEqual(todo(1));
    void store.like({ id: 1 });
    expect(api.like.calls.map(({ state }) => state)).toEqual(['aborted', 'open']);
  });

  it('a read aborts the one before it, and holds up no write', async () => {
    const { api, edit, store } = setup();
    const first = store.refresh({ id: 1, language: 'en' });
    void store.refresh({ id: 1, language: 'fr' });
    void edit(1, { title: 'a' });
    expect(await first).toEqual({ kind: 'superseded' });
    expect([api.refresh.open().length, api.update.open().length]).toEqual([1, 1]);
  });
});
