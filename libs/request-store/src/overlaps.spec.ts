import { signalStore } from '@ngrx/signals';
import { expect, it } from 'vitest';
import { manualRequest } from 'request-store/testing';
import { withEntityRequests, withRequestEntities } from './index';
import {
  LOST,
  provide,
  REFUSED,
  setup,
  type Todo,
  todo,
  useVirtualTime,
} from './todo-store.fixture';

useVirtualTime();
const versioned = {
  entities: { version: (t: Todo) => t.version },
  rows: [todo(1, { version: 1 })],
};

it('creating a copy of a row keeps the original', () => {
  const { store, api } = setup();
  store.create({ ...store.entity(1), title: 'copy' });
  api.create.answer(todo(9, { title: 'copy' }));
  expect(store.ids()).toEqual([1, 2, 3, 9]);
});

it('two drafts with a placeholder id of 0 become two rows', () => {
  const { store, api } = setup();
  store.create({ id: 0, title: 'a' });
  store.create({ id: 0, title: 'b' });
  api.create.answer(todo(8));
  api.create.answer(todo(9));
  expect(store.ids()).toEqual([1, 2, 3, 8, 9]);
});

it('the screen shows the last write sent after a twin is adopted', () => {
  const { store, api, edit, lastId } = setup();
  store.create({ title: 'new' });
  edit(lastId(), { title: 'A' });
  store.receive([todo(9)]);
  edit(9, { title: 'B' });
  api.create.answer(todo(9));
  api.update.answer(todo(9, api.update.open()[0].input.changes));
  const last = api.update.open()[0].input.changes;
  api.update.answer(todo(9, last));
  expect(store.entity(9)?.title).toBe(last.title);
});

it('a 404 to an older read does not drop a created row', () => {
  const { store, api } = setup();
  store.refresh({ id: 'x' });
  store.create(todo('x'));
  api.refresh.fail({ status: 404 });
  api.create.answer(todo('x'));
  expect(store.ids()).toContain('x');
});

it('an old list does not revive a deleted row after an empty answer to a later write', () => {
  const { store, api } = setup();
  store.reload();
  store.delete({ id: 1 });
  store.like({ id: 1 });
  api.delete.answer(null);
  api.like.answer(null);
  api.list.answer([todo(1), todo(2), todo(3)]);
  expect(store.ids()).toEqual([2, 3]);
});

it('a delete after a lost create with its own id reaches the server', () => {
  const { store, api } = setup({ create: { onError: 'keep' } });
  store.create(todo('x'));
  api.create.fail(LOST);
  store.delete({ id: 'x' });
  expect(api.delete.calls.length).toBe(1);
});

it('a read after a failed create with its own id reaches the server', () => {
  const { store, api } = setup();
  store.create(todo('x'));
  api.create.fail({ status: 409 });
  store.refresh({ id: 'x' });
  expect(api.refresh.calls.length).toBe(1);
});

it('retrying a lost create does not overwrite a newer edit', () => {
  const { store, api, edit } = setup();
  store.create(todo('x', { title: 'old' }));
  api.create.fail(LOST);
  api.list.answer([todo('x', { title: 'old' })]);
  edit('x', { title: 'new' });
  api.update.answer(todo('x', { title: 'new' }));
  store.retry('x');
  expect(api.create.open().map((c) => c.input.title)).not.toContain('old');
});

it('with version, a late message does not undo a write answered 204', () => {
  const { store, api, edit } = setup(versioned);
  edit(1, { title: 'new' });
  api.update.answer(null);
  store.receive([todo(1, { version: 1 })]);
  expect(store.entity(1)?.title).toBe('new');
});

it('a message after a delete counts as the truth, since nothing of the row is remembered', () => {
  const { store, api } = setup({ ...versioned, rows: [todo(1, { version: 5 })] });
  store.delete({ id: 1 });
  api.delete.answer(null);
  store.receive([todo(1, { version: 4 })]);
  expect(store.ids()).toEqual([1]);
});

it('pendingCount is current inside a listener', () => {
  const { store, api, edit } = setup();
  const seen: unknown[] = [];
  store.events$.subscribe((e) => seen.push([e.type, store.pendingCount()]));
  edit(1, { title: 'a' });
  api.update.answer(null);
  expect(seen).toEqual([
    ['dispatched', 1],
    ['started', 1],
    ['settled', 0],
  ]);
});

