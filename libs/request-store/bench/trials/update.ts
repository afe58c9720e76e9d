import { setTimeout } from 'node:timers/promises';
import { subjects } from '../subjects';
import { Screen } from './screen';
import { scattered, Server } from './server';
import type { CreateTrial } from './trial';

const ROWS_ON_SCREEN = 100;
const SAMPLE_TIME = 80;
/** Warming up ends at either limit. Neither is wall time, so a busy machine warms up as well. */
const WARM_UPDATES = 10_000;
const WARM_CPU_TIME = 1000;

/** Edits each row of a screenful, then moves the screen on. Only the edits are timed. */
export const update: CreateTrial = async ({ subject: key, rows, ids }, app) => {
  const server = new Server(rows, ids);
  const subject = subjects[key](server, app);
  await subject.load();
  let step = 0;

  async function sample(): Promise<{ microseconds: number }> {
    let [time, updates] = [0, 0];
    const end = performance.now() + SAMPLE_TIME;
    do {
      const indexes = Array.from({ length: ROWS_ON_SCREEN }, () => scattered(step++, rows));
      const screen = new Screen(subject, server, indexes);
      const start = performance.now();
      for (const reader of screen.readers) {
        await screen.update(reader);
        updates++;
        if (performance.now() > end) break;
      }
      time += performance.now() - start;
      screen.close();
      await setTimeout();
    } while (performance.now() < end);
    return { microseconds: (time * 1000) / updates };
  }

  const cold = process.cpuUsage();
  while (server.saves < WARM_UPDATES && process.cpuUsage(cold).user / 1000 < WARM_CPU_TIME)
    await sample();
  return { sample, verify: () => server.assertEquals(subject.entities()) };
};
