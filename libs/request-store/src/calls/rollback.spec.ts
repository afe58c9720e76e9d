import { describe, expect, it } from 'vitest';
import { LOST, REFUSED, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

describe('exact rollback', () => {
  it('reverts only the field of the failed edit among three', () => {
    const { api, edit, store } = setup({ update: { strategy: 'merge' } });
    void edit(1, { title: 'a' });
    void edit(1, { note: 'b' });
    void edit(1, { done: true });
    api.update.calls[1].fail(REFUSED);
    expect(store.entity(1)).toEqual({ id: 1, title: 'a', done: true });
  });

  it('recomputes the actions that were built on a failed one', () => {
    const { api, store } = setup();
    for (let i = 0; i < 3; i++) void store.like({ id: 1 });
    expect(store.entity(1)?.likes).toBe(3);
    api.like.fail(REFUSED);
    expect(store.entity(1)?.likes).toBe(2);
  });

  it('does not count an action twice when a read already includes it', () => {
    const { api, store } = setup();
    void store.like({ id: 1 });
    store.receive([todo(1, { likes: 1 })]);
    api.like.answer(null);
    expect(store.entity(1)?.likes).toBe(1);
  });

  it('rolls back to the newest server value', () => {
    const { api, edit, store } = setup();
    void edit(1, { title: 'mine' });
    store.receive([todo(1, { title: 'theirs', note: 'n' })]);
    expect(store.entity(1)).toEqual(todo(1, { title: 'mine', note: 'n' }));
    api.update.fail(REFUSED);
    expect(store.entity(1)?.title).toBe('theirs');
  });

  it('returns a failed optimistic delete to its place', () => {
    const { api, store } = setup({ delete: { optimistic: true } });
    const row = store.rows()[1];
    void store.delete({ id: 2 });
    expect([store.ids(), store.total(), row.entity()]).toEqual([[1, 3], 2, todo(2)]);
    api.delete.fail(REFUSED);
    expect(store.rows()[1]).toBe(row);
    expect(row.status()).toMatchObject({ hasError: true, operation: 'delete' });
  });

  it('shows nothing early when an update is not optimistic', () => {
    const { api, edit, store } = setup({ update: { optimistic: false } });
    void edit(1, { title: 'a' });
    expect(store.entity(1)).toEqual(todo(1));
    api.update.answer(null);
    expect(store.entity(1)?.title).toBe('a');
  });

  it('keeps a failed change on screen on request, until it is dismissed', () => {
    const { api, edit, store } = setup({ update: { onError: 'keep' } });
    void edit(1, { title: 'a' });
    api.update.fail(REFUSED);
    expect([store.entity(1)?.title, store.status(1).hasError]).toEqual(['a', true]);
    store.dismiss(1);
    expect([store.entity(1)?.title, store.status(1).hasError]).toEqual(['t1', false]);
  });

  it('takes back all pending changes on cancel, and sends none of the waiting ones', async () => {
    const { api, edit, store } = setup();
    const outcomes = [edit(1, { title: 'a' }), store.like({ id: 1 })];
    store.cancel(1);
    expect(await Promise.all(outcomes)).toEqual(Array(2).fill({ kind: 'cancelled' }));
    expect([store.entity(1), api.like.calls, store.failures()]).toEqual([todo(1), [], []]);
  });
});

describe('nothing typed is lost', () => {
  it('keeps the key of a write that may have counted, also if its repeat is refused', () => {
    const { api, edit, store } = setup();
    void edit(1, { title: 'a' });
    for (const error of [LOST, { status: 409 }]) {
      api.update.fail(error);
      void store.retry(1);
    }
    const keys = api.update.calls.map(({ context }) => context.idempotencyKey);
    expect(keys).toEqual(Array(3).fill(keys[0]));
  });

  it('lists a failed write with its input and error, and sends it again with a new key', async () => {
    const { api, edit, store } = setup();
    void edit(1, { title: 'a' });
    api.update.fail(REFUSED);
    const input = { id: 1, changes: { title: 'a' } };
    expect(store.failures()).toEqual([
      { key: store.rows()[0].key, id: 1, operation: 'update', input, error: REFUSED },
    ]);
    const outcome = store.retry(1);
    expect([store.failures(), store.entity(1)?.title]).toEqual([[], 'a']);
    const [first, second] = api.update.calls;
    expect(second.input).toEqual(input);
    expect(second.context.idempotencyKey).not.toBe(first.context.idempotencyKey);
    api.update.answer(null);
    expect((await outcome).kind).toBe('succeeded');
    expect(await store.retry(1)).toEqual({ kind: 'ignored' });
  });

  it('drops from a failure just the fields that a later success overwrote', () => {
    const { api, edit, store } = setup();
    void edit(1, { title: 'a', note: 'n' });
    api.update.fail(REFUSED);
    void edit(1, { title: 'b' });
    api.update.answer(null);
    expect(store.failures()[0].input).toEqual({ id: 1, changes: { note: 'n' } });
    void edit(1, { note: 'm' });
    api.update.answer(null);
    expect(store.failures()).toEqual([]);
  });

  it('never overwrites a newer pending edit with a retry', () => {
    const { api, edit, store } = setup();
    void edit(1, { title: 'old', note: 'n' });
    api.update.fail(REFUSED);
    void edit(1, { title: 'new' });
    void store.retry(1);
    api.update.answer(null);
    expect(api.update.open()[0].input.changes).toEqual({ note: 'n' });
    expect(store.entity(1)).toEqual(todo(1, { title: 'new', note: 'n' }));
  });

  it('cancels, dismisses and retries one operation alone', () => {
    const { api, edit, store } = setup();
    void edit(1, { title: 'a' });
    void store.delete({ id: 1 });
    void store.like({ id: 1 });
    store.cancel(1, 'delete');
    api.update.fail(REFUSED);
    api.like.fail(REFUSED);
    void store.retry(1, 'update');
    store.dismiss(1, 'update');
    expect([api.delete.calls, api.update.open().length]).toEqual([[], 1]);
    expect(store.failures()).toMatchObject([{ operation: 'like' }]);
    store.dismiss(1, 'like');
    expect(store.failures()).toEqual([]);
  });

  it('retries all failures of a row, even under exhaust', () => {
    const { api, edit, store } = setup({ update: { strategy: 'exhaust' } });
    for (const changes of [{ title: 'a' }, { note: 'n' }]) {
      void edit(1, changes);
      api.update.fail(REFUSED);
    }
    void store.retry(1);
    api.update.answer(null);
    api.update.answer(null);
    expect(store.entity(1)).toEqual(todo(1, { title: 'a', note: 'n' }));
  });

  it('keeps a failed action that adds to a value when a different one succeeds', () => {
    const optimistic = ({ text }: { text: string }, { note = '' }) => ({ note: note + text });
    const { api, store } = setup({ like: { optimistic } });
    void store.like({ id: 1, text: 'a' });
    void store.like({ id: 1, text: 'b' });
    api.like.fail(REFUSED);
    api.like.answer(null);
    expect(store.failures().map(({ input }) => input)).toEqual([{ id: 1, text: 'a' }]);
  });

  it('drops a failed action that sets a value when a later write sets it too', () => {
    const { api, edit, store } = setup({ like: { optimistic: () => ({ done: true }) } });
    void store.like({ id: 1 });
    api.like.fail(REFUSED);
    void edit(1, { done: false });
    api.update.answer(null);
    expect(store.failures()).toEqual([]);
  });

  it('keeps a failure and its status while its row is on another page', () => {
    const { api, edit, store } = setup();
    void edit(1, { title: 'a' });
    void store.load('other');
    api.list.answer([todo(9)]);
    api.update.fail(REFUSED);
    expect([store.ids(), store.failures().length, store.status(1).hasError]).toEqual([
      [9],
      1,
      true,
    ]);
  });

  it('shows a failed read in the status but not among the failures, and retries it', () => {
    const { api, store } = setup();
    void store.refresh({ id: 1 });
    api.refresh.fail(REFUSED);
    expect([store.status(1).error, store.failures()]).toEqual([REFUSED, []]);
    void store.retry(1);
    api.refresh.answer(todo(1));
    expect(store.status(1)).toMatchObject({ isLoaded: true, hasError: false });
  });
});
