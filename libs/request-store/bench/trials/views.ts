import { createWatch } from '@angular/core/primitives/signals';
import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import type { Edit } from '../subjects/subject';
import {
  byTitle,
  isOpen,
  liveQuery,
  type LiveRows,
  storeLists,
  storeView,
} from '../subjects/views';
import { scattered, Server } from './server';
import type { CreateTrial, Sample, Trial } from './trial';

const SAMPLE_TIME = 80;
const WARM_EDITS = 10_000;
const WARM_CPU_TIME = 1000;

/** Times edits from dispatch to answer. `draw` runs in between, while the edit is pending. */
async function timeEdits(
  subject: LiveRows,
  editAt: (step: number) => Edit,
  draw: () => void,
): Promise<{ sample: () => Promise<Sample>; next: () => Edit }> {
  let step = 0;
  async function sample(): Promise<Sample> {
    const [first, start] = [step, performance.now()];
    do {
      const saved = subject.edit(editAt(step++));
      draw();
      await saved;
    } while (performance.now() - start < SAMPLE_TIME);
    const microseconds = ((performance.now() - start) * 1000) / (step - first);
    await setTimeout();
    return { microseconds };
  }
  const cold = process.cpuUsage();
  while (step < WARM_EDITS && process.cpuUsage(cold).user / 1000 < WARM_CPU_TIME) await sample();
  return { sample, next: () => editAt(step++) };
}

/** Edits of a row's title that leave it in its place, with a live reader as a template has. */
async function editInPlace(
  subject: LiveRows,
  server: Server,
  indexAt: (step: number) => number,
  verify: () => void,
): Promise<Trial> {
  let wakes = 0;
  const reader = createWatch(
    () => void subject.read(),
    () => wakes++,
    false,
  );
  reader.run();
  const editAt = (step: number): Edit => {
    const index = indexAt(step);
    // A space sorts before any digit.
    return { id: server.idAt(index), changes: { title: `Todo number ${index} ${step}` } };
  };
  const { sample } = await timeEdits(subject, editAt, () => reader.run());
  return { sample: async () => ({ ...(await sample()), wakes }), verify };
}

const halfDone = (rows: number): Server => new Server(rows, 'number', (index) => index % 2 === 1);
const openIndex = (step: number, rows: number): number => 2 * scattered(step, rows / 2);

function assertView(subject: LiveRows, server: Server): void {
  const all = Array.from({ length: server.rows }, (_, index) => server.get(server.idAt(index)));
  assert.deepEqual(
    subject.entities().map(({ id, title, revision }) => [id, title, revision]),
    all
      .filter(isOpen)
      .sort(byTitle)
      .map(({ id, title, revision }) => [id, title, revision]),
  );
}

export const viewMove: CreateTrial = async ({ subject: key, rows }, app) => {
  const server = halfDone(rows);
  const subject = await (key === 'store' ? storeView(server, app) : liveQuery(server));
  // The odd modulus gives a row another place each time that its turn comes.
  const editAt = (step: number): Edit => ({
    id: server.idAt(openIndex(step, rows)),
    changes: { title: `Todo number ${scattered(step * 31 + 17, rows - 1)} ${step}` },
  });
  const { sample, next } = await timeEdits(subject, editAt, () => subject.read());

  const { id } = next();
  const saved = subject.edit({ id, changes: { title: 'First' } });
  assert.equal(subject.entities()[0].id, id, 'A pending edit must already have moved its row.');
  await saved;
  return { sample, verify: () => assertView(subject, server) };
};

export const viewStill: CreateTrial = async ({ rows }, app) => {
  const server = halfDone(rows);
  const subject = await storeView(server, app);
  const verify = (): void => assertView(subject, server);
  return editInPlace(subject, server, (step) => openIndex(step, rows), verify);
};

export const openLists: CreateTrial = async ({ rows, lists = 1, created = 'none' }, app) => {
  const server = new Server(rows);
  const subject = await storeLists(server, app, lists, created);
  const verify = (): void => server.assertEquals(subject.entities());
  return editInPlace(subject, server, (step) => scattered(step, rows), verify);
};
