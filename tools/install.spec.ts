import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';

const script = fileURLToPath(new URL('install.mjs', import.meta.url));
const rxjs = { 'node_modules/rxjs': { version: '7.8.2', integrity: 'a' } };

/** Runs the script in an empty project, with an `npm` that only prints its arguments. */
function install(locked: object, installed?: object, npmStatus = 0) {
  const cwd = mkdtempSync(join(tmpdir(), 'install-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  writeFileSync(join(cwd, 'npm'), `#!/bin/sh\necho "ran $*"\nexit ${npmStatus}\n`, { mode: 0o755 });
  writeFileSync(
    join(cwd, 'package-lock.json'),
    JSON.stringify({ packages: { '': {}, ...locked } }),
  );
  if (installed) {
    mkdirSync(join(cwd, 'node_modules'));
    writeFileSync(
      join(cwd, 'node_modules/.package-lock.json'),
      JSON.stringify({ packages: installed }),
    );
  }
  return spawnSync(process.execPath, [script], { cwd, env: { PATH: cwd }, encoding: 'utf8' });
}

describe.skipIf(process.platform === 'win32')('install', () => {
  it.each([
    ['node_modules is missing', rxjs, undefined],
    ['a package was added', { ...rxjs, 'node_modules/zod': { version: '4.0.0' } }, rxjs],
    ['a version changed', { 'node_modules/rxjs': { version: '7.9.0', integrity: 'b' } }, rxjs],
  ])('runs npm ci when %s', (_, locked, installed) => {
    expect(install(locked, installed).stdout).toContain('ran ci');
  });

  it('does nothing when only optional packages are absent', () => {
    const locked = { ...rxjs, 'node_modules/fsevents': { version: '2.0.0', optional: true } };
    expect(install(locked, rxjs)).toMatchObject({ status: 0, stdout: '' });
  });

  it('fails when npm fails', () => {
    expect(install(rxjs, undefined, 3).status).toBe(3);
  });
});
