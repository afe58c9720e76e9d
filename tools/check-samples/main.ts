import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkSamples } from './check-samples';

const docs = readdirSync('docs', { recursive: true, encoding: 'utf8' });
const pages = ['README.md', ...docs.map((name) => join('docs', name))].filter((name) =>
  name.endsWith('.md'),
);
const errors = checkSamples(
  Object.fromEntries(pages.map((page) => [page, readFileSync(page, 'utf8')])),
);

errors.forEach((error) => console.error(error));
console.log(`Compiled the samples of ${pages.length} pages: ${errors.length} errors.`);
process.exitCode = errors.length ? 1 : 0;
