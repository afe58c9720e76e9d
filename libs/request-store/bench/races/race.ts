import { setTimeout as sleep } from 'node:timers/promises';
import type { Contender } from './contenders';
import { startServer } from './server';

const ROWS = 200;
const EDITS = 3;
const BETWEEN_EDITS = 25;
/** Rows begin in turn: 200 requests at once would hold up the timers that space the edits. */
const BETWEEN_ROWS = 10;

export interface Result {
  readonly differing: number;
  readonly lost: number;
  readonly requests: number;
  /** The milliseconds that really passed between two edits of a row. */
  readonly gaps: number[];
}

/** Edits every row of a new server, and compares screen and server once both are at rest. */
export async function race(contender: Contender, seed: number): Promise<Result> {
  const { url, items, counts, close } = await startServer(ROWS, seed);
  try {
    const client = await contender.open(url);
    if (items.some(({ id }) => client.shown(id) !== 0)) throw new Error('The rows did not load.');
    counts.requests = 0;
    const gaps: number[] = [];
    const editRow = async (id: number): Promise<void> => {
      client.edit(id, 1);
      for (let edit = 2; edit <= EDITS; edit++) {
        const start = performance.now();
        await sleep(BETWEEN_EDITS);
        gaps.push(performance.now() - start);
        client.edit(id, edit);
      }
    };
    const editing: Promise<void>[] = [];
    for (const { id } of items) {
      editing.push(editRow(id));
      await sleep(BETWEEN_ROWS);
    }
    await Promise.all(editing);
    for (let quiet = 0, looks = 0; quiet < 5; looks++) {
      if (looks > 3000) throw new Error(`${contender.name} never came to rest.`);
      await sleep(20);
      quiet = counts.open || client.isBusy() ? 0 : quiet + 1;
    }
    const differing = items.filter(({ id, edit }) => client.shown(id) !== edit).length;
    const lost = items.filter(({ edit }) => edit !== EDITS).length;
    client.close();
    return { differing, lost, requests: counts.requests, gaps };
  } finally {
    close();
  }
}
