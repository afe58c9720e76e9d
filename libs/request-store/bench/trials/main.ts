// The entry of a trial's process. It takes one sample for each message from the runner.
import { DOCUMENT, isDevMode, provideZonelessChangeDetection } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import assert from 'node:assert/strict';
import { inFlight, many, manyWaiting } from './at-once';
import { arrival, opening, unlisted } from './crowds';
import { churn, drain } from './leaks';
import { load, weight } from './load';
import {
  failuresAcrossRows,
  failuresOneByOne,
  failuresOnOneRow,
  offlineCounters,
  offlineSpell,
  queuedUpdates,
} from './queues';
import { readers } from './readers';
import type { Setting } from './trial';
import { update } from './update';
import { openLists, viewMove, viewStill } from './views';

const trials = {
  update,
  readers,
  viewMove,
  viewStill,
  openLists,
  arrival,
  opening,
  load,
  weight,
  inFlight,
  many,
  manyWaiting,
  queuedUpdates,
  failuresOneByOne,
  failuresAcrossRows,
  failuresOnOneRow,
  offlineSpell,
  offlineCounters,
  churn,
  unlisted,
  drain,
};

export type TrialName = keyof typeof trials;
export type Command = 'sample' | 'verify';

assert(!isDevMode(), 'Angular must be in production mode.');
const app = await createApplication({
  // Nothing is rendered, so nothing of a document is needed.
  providers: [provideZonelessChangeDetection(), { provide: DOCUMENT, useValue: {} }],
});
const [name, setting] = JSON.parse(process.argv[2]) as [TrialName, Setting];
const trial = await trials[name](setting, app);

process.on('disconnect', () => process.exit());
process.on('message', async (command: Command) => process.send?.((await trial[command]?.()) ?? {}));
process.send?.({});
