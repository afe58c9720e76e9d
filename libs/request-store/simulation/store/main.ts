import '@angular/compiler';
import { randomInt } from 'node:crypto';
import { parseArgs } from 'node:util';
import { enableProdMode } from '@angular/core';
import { simulate } from './simulate';

const { values } = parseArgs({
  options: {
    count: { type: 'string', default: '100000' },
    seed: { type: 'string', default: String(randomInt(2 ** 31)) },
    path: { type: 'string' },
  },
});
const [count, seed] = [Number(values.count), Number(values.seed)];
if (!Number.isSafeInteger(count) || count < 1 || !Number.isSafeInteger(seed)) {
  console.error(
    '--count needs a whole number above 0, and --seed a whole number, as in --count=5000 --seed=1.',
  );
  process.exit(2);
}

enableProdMode();
console.log(`Running ${count} schedules with seed ${seed}.`);
const start = performance.now();
const { tally, failure } = await simulate(count, seed, values.path);
if (failure) {
  console.error(failure);
  process.exitCode = 1;
} else {
  console.table(tally);
  console.log(
    `No guarantee was broken. It took ${Math.round((performance.now() - start) / 1000)} s.`,
  );
}
