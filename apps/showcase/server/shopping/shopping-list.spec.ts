import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Fastify, { type FastifyInstance } from 'fastify';
import { afterEach, beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { idempotencyHeader } from '../../contract/product';
import { type Item, shoppingUrl } from '../../contract/shopping';
import { ShoppingList } from './shopping-list';
import { shoppingRoutes } from './shopping-routes';

let folder: string;
let file: string;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'shopping-'));
  file = join(folder, 'shopping.json');
});
afterEach(() => rmSync(folder, { recursive: true }));

function start(): FastifyInstance {
  const app = Fastify();
  shoppingRoutes(app, new ShoppingList(folder));
  return app;
}

async function add(app: FastifyInstance, name: string): Promise<Item> {
  const headers = { [idempotencyHeader]: name };
  const payload = { name, quantity: 1, isBought: false };
  return (await app.inject({ method: 'POST', url: shoppingUrl, headers, payload })).json();
}

const write = (app: FastifyInstance, method: 'PATCH' | 'DELETE', id: number) =>
  app.inject({
    method,
    url: `${shoppingUrl}/${id}`,
    headers: { 'if-match': '"1"' },
    payload: { quantity: 2 },
  });

const list = async (app: FastifyInstance): Promise<Item[]> =>
  (await app.inject(shoppingUrl)).json();

it('has each write, with its version, after a restart', async () => {
  const app = start();
  for (const change of [
    () => add(app, 'Tea'),
    () => write(app, 'PATCH', 1),
    () => write(app, 'DELETE', 2),
  ]) {
    const before = await list(app);
    await change();
    expect(await list(start())).toEqual(await list(app));
    expect(await list(start())).not.toEqual(before);
  }
  expect(readdirSync(folder)).toEqual(['shopping.json']);
});

it('answers a repeated create after a restart as it did before', async () => {
  const tea = await add(start(), 'Tea');
  expect(await add(start(), 'Tea')).toEqual(tea);
  expect(await list(start())).toHaveLength(5);
});

it("does not reuse a removed item's id after a restart", async () => {
  const { id } = await add(start(), 'Tea');
  await write(start(), 'DELETE', id);
  expect((await add(start(), 'Rice')).id).toBe(id + 1);
});

it('does not reuse an id after its file was deleted', async () => {
  const { id } = await add(start(), 'Tea');
  rmSync(file);
  vi.setSystemTime(Date.now() + 1000);
  onTestFinished(() => void vi.useRealTimers());
  expect((await add(start(), 'Rice')).id).toBeGreaterThan(id);
});

it('fails a write that it cannot store, and keeps neither its item nor its key', async () => {
  const app = start();
  mkdirSync(file);
  expect(await add(app, 'Tea')).toMatchObject({ statusCode: 500 });
  expect(await list(app)).toHaveLength(4);
  expect(readdirSync(folder)).toEqual(['shopping.json']);

  rmSync(file, { recursive: true });
  const tea = await add(app, 'Tea');
  expect(await list(start())).toContainEqual(tea);
});

it.each(['utf8', 'utf16le'] as const)('reads a file saved as %s with a BOM', async (encoding) => {
  const item = await add(start(), 'Crème');
  writeFileSync(file, `\ufeff${readFileSync(file, 'utf8').replaceAll('\n', '\r\n')}`, encoding);
  expect(await list(start())).toContainEqual(item);
});

it.each<[string, (text: string) => string | Buffer, string]>([
  ['is empty', () => '', 'JSON'],
  ['is cut short', (text) => text.slice(0, 100), 'JSON'],
  ['is not UTF-8', (text) => Buffer.from(text, 'latin1'), 'utf-8'],
  ['has a wrong value', (text) => text.replace('false', '"no"'), 'items.0.isBought'],
  ['has an unknown field', (text) => text.replace('"name"', '"shop": 1, "name"'), 'shop'],
  ['has an id twice', (text) => text.replace('"id": 2', '"id": 1'), 'the same id'],
  ['would reuse an id', (text) => text.replace(/"lastId": \d+/, '"lastId": 2'), 'lastId'],
])('refuses a file that %s, says why, and leaves it alone', async (_, damage, cause) => {
  await add(start(), 'Crème');
  writeFileSync(file, damage(readFileSync(file, 'utf8')));
  const damaged = readFileSync(file);
  expect(start).toThrow(`Cannot read ${file}`);
  expect(start).toThrow(cause);
  expect(readFileSync(file)).toEqual(damaged);
});
