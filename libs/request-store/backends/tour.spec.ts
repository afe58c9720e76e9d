import { provideHttpClient } from '@angular/common/http';
import { ApplicationRef } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { fieldErrors, type RestParams } from 'request-store/http';
import { firstValueFrom } from 'rxjs';
import { beforeAll, describe, expect, it, onTestFailed } from 'vitest';
import { backends } from './backends';
import { pageAt } from './page-at';
import { type Server, startServer } from './start-server';
import { type Todo, todoStore } from './todo-store.fixture';

/** Two full pages and one more row, in an order that no sort gives. */
const TITLES = ['dust', 'answer', 'garden', 'cook', 'fix', 'bake', 'email'];

const settled = () => TestBed.inject(ApplicationRef).whenStable();
const titles = (todos: readonly Todo[]) => todos.map(({ title }) => title);

async function succeed(outcome: PromiseLike<{ kind: string; error?: unknown }>) {
  const { kind, error } = await outcome;
  expect({ kind, error }).toEqual({ kind: 'succeeded' });
  await settled();
}

describe.each(backends.map((backend) => [backend.name, backend] as const))('%s', (_, backend) => {
  const { program, url, dialect, refusal, hasOnlyCursors } = backend;
  let server: Server;

  beforeAll(async () => {
    server = await startServer(program);
    return server.stop;
  });

  /** The rows in the server's database, read with no help from the dialect. */
  const saved = async (): Promise<Todo[]> => (await fetch(`${server.origin}/state`)).json();

  async function open(query?: RestParams) {
    await fetch(`${server.origin}/state`, {
      method: 'PUT',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(TITLES.map((title) => ({ title, done: false }))),
    });
    const seed = await saved();
    expect(titles(seed)).toEqual(TITLES);
    server.takeLog();
    onTestFailed(() => console.log(server.takeLog()));

    TestBed.configureTestingModule({ providers: [provideHttpClient(), pageAt(server.origin)] });
    const store = TestBed.inject(todoStore(url, dialect));
    await succeed(store.load(query));

    async function scrollToEnd() {
      for (let turn = 0; store.hasMore() && turn < TITLES.length; turn++) {
        await succeed(store.loadMore());
      }
      expect(store.hasMore()).toBe(false);
    }
    return { store, seed, scrollToEnd };
  }

  it('loads the first page', async () => {
    const { store, seed } = await open();
    expect(store.entities()).toEqual(seed.slice(0, 3));
    expect([store.total(), store.hasMore()]).toEqual([hasOnlyCursors ? 3 : 7, true]);
  });

  it('sorts both ways', async () => {
    const { store } = await open({ sort: '-title' });
    expect(titles(store.entities())).toEqual(['garden', 'fix', 'email']);
    await succeed(store.load({ sort: 'title' }));
    expect(titles(store.entities())).toEqual(['answer', 'bake', 'cook']);
  });

  it('scrolls to the end, and reloads all that it shows', async () => {
    const { store, seed, scrollToEnd } = await open();
    await succeed(store.loadMore());
    expect(store.entities()).toEqual(seed.slice(0, 6));
    await scrollToEnd();
    expect(store.entities()).toEqual(seed);
    await succeed(store.reload());
    expect(store.entities()).toEqual(seed);
  });

  it('keeps the sort while it scrolls', async () => {
    const { store, scrollToEnd } = await open({ sort: '-title' });
    await scrollToEnd();
    expect(titles(store.entities())).toEqual(TITLES.toSorted().reverse());
  });

  it('reads one row', async () => {
    const { store, seed } = await open();
    expect(await firstValueFrom(store.api.read({ id: seed[4].id }))).toMatchObject(seed[4]);
  });

  it("creates a row, and edits it under the server's id", async () => {
    const { store, seed } = await open();
    await succeed(store.create({ title: 'iron & fold', done: false }));
    const created = (await saved())[7];
    expect(created).toMatchObject({ title: 'iron & fold', done: false });
    // OData adds annotations to this answer.
    expect(store.entities()).toMatchObject([...seed.slice(0, 3), created]);
    expect(store.total()).toBe(hasOnlyCursors ? 4 : 8);

    await succeed(store.update({ id: created.id, changes: { done: true } }));
    expect(await saved()).toEqual([...seed, { ...created, done: true }]);
  });

  it('edits one field of one row', async () => {
    const { store, seed } = await open();
    await succeed(store.update({ id: seed[1].id, changes: { done: true } }));
    const edited = seed.with(1, { ...seed[1], done: true });
    expect(await saved()).toEqual(edited);
    expect(store.entities()).toEqual(edited.slice(0, 3));
  });

  it('deletes one row', async () => {
    const { store, seed } = await open();
    await succeed(store.delete({ id: seed[1].id }));
    expect(await saved()).toEqual(seed.toSpliced(1, 1));
    // A page by position fills up again.
    expect(store.entities()).toEqual([seed[0], ...seed.slice(2, hasOnlyCursors ? 3 : 4)]);
    expect(store.total()).toBe(hasOnlyCursors ? 2 : 6);
  });

  it.each([1, 2, 3])('skips and repeats no row on scrolling after deleting %i', async (count) => {
    const { store, seed, scrollToEnd } = await open();
    for (const { id } of seed.slice(0, count)) await succeed(store.delete({ id }));
    await scrollToEnd();
    expect(await saved()).toEqual(seed.slice(count));
    expect(store.entities()).toEqual(seed.slice(count));
  });

  it('skips and repeats no row on scrolling after a create', async () => {
    const { store, scrollToEnd } = await open({ sort: 'title' });
    await succeed(store.create({ title: 'air', done: false }));
    await scrollToEnd();
    expect(titles(store.entities()).sort()).toEqual(['air', ...TITLES].sort());
  });

  if (!hasOnlyCursors) {
    it('goes to any page', async () => {
      const { store, seed } = await open();
      await succeed(store.loadPage(3));
      expect(store.entities()).toEqual(seed.slice(6));
      expect([store.total(), store.hasMore()]).toEqual([7, false]);
      await succeed(store.loadPage(2));
      expect(store.entities()).toEqual(seed.slice(3, 6));
      expect([store.total(), store.hasMore()]).toEqual([7, true]);
    });

    it("steps back when the last page's only row is deleted", async () => {
      const { store, seed } = await open();
      await succeed(store.loadPage(3));
      await succeed(store.delete({ id: seed[6].id }));
      expect(await saved()).toEqual(seed.slice(0, 6));
      await expect.poll(store.entities).toEqual(seed.slice(3, 6));
      expect([store.listPage(), store.total(), store.hasMore()]).toEqual([2, 6, false]);
      expect(store.listStatus().hasError).toBe(false);
    });
  }

  if (refusal) {
    it('rolls back a refused edit, and gives its message by field', async () => {
      const { store, seed } = await open();
      const { id } = seed[1];
      const outcome = await store.update({ id, changes: { title: '', done: true } });
      expect(outcome.kind).toBe('failed');
      expect(fieldErrors(store.status(id).error)).toEqual({ title: [refusal] });
      expect(store.entities()).toEqual(seed.slice(0, 3));
      expect(await saved()).toEqual(seed);
    });

    it('names the field that a refused create lacks', async () => {
      const { store, seed } = await open();
      const outcome = await store.create({ done: false } as Todo);
      const error = outcome.kind === 'failed' ? outcome.error : undefined;
      expect(fieldErrors(error)).toEqual({ title: [expect.any(String)] });
      expect(await saved()).toEqual(seed);
    });
  }
});
