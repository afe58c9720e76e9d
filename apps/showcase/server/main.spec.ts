import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { host } from '../ports.mjs';

it('exits on a busy port, and names the setting that chooses another', async () => {
  const holder = createServer().listen(0, host);
  onTestFinished(() => void holder.close());
  await once(holder, 'listening');
  const { port } = holder.address() as AddressInfo;

  const main = fileURLToPath(new URL('main.ts', import.meta.url));
  const { status, stderr } = spawnSync(process.execPath, ['--import', 'tsx', main], {
    env: { ...process.env, API_PORT: String(port) },
    encoding: 'utf8',
    timeout: 50_000,
  });

  expect(status).toBe(1);
  expect(stderr).toContain(`Port ${port} is already in use`);
  expect(stderr).toContain('set API_PORT to a free port');
}, 60_000);
