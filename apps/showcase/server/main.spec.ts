import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { host } from '../ports.mjs';

it('exits on a busy port, and names the setting that chooses another', async () => {
  const holder = createServer().listen(0, host);
  onTestFinished(() => void holder.close());
  await once(holder, 'listening');
  const { port } = holder.address() as AddressInfo;

  const folder = mkdtempSync(join(tmpdir(), 'showcase-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));

  const main = fileURLToPath(new URL('main.ts', import.meta.url));
  const { status, stderr } = spawnSync(process.execPath, ['--import', 'tsx', main], {
    env: { ...process.env, API_PORT: String(port), SHOWCASE_DATA: folder },
    encoding: 'utf8',
    timeout: 50_000,
  });

  expect(status).toBe(1);
  expect(stderr).toContain(`Port ${port} is already in use`);
  expect(stderr).toContain('set API_PORT to a free port');
}, 60_000);
