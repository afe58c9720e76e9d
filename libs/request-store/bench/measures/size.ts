import { gzipSync } from 'node:zlib';
import { bundle, root } from '../bundle';
import { exact, table } from '../figures';
import type { Measure } from './measure';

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
    figures: [
      {
        name: 'Gzipped bytes of the three features',
        value,
        format: exact,
        must: { atMost: 20_000 },
        aim: { atMost: 15_000 },
        limit: { atMost: 36_000 },
      },
    ],
  };
};
