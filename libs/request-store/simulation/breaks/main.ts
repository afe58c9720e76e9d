import '@angular/compiler';
import { enableProdMode } from '@angular/core';
import type { FamilyName } from '../simulate';
import { BREAKS } from './breaks';
import { buildSimulation } from './build';

const SEED = 1;
/** How many schedules a break may survive. */
const BOUND = 3000;

function fail(message: string): void {
  console.error(message);
  process.exitCode = 1;
}

const [only] = process.argv.slice(2);
const chosen = BREAKS.filter(({ family }) => family === (only ?? family));
if (!chosen.length)
  fail(`No break belongs to a family "${only}". Name one such as typing, or none.`);

enableProdMode();
const needed = new Map<FamilyName, number>();
for (const fault of chosen) {
  const { name, family } = fault;
  const simulate = await buildSimulation(fault);
  const { failure, runs } = await simulate(family, BOUND, SEED, { shrinks: false });
  if (!failure) {
    fail(`${name}: NOT caught in ${BOUND} schedules.`);
    continue;
  }
  needed.set(family, Math.max(runs, needed.get(family) ?? 0));
  console.log(`${name}: caught by schedule ${runs} (${/Guarantee \d+/.exec(failure) ?? 'error'}).`);
}

// A schedule that fails anyway has caught nothing.
const simulate = await buildSimulation();
for (const [family, count] of needed) {
  const { failure } = await simulate(family, count, SEED, { shrinks: false });
  if (failure) fail(`The simulation fails with no break.\n${failure}`);
}
if (!process.exitCode) console.log(`All ${chosen.length} breaks were caught.`);
