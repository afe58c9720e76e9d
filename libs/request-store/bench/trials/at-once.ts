import type { ApplicationRef } from '@angular/core';
import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { provideTodoStore } from '../subjects/request-store';
import type { Edit } from '../subjects/subject';
import { liveHeap } from './heap';
import { scattered, Server } from './server';
import type { CreateTrial } from './trial';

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

/** Sends an update for every row before any is answered. The answers come out of order. */
export const inFlight: CreateTrial = ({ rows }, app) => ({
  async sample() {
    const { server, store, edits, finish } = await loadTable(rows, app);
    const answers: (() => void)[] = [];
    server.beforeAnswer = () => new Promise((resolve) => answers.push(resolve));
    const start = performance.now();
    const pending = edits.map((edit) => store.update(edit));
    assert.equal(answers.length, rows, 'Not every request is in flight.');
    for (let step = 0; step < rows; step++) answers[scattered(step, rows)]();
    const outcomes = await Promise.all(pending);
    const milliseconds = performance.now() - start;
    finish(outcomes);
    return { milliseconds };
  },
});

export const many: CreateTrial = ({ rows }, app) => ({
  async sample() {
    const { store, edits, finish } = await loadTable(rows, app);
    const start = performance.now();
    const { outcomes } = await store.update.many(edits).result;
    const milliseconds = performance.now() - start;
    finish(outcomes);
    return { milliseconds };
  },
});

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
