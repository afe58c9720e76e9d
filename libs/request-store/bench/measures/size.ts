import { gzipSync } from 'node:zlib';
import { bundle, root } from '../bundle';
import { exact, table } from '../figures';
import type { Measure } from './measure';

const features = `export { withRequestEntities, withListRequest, withEntityRequests } from 'request-store';`;

async function weigh(
  directory: string,
  contents: string,
): Promise<[minified: number, gzipped: number]> {
  const code = await bundle(directory, {
    stdin: { contents, resolveDir: root },
    external: ['@angular/*', '@ngrx/*', 'rxjs'],
    minify: true,
  });
  return [code.length, gzipSync(code, { level: 9 }).length];
}

export const size: Measure = async ({ directory }) => {
  const alone = await weigh(directory, features);
  const offline = await weigh(
    directory,
    `${features} export { withOutbox } from 'request-store/offline';`,
  );
  return {
    table: table(
      ['Bytes', 'Minified', 'Gzipped'],
      [
        ['The three store features', ...alone.map(exact)],
        ['With the outbox', ...offline.map(exact)],
      ],
    ),
    figures: [
      {
        name: 'Gzipped bytes of the three features',
        value: alone[1],
        format: exact,
        must: { atMost: 20_000 },
        aim: { atMost: 15_000 },
        limit: { atMost: 36_000 },
      },
      {
        name: 'Gzipped bytes that the outbox adds',
        value: offline[1] - alone[1],
        format: exact,
        must: { atMost: 8000 },
        aim: { atMost: 5000 },
        limit: { atMost: 11_500 },
      },
    ],
  };
};
