import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { createScheduler } from 'request-store/rx';
import { provideTodoStore } from '../subjects/request-store';
import type { Api } from '../subjects/subject';
import { liveHeap } from './heap';
import type { CreateTrial, Trial } from './trial';

const BATCH = 1000;

/** The heap around `count` pieces of work, after a tenth as many have compiled the code. */
function growth(count: number, work: (count: number) => Promise<void>): Trial['sample'] {
  return async () => {
    await work(count / 10);
    const before = await liveHeap();
    await work(count);
    return { before, after: await liveHeap() };
  };
}

/** Rows with ever new ids are received, read and updated. Half are deleted, and half evicted. */
export const churn: CreateTrial = async ({ rows }, app) => {
  const api: Api = {
    list: async () => [],
    save: async ({ id, changes }) => ({ id, ...changes, done: false, revision: 1 }),
  };
  const [store] = provideTodoStore(api, app);
  await store.load();
  let lastId = 0;
  async function comeChangeAndGo(): Promise<void> {
    const ids = Array.from({ length: BATCH }, () => ++lastId);
    store.receive(ids.map((id) => ({ id, title: 'New', done: false, revision: 0 })));
    await Promise.all(ids.map((id) => store.update({ id, changes: { title: 'Changed' } })));
    const saved = store.rows().filter((row) => row.entity().revision && row.status().isLoaded);
    assert.equal(saved.length, BATCH);
    await Promise.all(ids.splice(BATCH / 2).map((id) => store.delete({ id })));
    store.evict(ids);
    assert.equal(store.rows().length, 0);
    await setTimeout();
  }
  return {
    sample: growth(rows, async (count) => {
      for (let done = 0; done < count; done += BATCH) await comeChangeAndGo();
    }),
    verify: () => assert.equal(store.pendingCount(), 0),
  };
};

/** Queues all the jobs at once in one scheduler, and lets it drain. */
export const drain: CreateTrial = ({ rows: jobs }) => {
  const scheduler = createScheduler({ concurrency: 6 });
  return {
    sample: growth(jobs, async (count) => {
      let [completed, sum] = [0, 0];
      await new Promise<void>((resolve, error) => {
        for (let job = 1; job <= count; job++)
          scheduler
            .run(() => Promise.resolve(job), { priority: job % 3 })
            .subscribe({
              next: (value) => (sum += value),
              complete: () => ++completed === count && resolve(),
              error,
            });
        assert.equal(scheduler.state().waiting, count - 6);
      });
      assert.equal(sum, (count * (count + 1)) / 2);
    }),
    verify: () => assert.equal(scheduler.state().running + scheduler.state().waiting, 0),
  };
};
