import { ESLint } from 'eslint';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';

const eslint = new ESLint();
const RULE = 'local/no-import-circles';

const circlesOf = ([{ messages }]: ESLint.LintResult[]) =>
  messages
    .filter(({ ruleId, fatal }) => fatal || ruleId === RULE)
    .map(({ message }) => /circle: (.*)\. Move/.exec(message)?.[1] ?? message);

/** The circles that the workspace's rule finds from `a.ts`, among these files. */
async function circlesIn(files: Record<string, string>) {
  const cwd = mkdtempSync(join(tmpdir(), 'circles-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  const { plugins, languageOptions } = await eslint.calculateConfigForFile(
    'libs/request-store/rx/a.ts',
  );
  const alone = new ESLint({
    cwd,
    overrideConfigFile: true,
    overrideConfig: {
      files: ['**/*.ts'],
      plugins: { local: plugins.local },
      languageOptions: { parser: languageOptions.parser },
      rules: { [RULE]: 'error' },
    },
  });
  return circlesOf(await alone.lintFiles('a.ts'));
}

describe('no-import-circles', () => {
  // Loading the ESLint plugins takes seconds on a busy machine.
  beforeAll(() => eslint.calculateConfigForFile('index.ts'), 120_000);

  it('refuses a circle of values, and shows its way', async () => {
    const circles = await circlesIn({
      'a.ts': `import { c } from './b';`,
      'b/index.ts': `export { c } from '../c';`,
      'c.ts': `import { a } from './a';`,
    });

    expect(circles).toEqual(['a.ts → b/index.ts → c.ts → a.ts']);
  });

  it.each([
    `import type { A } from './a';`,
    `import { type A } from './a';`,
    `export type { A } from './a';`,
    `export type * from './a';`,
    `export type B = import('./a').A;`,
  ])('refuses a circle of types closed by %s', async (text) => {
    const circles = await circlesIn({ 'a.ts': `import type { B } from './b';`, 'b.ts': text });

    expect(circles).toEqual(['a.ts → b.ts → a.ts']);
  });

  it('allows two ways to one file', async () => {
    const circles = await circlesIn({
      'a.ts': `import './b'; import './c'; import './d.json'; import 'rxjs';`,
      'd.json': '{}',
      'b.ts': `import './c';`,
      'c.ts': `// import './a';`,
    });

    expect(circles).toEqual([]);
  });

  it('blames no file that only leads into a circle', async () => {
    const circles = await circlesIn({
      'a.ts': `import './b';`,
      'b.ts': `import './c';`,
      'c.ts': `import './b';`,
    });

    expect(circles).toEqual([]);
  });

  it('follows the package name of an entry point in the library', async () => {
    const results = await eslint.lintText(`import 'request-store/rx';`, {
      filePath: 'libs/request-store/rx/poll.ts',
    });

    expect(circlesOf(results)).toEqual(['poll.ts → index.ts → poll.ts']);
  });
});
