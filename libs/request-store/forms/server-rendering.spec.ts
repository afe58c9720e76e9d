import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';

it("puts each control's value in a server-rendered page", async () => {
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [
    '--import=tsx',
    'libs/request-store/forms/server-rendering.fixture.ts',
  ]);
  const page = new DOMParser().parseFromString(stdout, 'text/html');
  const controls = page.querySelectorAll<HTMLInputElement>('input, textarea, select');
  const shown = [...controls].map((one) => (one.type === 'checkbox' ? one.checked : one.value));
  expect([shown, stderr]).toEqual([['Milk', 'Milk', true, '2'], '']);
}, 60_000);
