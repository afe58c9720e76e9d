import '@angular/compiler';
import { randomInt } from 'node:crypto';
import { parseArgs } from 'node:util';
import { enableProdMode } from '@angular/core';
import { FAMILIES, type FamilyName, simulate } from './simulate';

const { values } = parseArgs({
  options: {
    count: { type: 'string', default: '100000' },
    seed: { type: 'string', default: String(randomInt(2 ** 31)) },
    family: { type: 'string' },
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

const known = Object.keys(FAMILIES) as FamilyName[];
const families = known.filter((name) => name === (values.family ?? name));
if (!families.length) {
  console.error(`--family needs one of: ${known.join(', ')}.`);
  process.exit(2);
}

enableProdMode();
for (const family of families) {
  console.log(`Running ${count} schedules of the family "${family}" with seed ${seed}.`);
  const start = performance.now();
  const { tally, failure } = await simulate(family, count, seed, { path: values.path });
  if (failure) {
    console.error(failure);
    process.exitCode = 1;
    break;
  }
  console.table(tally);
  console.log(
    `No guarantee was broken. It took ${Math.round((performance.now() - start) / 1000)} s.`,
  );
}
