import angular from '@analogjs/vite-plugin-angular';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { TestProjectInlineConfiguration } from 'vitest/config';

const library = 'libs/request-store';
const showcase = 'apps/showcase';
const zoneSpecs = '**/*.zone.spec.ts';

function fromRoot(path: string): string {
  return fileURLToPath(new URL(path, import.meta.url));
}

const paths: Record<string, [string]> = JSON.parse(
  readFileSync(fromRoot('tsconfig.base.json'), 'utf8'),
).compilerOptions.paths;

export const alias = Object.entries(paths).map(([name, [file]]) => ({
  find: new RegExp(`^${name}$`),
  replacement: fromRoot(file),
}));

type TestOptions = TestProjectInlineConfiguration['test'];

function nodeProject(test: TestOptions): TestProjectInlineConfiguration {
  return { resolve: { alias }, test: { environment: 'node', ...test } };
}

function angularProject(tsconfig: string, test: TestOptions): TestProjectInlineConfiguration {
  return {
    plugins: [angular({ tsconfig: fromRoot(tsconfig) })],
    resolve: { alias },
    test: {
      environment: 'jsdom',
      // Analog's default, a VM pool, gives Node's own errors and arrays foreign prototypes.
      pool: 'forks',
      setupFiles: [`${library}/test-setup.ts`],
      ...test,
    },
  };
}

export default [
  nodeProject({ name: 'rx', include: [`${library}/rx/**/*.spec.ts`], exclude: [zoneSpecs] }),
  angularProject(`${library}/tsconfig.spec.json`, {
    name: 'library',
    include: [`${library}/**/*.spec.ts`],
    exclude: [`${library}/{backends,rx,schematics}/**`, zoneSpecs],
    // For the tests that count live objects. A function that V8 is compiling in the background
    // keeps its closure alive.
    execArgv: ['--expose-gc', '--no-concurrent-recompilation'],
  }),
  angularProject('tsconfig.zone-spec.json', {
    name: 'zone',
    include: [`{libs,apps}/${zoneSpecs}`],
    setupFiles: [`${library}/test-setup.zone.ts`],
  }),
  nodeProject({
    name: 'types',
    include: [],
    typecheck: {
      enabled: true,
      only: true,
      include: ['libs/**/*.test-d.ts'],
      tsconfig: `${library}/tsconfig.type-tests.json`,
    },
  }),
  angularProject('tsconfig.showcase-spec.json', {
    name: 'showcase',
    include: [`${showcase}/src/**/*.spec.ts`],
    exclude: [zoneSpecs],
  }),
  nodeProject({ name: 'schematics', include: [`${library}/schematics/**/*.spec.ts`] }),
  nodeProject({ name: 'server', include: [`${showcase}/server/**/*.spec.ts`] }),
  nodeProject({ name: 'tools', include: ['tools/**/*.spec.ts'] }),
];
