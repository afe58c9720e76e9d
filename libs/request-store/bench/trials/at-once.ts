import type { ApplicationRef } from '@angular/core';
import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { provideTodoStore } from '../subjects/request-store';
import type { Edit } from '../subjects/subject';
import { liveHeap } from './heap';
import { scattered, Server } from './server';
import type { CreateTrial, Sample } from './trial';

interface Table {
  readonly server: Server;
  readonly store: ReturnType<typeof provideTodoStore>[0];
  /** One edit for each row. */
  readonly edits: Edit[];
  /** Checks that every edit was saved once, and destroys the store. */
  finish(outcomes: readonly { kind: string }[]): void;
}

async function loadTable(rows: number, app: ApplicationRef): Promise<Table> {
  const server = new Server(rows);
  const [store, injector] = provideTodoStore(server, app);
  await store.load();
  const edits = store.ids().map((id) => ({ id, changes: { title: `Edit ${id}` } }));
  return {
    server,
    store,
    edits,
    finish(outcomes) {
      assert.equal(outcomes.filter(({ kind }) => kind === 'succeeded').length, rows);
      assert.equal(server.saves, rows);
      assert.equal(store.pendingCount(), 0);
      assert(edits.every(({ id, changes }) => server.get(id).title === changes.title));
      server.assertEquals(store.entities());
      injector.destroy();
    },
  };
}

const WARM_ROWS = 10_000;

/** Times some work on a new table, once a small table has warmed its code up. */
function timed(work: (table: Table) => Promise<readonly { kind: string }[]>): CreateTrial {
  return async ({ rows }, app) => {
    async function sample(size: number): Promise<Sample> {
      const table = await loadTable(size, app);
      const start = performance.now();
      const outcomes = await work(table);
      const milliseconds = performance.now() - start;
      table.finish(outcomes);
      return { milliseconds };
    }
    await sample(WARM_ROWS);
    return { sample: () => sample(rows) };
  };
}

/** Sends an update for every row before any is answered. The answers come out of order. */
export const inFlight = timed(({ server, store, edits }) => {
  const answers: (() => void)[] = [];
  server.beforeAnswer = () => new Promise((resolve) => answers.push(resolve));
  const outcomes = edits.map((edit) => store.update(edit));
  assert.equal(answers.length, edits.length, 'Not every request is in flight.');
  for (let step = 0; step < edits.length; step++) answers[scattered(step, edits.length)]();
  return Promise.all(outcomes);
});

export const many = timed(
  async ({ store, edits }) => (await store.update.many(edits).result).outcomes,
);

/** Weighs a bulk whose inputs have all reached their rows, while the server answers nothing. */
export const manyWaiting: CreateTrial = ({ rows }, app) => ({
  async sample() {
    const { server, store, edits, finish } = await loadTable(rows, app);
    let release = (): void => undefined;
    const held = new Promise<void>((resolve) => (release = resolve));
    server.beforeAnswer = () => held;
    const before = await liveHeap();
    const bulk = store.update.many(edits);
    while (!store.status(edits[rows - 1].id).isLoading) await setTimeout(20);
    const bytes = ((await liveHeap()) - before) / (rows - server.saves);
    assert.equal(store.pendingCount(), rows);
    release();
    finish((await bulk.result).outcomes);
    return { bytes };
  },
});
