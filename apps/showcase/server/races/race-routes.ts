import type { FastifyInstance } from 'fastify';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import {
  burst,
  firstDelay,
  otherDelay,
  type RaceLog,
  type RaceRow,
  strategies,
} from '../../contract/race';
import { validate } from '../api-error';
import { RecentRecords, recordParams } from '../recent-records';

const rowParams = recordParams.extend({
  row: z.enum(strategies, `A row is one of ${strategies.join(', ')}.`),
});
const changesSchema = z.strictObject({ name: z.string('A name is text.').max(40) });

interface Race {
  id: string;
  log: RaceLog;
  /** Settles once every write that has arrived is applied. */
  applied: Promise<unknown>;
}

/** The delays are fixed, so that later edits overtake the first one in every race. */
export function raceRoutes(app: FastifyInstance): void {
  const races = new RecentRecords<Race>();

  app.patch('/api/races/:id/:row', async ({ params, body }): Promise<RaceRow> => {
    const { id, row } = validate(rowParams, params);
    const { name } = validate(changesSchema, body);
    const race = races.find(id) ?? races.save({ id, log: {}, applied: Promise.resolve() });
    // As on any server, the write goes ahead even if its client hangs up meanwhile.
    const write = sleep(name === burst[0] ? firstDelay : otherDelay).then(() =>
      (race.log[row] ??= []).push(name),
    );
    race.applied = race.applied.then(() => write);
    await write;
    return { id: row, name };
  });

  app.get('/api/races/:id', async ({ params }, reply): Promise<RaceLog> => {
    const race = races.find(validate(recordParams, params).id);
    await race?.applied;
    reply.header('cache-control', 'no-store');
    return race?.log ?? {};
  });
}
