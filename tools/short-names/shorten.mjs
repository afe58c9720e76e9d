// An app's minifier cannot shorten the name of a member, since it cannot know who else uses it.
// So the build does that for the members in names.txt, which never leave the main entry point.
import { transform } from 'esbuild';
import { readFile, writeFile } from 'node:fs/promises';
import { basename } from 'node:path';

const [file] = process.argv.slice(2);
if (!file) throw new Error('Name the file: node shorten.mjs fesm2022/request-store.mjs');

const names = (await readFile(new URL('names.txt', import.meta.url), 'utf8')).match(/\S+/g);
const [source, sourceMap] = await Promise.all([readFile(file, 'utf8'), readFile(`${file}.map`)]);
const link = '//# sourceMappingURL=';
// Given inline, the old map is carried over, so the new one still leads to the TypeScript.
const { code, map } = await transform(
  `${source.split(link)[0]}${link}data:application/json;base64,${sourceMap.toString('base64')}`,
  {
    mangleProps: new RegExp(`^(${names.join('|').replaceAll('$', '\\$')})$`),
    charset: 'utf8',
    sourcemap: 'external',
  },
);
await writeFile(file, `${code}${link}${basename(file)}.map\n`);
await writeFile(`${file}.map`, map);
