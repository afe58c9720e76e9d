import { ESLint } from 'eslint';
import { beforeAll, describe, expect, it } from 'vitest';

const eslint = new ESLint();

async function isRefused(code: string, file = 'rx/a.ts') {
  const [{ messages, fatalErrorCount }] = await eslint.lintText(code, {
    filePath: `libs/request-store/${file}`,
  });
  expect(fatalErrorCount).toBe(0);
  return messages.some(({ ruleId }) => ruleId === 'no-restricted-syntax');
}

describe('the rule that errors name the library', () => {
  // Loading the ESLint plugins takes seconds on a busy machine.
  beforeAll(() => eslint.calculateConfigForFile('index.ts'), 120_000);

  it.each([
    'new Error()',
    'new Error(message)',
    'Error("No.")',
    'new TypeError("No.")',
    'new RangeError(`No. (request-store)${more}`)',
    'new Error("No. (request-store)" + more)',
    'new Error("No. (request-store)" + "More.")',
    'new DOMException("No.", "Name (request-store)")',
    'class A extends Error {}',
    'class A extends Error { constructor() { super("No."); } }',
  ])('refuses %s', async (code) => {
    expect(await isRefused(code)).toBe(true);
  });

  it.each([
    'new Error("No. (request-store)", { cause })',
    'new TypeError(`${problem} (request-store)`)',
    'new Error(`No ${thing}. ` + `Add one. (request-store)`)',
    'new DOMException("Late. (request-store)", "TimeoutError")',
    'class A extends Error { constructor() { super(`${a} (request-store)`); } }',
    'class A extends B { constructor() { super("b"); } }',
  ])('allows %s', async (code) => {
    expect(await isRefused(code)).toBe(false);
  });

  it.each(['src', 'http', 'forms', 'testing', 'devtools'])(
    'covers %s, but not its tests',
    async (folder) => {
      expect(await isRefused('new Error("No.")', `${folder}/a.ts`)).toBe(true);
      expect(await isRefused('new Error("No.")', `${folder}/a.spec.ts`)).toBe(false);
    },
  );
});
