// Runs the API and the dev server together. PORT and API_PORT choose their ports.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { describeListenError, host, readPort } from './ports.mjs';

const root = fileURLToPath(new URL('../..', import.meta.url));
const isWindows = process.platform === 'win32';
const children = [];

function fail(message) {
  console.error(message);
  process.exit(1);
}

async function freePort(variable) {
  try {
    const port = readPort(variable);
    const probe = createServer().listen(port, host);
    await once(probe, 'listening');
    await once(probe.close(), 'close');
    return port;
  } catch (error) {
    return fail(describeListenError(error, variable));
  }
}

function nxScript() {
  const require = createRequire(import.meta.url);
  return join(dirname(require.resolve('nx/package.json')), require('nx/package.json').bin.nx);
}

function run(name, args) {
  // In a process group of its own, so that whatever it starts can be stopped with it.
  const child = spawn(process.execPath, args, {
    cwd: root,
    detached: !isWindows,
    stdio: ['ignore', 'inherit', 'inherit'],
  });
  child.on('error', (error) => fail(`The ${name} could not start: ${error.message}`));
  child.on('exit', (code, signal) => fail(`The ${name} stopped (${signal ?? `code ${code}`}).`));
  children.push(child);
}

function stop({ pid }) {
  try {
    if (isWindows) spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
    else if (pid) process.kill(-pid, 'SIGTERM');
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

async function answers(url) {
  try {
    return (await fetch(url, { method: 'HEAD' })).ok;
  } catch {
    return false;
  }
}

const port = await freePort('PORT');
const apiPort = await freePort('API_PORT');
if (port === apiPort) fail(`PORT and API_PORT are both ${port}. Give each its own port.`);

process.on('exit', () => children.forEach(stop));
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(0));

run('API', ['--import', 'tsx', 'apps/showcase/server/main.ts']);
run('dev server', [nxScript(), 'run', 'showcase:serve', `--host=${host}`, `--port=${port}`]);

const url = `http://${host}:${port}/`;
for (const address of [`http://${host}:${apiPort}/api/control/network`, url]) {
  while (!(await answers(address))) await sleep(250);
}
console.log(`\nThe showcase is ready at ${url}\nPress Ctrl-C to stop.\n`);