it('an action answer is the entity when parse supplies the id', () => {
  const { store, api } = setup({
    entities: { parse: ({ _id, ...rest }: { _id: number }) => ({ id: _id, ...rest }) },
    rows: [{ _id: 1, title: 'a' } as never],
  });
  store.like({ id: 1 });
  api.like.answer({ _id: 1, title: 'a', likes: 50 });
  expect(store.entity(1)?.likes).toBe(50);
});

it('a create that a socket announced first reads as succeeded', () => {
  const { store, api } = setup();
  store.create({ title: 'n' });
  store.receive([todo(9)]);
  api.create.answer(todo(9));
  expect(store.status(9, 'create').phase).toBe('succeeded');
});

it('a lost write to a row that was never read is read again', () => {
  const [update, refresh] = [manualRequest<unknown, Todo>(), manualRequest<unknown, Todo>()];
  const { store } = provide(
    signalStore(
      withRequestEntities<Todo>(),
      withEntityRequests((_, define) => ({
        update: define.update({ request: update }),
        refresh: define.read({ request: refresh }),
      })),
    ),
  );
  store.update({ id: 7, changes: { title: 'a' } });
  update.fail(LOST);
  expect(refresh.calls.length).toBe(1);
});

it('a corrected create replaces the kept draft on screen', () => {
  const { store, api } = setup({ create: { onError: 'keep' } });
  store.create(todo('x', { title: 'bad' }));
  api.create.fail(REFUSED);
  store.create(todo('x', { title: 'good' }));
  expect(store.entity('x')?.title).toBe('good');
});

it('under merge the newest dispatch wins on screen when it is kept', () => {
  const { store, api, edit } = setup({ update: { strategy: 'merge', onError: 'keep' } });
  edit(1, { title: 'A' });
  edit(1, { title: 'B' });
  api.update.calls[1].fail(REFUSED);
  expect(store.entity(1)?.title).toBe('B');
});

it('under merge, a row is read again when an action that another built on fails', () => {
  const { store, api } = setup({ like: { strategy: 'merge' } });
  store.like({ id: 1 });
  store.like({ id: 1 });
  api.like.fail(REFUSED);
  api.like.answer(null);
  api.refresh.answer(todo(1, { likes: 1 }));
  expect(store.entity(1)?.likes).toBe(1);
});

it('a success does not wake readers of failures()', () => {
  const { store, api, edit } = setup();
  edit(1, { title: 'A' });
  edit(1, { title: 'B' });
  const before = store.failures();
  api.update.answer(null);
  expect(store.failures()).toBe(before);
});

it('delete, create, delete of one id ends with the row deleted', () => {
  const { store, api } = setup();
  store.delete({ id: 1 });
  store.create(todo(1));
  store.delete({ id: 1 });
  api.delete.answer(null);
  api.create.answer(todo(1));
  api.delete.open()[0]?.answer(null);
  expect(store.ids()).toEqual([2, 3]);
});

it('a lost create with a waiting edit reloads the list once', () => {
  const { store, api, edit, lastId } = setup();
  store.create({ title: 'n' });
  edit(lastId(), { title: 'A' });
  api.create.fail(LOST);
  expect(api.list.calls.length).toBe(2);
});

it('a load is not superseded by the reload after a doubt', async () => {
  const { store, api } = setup();
  store.create({ title: 'n' });
  const loading = store.load('other');
  api.create.fail(LOST);
  while (api.list.open().length) api.list.answer([todo(4)]);
  expect((await loading).kind).toBe('succeeded');
});

it('an action that was overwritten in part is kept, and retried whole', () => {
  const { store, api, edit } = setup({
    like: { optimistic: () => ({ done: true, note: 'archived' }) },
  });
  store.like({ id: 1 });
  api.like.fail(REFUSED);
  edit(1, { note: 'mine' });
  api.update.answer(null);
  store.retry(1);
  expect(store.entity(1)?.note).toBe('archived');
});

it('an update that changes the id does not fail a read in flight', async () => {
  const { store, api, edit } = setup();
  store.refresh({ id: 1 });
  edit(1, { id: 7 });
  api.update.answer(todo(7));
  api.refresh.answer(todo(1));
  expect(store.status(7).error).toBeUndefined();
});

it('a read in flight that finds no row under the old id does not drop the renamed row', () => {
  const { store, api, edit } = setup();
  edit(1, { id: 7 });
  store.refresh({ id: 1 });
  api.refresh.fail({ status: 404 });
  api.update.answer(todo(7));
  expect(store.ids()).toEqual([7, 2, 3]);
});
