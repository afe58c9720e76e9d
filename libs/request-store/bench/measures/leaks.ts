import { exact, rounded, table } from '../figures';
import type { Figure } from '../results';
import type { Measure } from './measure';

const COUNT = 100_000;
/** Half a pointer: anything that is kept for each row or job weighs more. */
const FLAT = 4;

const cases = [
  ['churn', 'row', '100,000 rows come, change and go'],
  ['unlisted', 'row', '100,000 rows arrive that no list wants'],
  ['drain', 'job', 'a scheduler drains 100,000 jobs'],
] as const;

export const leaks: Measure = async ({ run }) => {
  const rows: string[][] = [];
  const figures: Figure[] = [];
  for (const [trial, unit, name] of cases) {
    const results = await run(trial, [{ subject: 'store', rows: COUNT }], { warmUp: 0, rounds: 1 });
    const [[before], [after]] = [results('before', {}), results('after', {})];
    rows.push([`When ${name}`, exact(before / 1000), exact(after / 1000)]);
    figures.push({
      name: `Flat heap: bytes left a ${unit} after ${name}`,
      value: (after - before) / COUNT,
      format: rounded,
      must: { atMost: FLAT },
    });
  }
  return { table: table(['Heap, kB', 'Before', 'After'], rows), figures };
};
