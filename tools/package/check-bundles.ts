import type { BuildOptions } from 'esbuild';
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { bundle } from '../../libs/request-store/bench/bundle';
import { type EntryPoint, entryPointsOf, root } from './built-package';

/** What an app can take or leave, by entry point. None may bring another into the bundle. */
const features = {
  'request-store': [
    'withRequestEntities',
    'withListRequest',
    'withEntityRequests',
    'withRequestReset',
    'injectList',
    'injectView',
    'injectPoll',
  ],
  'request-store/http': ['restApi', 'trafficInterceptor', 'trackProgress'],
  'request-store/forms': ['injectRowForm'],
  'request-store/signal-forms': ['injectSignalForm'],
  'request-store/rx': ['statedSearch', 'statedStreamByKey'],
};

/** Code that has no export of its own, known by text that only it has. */
const marks = {
  'the list loader': 'loadMore',
  'bulk work': 'idempotencyKeys',
  'the reset': 'function followOwner(',
  'the outbox': 'function openSession(',
  'the view': 'createWatch(',
  "a list's where": 'function followWhere(',
};

/** Store features, and all the marked code that they may and must bring. */
const stores: [features: string, parts: (keyof typeof marks)[]][] = [
  ['withRequestEntities', []],
  ['withRequestEntities, withListRequest', ['the list loader']],
  ['withRequestEntities, withEntityRequests', ['bulk work']],
  ['withRequestEntities, withListRequest, withEntityRequests', ['the list loader', 'bulk work']],
  ['withRequestEntities, withRequestReset', ['the reset']],
  ['withRequestEntities, injectView', ['the view']],
  [
    'withRequestEntities, withListRequest, injectList',
    ['the list loader', 'the view', "a list's where"],
  ],
];

const dialects = [
  'djangoRest',
  'feathers',
  'jsonApi',
  'jsonServer',
  'jsonServer1',
  'laravel',
  'linkHeader',
  'odata',
  'postgrest',
  'springData',
];

const DEVELOPMENT_TEXT = 'there is no option';

/** The library's part of a production bundle, with its names kept. */
async function bundled(
  directory: string,
  contents: string,
  options?: BuildOptions,
): Promise<string> {
  const code = await bundle(directory, {
    stdin: { contents, resolveDir: root },
    external: ['@angular/*', '@ngrx/*', 'rxjs', 'tslib'],
    ...options,
  });
  return new TextDecoder()
    .decode(code)
    .replace(/^\/\/.*|^import [^;]*;|^export \{[^}]*\};/gm, '')
    .trim();
}

/**
 * `sideEffects: false` drops a file that is wholly unused, whatever it does on loading. So this
 * uses one added export of a copy: all else that stays would burden every user of the entry point.
 */
async function checkUnused(directory: string, entry: EntryPoint, scratch: string): Promise<void> {
  const copy = join(scratch, basename(entry.code));
  writeFileSync(copy, `${readFileSync(entry.code, 'utf8')}\nexport const probe = 1;\n`);
  const code = await bundled(directory, `export { probe } from ${JSON.stringify(copy)};`);
  assert(
    code === 'var probe = 1;',
    `${entry.specifier} leaves unused code behind. Move the calls, property reads and destructuring ` +
      `at the top level of its files into the functions that need them:\n${code}`,
  );
  console.log(`  ${entry.specifier}, unused: 0 bytes`);
}

async function checkParts(directory: string): Promise<void> {
  for (const [names, parts] of stores) {
    const code = await bundled(directory, `export { ${names} } from 'request-store';`);
    const found = Object.entries(marks).flatMap(([part, mark]) =>
      code.includes(mark) ? part : [],
    );
    const listed = found.join(' and ') || 'no optional part';
    assert.deepEqual(found, parts, `A bundle of ${names} holds ${listed}.`);
    console.log(`  ${names}: ${found.length ? 'only ' : ''}${listed}`);
  }
}

async function checkDialects(directory: string): Promise<void> {
  for (const used of [[], ...dialects.map((name) => [name])]) {
    const names = ['restApi', ...used].join(', ');
    const code = await bundled(directory, `export { ${names} } from 'request-store/http';`);
    const found = dialects.filter((name) => code.includes(` ${name} = {`));
    assert.deepEqual(found, used, `A bundle of ${names} holds: ${found.join(', ')}.`);
  }
  console.log('  restApi brings no dialect, and a dialect no other');
}

async function checkDevelopmentOnly(directory: string): Promise<void> {
  const contents = `export { withRequestEntities, withListRequest, withEntityRequests } from 'request-store';`;
  assert(
    (await bundled(directory, contents, { define: { ngDevMode: 'true' } })).includes(
      DEVELOPMENT_TEXT,
    ),
    `A development bundle lacks "${DEVELOPMENT_TEXT}". Look for the text of another check.`,
  );
  assert(
    !(await bundled(directory, contents)).includes(DEVELOPMENT_TEXT),
    `A production bundle holds "${DEVELOPMENT_TEXT}". Put that check under ngDevMode.`,
  );
  console.log('  the three features hold no development check in production');
}

export async function checkBundles(directory: string, scratch: string): Promise<void> {
  // The bundler runs Angular's linker on the files of a folder with this name.
  const copies = join(scratch, 'fesm2022');
  mkdirSync(copies);
  for (const entry of entryPointsOf(directory)) await checkUnused(directory, entry, copies);

  const all = Object.values(features).flat();
  for (const [specifier, names] of Object.entries(features)) {
    for (const name of names) {
      const code = await bundled(directory, `export { ${name} } from '${specifier}';`);
      const found = all.filter((other) => code.includes(`function ${other}(`));
      assert.deepEqual(found, [name], `A bundle of ${name} alone holds: ${found.join(', ')}.`);
      console.log(`  ${name} brings no other feature`);
    }
  }
  await checkParts(directory);
  await checkDialects(directory);
  await checkDevelopmentOnly(directory);
}
