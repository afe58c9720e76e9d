import { ESLint } from 'eslint';
import { beforeAll, describe, expect, it } from 'vitest';

const eslint = new ESLint();

async function isRefused(file: string, specifier: string) {
  const [{ messages }] = await eslint.lintText(`export * from '${specifier}';`, {
    filePath: `libs/request-store/${file}`,
  });
  return messages.some(({ ruleId }) => ruleId === 'no-restricted-imports');
}

describe('import rules', () => {
  // Loading the ESLint plugins takes seconds on a busy machine.
  beforeAll(() => eslint.calculateConfigForFile('index.ts'), 120_000);

  it.each([
    ['rx/a.ts', '@angular/core'],
    ['rx/a.ts', '../src/index'],
    ['http/a.ts', 'request-store'],
    ['http/a.ts', '../src/rows/table'],
    ['src/a.ts', '@angular/common/http'],
    ['src/list/a.ts', '../../rx/index'],
    ['src/list/a.ts', './a.fixture'],
    ['src/operations/a.ts', '../list/a'],
    ['src/rows/a.ts', '../operations/a'],
    ['src/calls/a.ts', '../bulk/a'],
    ['src/calls/a.ts', '../with-list-request'],
    ['src/answers/a.ts', '../calls/a'],
    ['src/answers/a.ts', '@angular/core'],
    ['src/bulk/a.ts', '../list/a'],
    ['src/list/a.ts', '../store/core'],
    ['src/rows/work-tree.ts', 'rxjs'],
    ['src/rows/transitions.ts', 'rxjs'],
    ['src/rows/row-state.ts', '@angular/core'],
    ['src/rows/values.ts', 'rxjs'],
    ['src/rows/values.ts', 'request-store/rx'],
    ['rx/by-value.ts', 'rxjs'],
  ])('keeps %s from importing %s', async (file, specifier) => {
    expect(await isRefused(file, specifier)).toBe(true);
  });

  it.each([
    ['rx/a.ts', 'rxjs'],
    ['http/a.ts', '@angular/common/http'],
    ['http/a.spec.ts', 'request-store'],
    ['src/list/a.ts', '../operations/a'],
    ['src/operations/a.ts', 'request-store/rx'],
    ['src/calls/a.ts', '../answers/a'],
    ['src/bulk/a.ts', '../calls/a'],
    ['src/store/a.ts', '../list/a'],
    ['src/rows/table.ts', 'rxjs'],
    ['src/rows/transitions.ts', './row-state'],
  ])('lets %s import %s', async (file, specifier) => {
    expect(await isRefused(file, specifier)).toBe(false);
  });
});
