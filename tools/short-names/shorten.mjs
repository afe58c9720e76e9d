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
// Nor does it inline the constants of a module that has imports. Their lines stay, for the map.
const define = {};
const inlined = source
  .split(link)[0]
  .replace(/^const ([A-Z_]+) = (-?[\d_.e]+);$/gm, (_, name, value) => {
    define[name] = value.replaceAll('_', '');
    return '';
  });
// Given inline, the old map is carried over, so the new one still leads to the TypeScript.
const { code, map } = await transform(
  `${inlined}${link}data:application/json;base64,${sourceMap.toString('base64')}`,
  {
    mangleProps: new RegExp(`^(${names.join('|').replaceAll('$', '\\$')})$`),
    define,
    charset: 'utf8',
    sourcemap: 'external',
  },
);
await writeFile(file, `${code}${link}${basename(file)}.map\n`);
await writeFile(`${file}.map`, map);
