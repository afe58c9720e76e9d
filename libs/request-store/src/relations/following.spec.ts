import { manualRequest } from 'request-store/testing';
import { expect, it, vi } from 'vitest';
import { injectList } from '../index';
import { inComponent, REFUSED, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();
const tick = (milliseconds = 0) => vi.advanceTimersByTimeAsync(milliseconds);

function family(options?: Parameters<typeof setup>[0]) {
  const [projects, tasks] = [setup(), setup({ rows: null, ...options })];
  void projects.store.create({ title: 'project' });
  const parent = projects.lastId();
  const failAndRetry = async () => {
    projects.api.create.fail(REFUSED);
    await tick();
    void projects.store.retry(parent);
    projects.api.create.answer(todo(7));
    await tick();
  };
  return { projects, tasks, parent, failAndRetry, child: { title: 'task', parent } };
}

it('sends a child once, when one answer saves both its parents', async () => {
  const [tags, posts] = [setup({ rows: null }), setup()];
  const request = manualRequest<unknown, never>();
  tags.store.create.many([{ title: 'a' }, { title: 'b' }], { chunk: { size: 2, request } });
  await tick();
  const draft = { title: 'post', tags: tags.store.ids() };
  const outcome = posts.store.create(draft);
  request.answer([{ value: todo(7) }, { value: todo(8) }] as never);
  posts.api.create.answer(todo(20));
  expect([(await outcome).kind, posts.api.create.calls.map(({ input }) => input)]).toEqual([
    'succeeded',
    [{ title: 'post', tags: [7, 8] }],
  ]);
});

it('does not create a deleted child when its parent is retried', async () => {
  const { tasks, child, failAndRetry } = family();
  void tasks.store.create(child);
  void tasks.store.delete({ id: tasks.lastId() });
  await failAndRetry();
  expect([tasks.api.create.calls, tasks.store.ids(), tasks.store.failures()]).toEqual([[], [], []]);
});

it("keeps a bulk's concurrency when it follows a parent's retry", async () => {
  const { tasks, child, failAndRetry } = family();
  tasks.store.create.many(Array(50).fill(child), { concurrency: 2 });
  await failAndRetry();
  expect([tasks.api.create.open().length, tasks.store.pendingCount()]).toEqual([2, 50]);
});

it("does not count the wait for a parent against a list's timeout", async () => {
  const { projects, tasks, parent } = family({ list: { timeout: 1000 } });
  inComponent(() => injectList(tasks.store, { parent }));
  await tick(2000);
  projects.api.create.answer(todo(7));
  expect(tasks.api.list.open().map(({ input }) => input)).toEqual([{ parent: 7 }]);
});

it('shows the real id in an edit of a failed draft', () => {
  const { projects, tasks, child } = family({ create: { onError: 'keep' } });
  void tasks.store.create({ title: 'task' });
  tasks.api.create.fail(REFUSED);
  void tasks.edit(tasks.lastId(), child);
  projects.api.create.answer(todo(7));
  expect(tasks.store.entities()).toMatchObject([{ parent: 7 }]);
});

it('takes a temporary id after its row was released and listed again', () => {
  const { store, api, edit, lastId } = setup();
  void store.create({ title: 'new' });
  const id = lastId();
  api.create.answer(todo(7));
  for (const rows of [[todo(1)], [todo(7)]]) {
    void store.reload();
    api.list.answer(rows);
  }
  void edit(id, { title: 'edited' });
  expect(api.update.open().map(({ input }) => input.id)).toEqual([7]);
});
