import { ApplicationRef, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { describe, expect, it, vi } from 'vitest';
import { REFUSED, todo } from '../src/todo-store.fixture';
import { settle, useBrowser } from './tabs.fixture';

const { page, tab, close } = useBrowser();
const TASKS = { outbox: { name: 'tasks' } };

/** A project that is a draft, and a task in it. */
async function family(projectOptions = {}, isPaused = true) {
  const open = page();
  const [projects, tasks] = [open(projectOptions), open(TASKS)];
  await settle();
  if (isPaused) [projects, tasks].forEach(({ store }) => store.pause());
  void projects.store.create({ title: 'project' });
  const [parent] = projects.store.ids();
  void tasks.store.create({ title: 'task', parent });
  await settle();
  return { projects, tasks, parent };
}

describe('after a reload, a child', () => {
  it('fails unsent if its parent was cancelled', async () => {
    const { projects, parent } = await family();
    projects.store.cancel(parent);
    await close();
    const { store, sent } = await tab(TASKS);
    void store.retry(store.failures()[0].id);
    await settle();
    expect([sent('create'), store.failures()[0].error]).toMatchObject([[], { name: 'DraftError' }]);
  });

  it('follows a parent that is stored under another owner, once that store is made', async () => {
    const options = { outbox: { owner: () => signal('ann') } };
    await family(options);
    await close();
    const open = page();
    const tasks = open(TASKS);
    await settle();
    expect(tasks.sent('create')).toEqual([]);
    const projects = open(options);
    await settle();
    projects.api.create.answer(todo(7));
    await settle();
    expect(tasks.sent('create')).toEqual([{ title: 'task', parent: 7 }]);
  });

  it.each(['first', 'last'])('follows a retried parent, if its store is made %s', async (order) => {
    const before = await family({}, false);
    before.projects.api.create.fail(REFUSED);
    await close();
    const open = page();
    const first = open(order === 'first' ? TASKS : {});
    await settle();
    const last = open(order === 'first' ? {} : TASKS);
    await settle();
    const [tasks, projects] = order === 'first' ? [first, last] : [last, first];
    void projects.store.retry(before.parent);
    await settle();
    projects.api.create.answer(todo(7));
    await settle();
    expect(tasks.sent('create')).toEqual([{ title: 'task', parent: 7 }]);
  });

  it('follows a parent that was retried on a page without its store', async () => {
    const before = await family({}, false);
    before.projects.api.create.fail(REFUSED);
    await close();
    const projects = await tab();
    void projects.store.retry(before.parent);
    await settle();
    projects.api.create.answer(todo(7));
    await close();
    expect((await tab(TASKS)).sent('create')).toEqual([{ title: 'task', parent: 7 }]);
  });

  it("waits for its parent's store, and lets the app become stable", async () => {
    await family();
    await close();
    const { store, sent } = await tab(TASKS);
    const onStable = vi.fn();
    void TestBed.inject(ApplicationRef).whenStable().then(onStable);
    await settle(1000);
    expect([sent('create'), store.pendingCount(), onStable.mock.calls.length]).toEqual([[], 1, 1]);
  });
});
