import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';

const path = fileURLToPath(new URL('../../../docs/performance.md', import.meta.url));

/** Replaces what stands between `<!-- bench:name -->` and `<!-- /bench:name -->` for each block. */
export async function rewritePage(blocks: Record<string, string>): Promise<void> {
  let page = readFileSync(path, 'utf8');
  for (const [name, text] of Object.entries(blocks)) {
    const [open, close] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
    const [start, end] = [page.indexOf(open), page.indexOf(close)];
    if (start < 0 || end < start) throw new Error(`Add the lines ${open} and ${close} to ${path}.`);
    page = `${page.slice(0, start)}${open}\n\n${text}\n\n${page.slice(end)}`;
  }
  writeFileSync(path, await format(page, { ...(await resolveConfig(path)), filepath: path }));
}
