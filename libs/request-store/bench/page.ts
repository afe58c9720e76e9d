import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { cellsOf, type Figure } from './results';

const path = fileURLToPath(new URL('../../../docs/performance.md', import.meta.url));

/** Rewrites the row of each figure, found by its name, and the line on where the command ran. */
export async function rewritePage(
  command: 'bench' | 'bench:browser' | 'bench:outbox' | 'bench:races',
  hardware: string,
  figures: readonly Figure[],
): Promise<void> {
  const lines = readFileSync(path, 'utf8').split('\n');
  function replace(start: string, rest: string): void {
    const index = lines.findIndex((line) => line.replace(/ +/g, ' ').startsWith(start));
    if (index < 0) throw new Error(`Add a line that starts with "${start}" to ${path}.`);
    lines[index] = `${start} ${rest}`;
  }
  replace(`- \`${command}\`:`, hardware);
  for (const [name, ...cells] of cellsOf(figures)) replace(`| ${name} |`, `${cells.join(' | ')} |`);
  const options = { ...(await resolveConfig(path)), filepath: path };
  writeFileSync(path, await format(lines.join('\n'), options));
}
