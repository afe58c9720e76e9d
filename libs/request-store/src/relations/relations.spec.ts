/* eslint-disable @typescript-eslint/no-explicit-any -- entities here have fields that Todo lacks */
import { describe, expect, it } from 'vitest';
import { injectList } from '../index';
import { inComponent, REFUSED, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

/** A project that is being created, and a second store. */
function related(options = {}) {
  const [projects, tasks] = [setup(), setup(options)];
  void projects.store.create({ title: 'project' });
  const parent = projects.lastId();
  const addTask = (more: object = { parent }) => tasks.store.create({ title: 'task', ...more });
  return { projects, tasks, parent, addTask };
}

describe("a write that holds a draft's id", () => {
  it('waits for that create, and goes with the real id', async () => {
    const { addTask, projects, tasks } = related();
    const outcome = addTask();
    expect([tasks.api.create.calls, tasks.store.rows()[3].status().phase]).toEqual([[], 'queued']);
    projects.api.create.answer(todo(7));
    expect(tasks.api.create.calls[0].input).toEqual({ title: 'task', parent: 7 });
    expect(tasks.store.entities()[3]).toMatchObject({ parent: 7 });
    tasks.api.create.answer({ id: 9, title: 'task', parent: 7 });
    expect((await outcome).kind).toBe('succeeded');
  });

  it('is found at any depth, and other values keep their identity', () => {
    const { addTask, parent, projects, tasks } = related();
    const [form, due, text] = [new FormData(), new Date(), `see ${parent}`];
    const loop: any = {};
    loop.self = loop;
    form.append('project', String(parent));
    void addTask({
      links: [{ to: new Set([parent]) }],
      order: { [parent]: 1 },
      form,
      due,
      text,
      loop,
    });
    projects.api.create.answer(todo(7));
    const { input } = tasks.api.create.calls[0];
    expect([input.links, input.order, input.form.get('project'), input.text]).toEqual([
      [{ to: new Set([7]) }],
      { 7: 1 },
      '7',
      text,
    ]);
    expect(input.due).toBe(due);
    expect(input.loop).toBe(loop);
  });

  it('shows the real id while it still waits behind another write or a pause', () => {
    const { parent, projects, tasks } = related();
    tasks.store.pause();
    void tasks.edit(1, { title: 'a' });
    void tasks.edit(1, { parent } as any);
    projects.api.create.answer(todo(7));
    expect(tasks.store.entity(1)).toMatchObject({ parent: 7 });
    tasks.store.resume();
    expect(tasks.api.update.calls.at(-1)?.input.changes).toEqual({ title: 'a', parent: 7 });
  });

  it('waits although it was merged into a write that had passed the gate', () => {
    const { parent, projects, tasks } = related();
    tasks.store.pause();
    void tasks.edit(1, { title: 'a' });
    void tasks.edit(1, { parent } as any);
    tasks.store.resume();
    expect(JSON.stringify(tasks.api.update.calls.map(({ input }) => input))).not.toContain(parent);
    projects.api.create.answer(todo(7));
    while (tasks.api.update.open().length) tasks.api.update.answer(null);
    expect(tasks.api.update.calls.at(-1)?.input.changes).toMatchObject({ parent: 7 });
  });

  it('goes with the real id if it comes after the create', () => {
    const { addTask, projects, tasks } = related();
    projects.api.create.answer(todo(7));
    void addTask();
    expect(tasks.api.create.calls[0].input.parent).toBe(7);
  });

  it('is kept if the parent fails, says why, and follows its retry', () => {
    const { addTask, parent, projects, tasks } = related();
    void addTask();
    for (const round of [1, 2]) {
      projects.api.create.fail(REFUSED);
      expect(tasks.store.failures(), `round ${round}`).toMatchObject([
        {
          input: { title: 'task' },
          error: { cause: REFUSED, message: expect.stringContaining('has failed') },
        },
      ]);
      void projects.store.retry(parent);
      expect([tasks.store.failures(), tasks.api.create.calls]).toEqual([[], []]);
    }
    projects.api.create.answer(todo(7));
    expect(tasks.api.create.calls[0].input.parent).toBe(7);
  });

  it.each(['cancel', 'reset'] as const)('fails, unsent, on %s of the parent', (method) => {
    const { addTask, parent, projects, tasks } = related();
    void addTask();
    projects.store[method](parent);
    expect([String(tasks.store.failures()[0].error), tasks.api.create.calls]).toEqual([
      expect.stringContaining('never got an id'),
      [],
    ]);
  });

  it('fails in a cycle', () => {
    const { addTask, parent, projects, tasks } = related();
    void addTask();
    const child = tasks.lastId();
    projects.api.create.fail(REFUSED);
    void projects.edit(parent, { child } as any);
    void projects.store.retry(parent);
    const errors = [projects, tasks].map(({ store }) => String(store.failures()[0].error));
    expect(errors.join()).toContain('in turn waits');
    expect([projects.store.pendingCount(), tasks.store.pendingCount()]).toEqual([0, 0]);
  });

  it('works within one store, down a chain and in a bulk', () => {
    const { api, lastId, store } = setup();
    void store.create({ title: 'a' });
    void store.create({ title: 'b', parent: lastId() } as any);
    store.update.many([1, 2].map((id) => ({ id, changes: { parent: lastId() } as any })));
    api.create.answer(todo(7));
    api.create.answer({ ...todo(8), parent: 7 });
    expect([
      api.create.calls[1].input.parent,
      ...api.update.calls.map(({ input }) => input.changes.parent),
    ]).toEqual([7, 8, 8]);
  });

  it("never sends another store's temporary id as its own", () => {
    const { parent, projects, tasks } = related();
    void tasks.edit(parent, { title: 'a' });
    projects.api.create.answer(todo(7));
    expect(tasks.api.update.calls.map(({ input }) => input.id)).toEqual([7]);
  });
});

it("holds back a list whose query has a draft's id", () => {
  const { parent, projects, tasks } = related({ rows: null });
  inComponent(() => injectList(tasks.store, { parent }));
  expect(tasks.api.list.calls).toEqual([]);
  projects.api.create.answer(todo(7));
  expect(tasks.api.list.calls[0].input).toEqual({ parent: 7 });
});
