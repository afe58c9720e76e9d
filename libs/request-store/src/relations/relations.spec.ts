/* eslint-disable @typescript-eslint/no-explicit-any -- entities here have fields that Todo lacks */
import { TestBed } from '@angular/core/testing';
import { describe, expect, it, vi } from 'vitest';
import { injectList } from '../index';
import {
  idsOf,
  inComponent,
  LOST,
  REFUSED,
  setup,
  todo,
  useVirtualTime,
} from '../todo-store.fixture';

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

  it('is not mistaken for a slug that looks like one', () => {
    const { addTask, tasks } = related();
    void addTask({ slug: 'draft-budget-2024' });
    expect(tasks.api.create.calls).toHaveLength(1);
  });

  it('is found in objects that all refer to each other, with one visit to each', () => {
    const { addTask, parent, projects, tasks } = related();
    let visits = 0;
    const people: object[] = Array.from({ length: 7 }, () => ({
      get friends() {
        return (visits++, [...people]);
      },
    }));
    const link = { parent };
    void addTask({ people, links: [link, link] });
    projects.api.create.answer(todo(7));
    expect(tasks.api.create.calls[0].input.links).toEqual([{ parent: 7 }, { parent: 7 }]);
    expect(visits).toBeLessThan(500);
  });

  it('follows a retry down a chain, with the edits made meanwhile', () => {
    const { api, edit, lastId, store } = setup({
      entities: { scheduler: { concurrency: 1 } },
      create: { retry: 2 },
    });
    const ids = ['a', 'b', 'c'].map((title) => {
      void store.create({ title, parent: lastId() } as any);
      return lastId();
    });
    api.create.fail(REFUSED);
    void edit(ids[1], { title: 'B' });
    expect([store.failures().length, store.pendingCount()]).toEqual([3, 0]);
    void store.retry(ids[0]);
    for (const id of [7, 8, 9]) api.create.answer({ ...api.create.open()[0].input, id });
    expect([api.create.calls.slice(2).map(({ input }) => input), store.failures()]).toEqual([
      [
        { title: 'B', parent: 7 },
        { title: 'c', parent: 8 },
      ],
      [],
    ]);
  });

  it('waits in a bulk that goes in chunks, beside inputs that need not', async () => {
    const { parent, projects, tasks } = related();
    const sent: any[] = [];
    const request = async (chunk: readonly any[]) => (sent.push(...chunk), chunk);
    const inputs = [parent, 5].map((to, index) => ({ id: index + 1, changes: { to } as any }));
    const bulk = tasks.store.update.many(inputs, { chunk: { size: 2, request } });
    await vi.advanceTimersByTimeAsync(100);
    projects.api.create.answer(todo(7));
    await vi.advanceTimersByTimeAsync(100);
    expect([sent.map(({ changes }) => changes.to).sort(), bulk.progress().succeeded]).toEqual([
      [5, 7],
      2,
    ]);
  });

  it('waits although it was merged into a write that is being retried or debounced', () => {
    for (const update of [{ retry: 3 }, { debounce: 100 }]) {
      const { parent, projects, tasks } = related({ update });
      void tasks.edit(1, { title: 'a' });
      if (update.retry) tasks.api.update.fail(LOST);
      void tasks.edit(1, { parent } as any);
      vi.advanceTimersByTime(10_000);
      if (update.retry) tasks.api.update.answer(null);
      projects.api.create.answer(todo(7));
      expect(JSON.stringify(tasks.api.update.calls.map(({ input }) => input))).not.toContain(
        parent,
      );
      expect(tasks.api.update.open()[0].input.changes.parent).toBe(7);
    }
  });

  it('does not follow the parent after its own store was reset', () => {
    const { addTask, parent, projects, tasks } = related();
    void addTask();
    projects.api.create.fail(REFUSED);
    tasks.store.reset();
    void projects.store.retry(parent);
    projects.api.create.answer(todo(7));
    expect([tasks.api.create.calls, tasks.store.rows()]).toEqual([[], []]);
  });

  it('goes with the real id if it was put into a failed draft', () => {
    const { addTask, parent, projects, tasks } = related({ create: { onError: 'keep' } });
    void addTask({});
    tasks.api.create.fail(REFUSED);
    void tasks.edit(tasks.lastId(), { parent } as any);
    projects.api.create.answer(todo(7));
    void tasks.store.retry(tasks.lastId());
    expect(tasks.store.entities()[3]).toMatchObject({ parent: 7 });
    expect(tasks.api.create.calls[1].input.parent).toBe(7);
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

it("loads a list that failed with a draft's create, once that is retried", () => {
  const { parent, projects, tasks } = related({ rows: null });
  const list = inComponent(() => injectList(tasks.store, { parent }));
  projects.api.create.fail(REFUSED);
  expect(String(list.status().error)).toContain('has failed');
  void projects.store.retry(parent);
  projects.api.create.answer(todo(7));
  tasks.api.list.answer([todo(1)]);
  expect([idsOf(list), list.status().hasError]).toEqual([[1], false]);
});

it("keeps a card in its column's list while the column gets its id", () => {
  const { addTask, projects, tasks } = related({ rows: null });
  const { id } = projects.store.rows()[3];
  const where = (task: any) => task.parent === id();
  const list = inComponent(() => injectList(tasks.store, () => ({ parent: id() }), { where }));
  void addTask();
  const rows = list.rows();
  projects.api.create.answer(todo(7));
  expect([rows.length, list.rows()]).toEqual([1, rows]);
  TestBed.tick();
  tasks.api.create.answer({ ...todo(9), parent: 7 });
  while (tasks.api.list.open().length)
    tasks.api.list.answer({ items: [{ ...todo(9), parent: 7 }], total: 1 });
  expect([list.rows(), list.total()]).toEqual([rows, 1]);
});
