import { gzipSync } from 'node:zlib';
import { bundle, root } from '../bundle';
import { exact, table } from '../figures';
import type { Measure } from './measure';

/** Not the target, but a guard against growth that fails CI. Lower it as the package shrinks. */
const GROWTH_CEILING = 23_000;

const features = 'withRequestEntities, withListRequest, withEntityRequests';

export const size: Measure = async ({ directory }) => {
  const code = await bundle(directory, {
    stdin: { contents: `export { ${features} } from 'request-store';`, resolveDir: root },
    external: ['@angular/*', '@ngrx/*', 'rxjs'],
    minify: true,
  });
  const value = gzipSync(code, { level: 9 }).length;
  return {
    table: table(
      ['Bytes', 'Minified', 'Gzipped'],
      [['The three store features', exact(code.length), exact(value)]],
    ),
    targets: [
      {
        name: 'Gzipped bytes of the three features',
        value,
        format: exact,
        must: { atMost: 10_000 },
        aim: { atMost: 7000 },
      },
      {
        name: 'The same, against the growth ceiling that CI enforces',
        value,
        format: exact,
        must: { atMost: GROWTH_CEILING },
        isEnforced: true,
      },
    ],
  };
};
