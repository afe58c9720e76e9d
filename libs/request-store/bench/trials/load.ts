import assert from 'node:assert/strict';
import { subjects } from '../subjects';
import { liveHeap } from './heap';
import { Server } from './server';
import type { CreateTrial } from './trial';

/** Times a load into a new store, and then a first read of every row. */
export const load: CreateTrial = ({ subject: key, rows }, app) => {
  const server = new Server(rows);
  return {
    async sample() {
      const subject = subjects[key](server, app);
      server.prepare();
      const start = performance.now();
      await subject.load();
      assert.equal(subject.count(), rows);
      const loaded = performance.now() - start;
      const entities = subject.entities();
      const read = performance.now() - start;
      server.assertEquals(entities);
      subject.destroy();
      return { loaded, read };
    },
  };
};

/** Weighs a loaded store, with its entities, before and after every row has been read. */
export const weight: CreateTrial = ({ subject: key, rows }, app) => {
  const server = new Server(rows);
  // A store that died during a later sample would be subtracted from that sample.
  const kept: unknown[] = [];
  return {
    async sample() {
      const subject = subjects[key](server, app);
      kept.push(subject);
      const empty = await liveHeap();
      await subject.load();
      assert.equal(subject.count(), rows);
      const idle = await liveHeap();
      server.assertEquals(subject.entities());
      return { idle: (idle - empty) / rows, read: ((await liveHeap()) - empty) / rows };
    },
  };
};
