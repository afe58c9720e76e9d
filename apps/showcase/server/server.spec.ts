import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { networkPresets } from '../contract/network';
import type { Product } from '../contract/product';
import { createServer } from './create-server';

const server = createServer({ conditions: networkPresets.Instant });
const draft = { name: 'Oak Ladder', category: 'Storage', priceCents: 4900, stock: 3 };
let origin: string;

async function call(method: string, path: string, body?: unknown, signal?: AbortSignal) {
  const response = await fetch(`${origin}/api/${path}`, {
    method,
    signal,
    headers: body === undefined ? {} : { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });
  const text = await response.text();
  return { status: response.status, body: text && JSON.parse(text) };
}

const get = async (path: string) => (await call('GET', path)).body;
const inFlight = async () => (await get('control/traffic')).inFlight;
const ids = (items: Product[]) => items.map(({ id }) => id);

beforeAll(async () => {
  origin = await server.listen({ host: '127.0.0.1', port: 0 });
});
beforeEach(() => call('POST', 'control/reset'));
afterAll(() => server.close());

describe('the product list', () => {
  it('pages through 10,000 products and names the next page until the last', async () => {
    const second = await get('products?page=2&pageSize=3');
    expect([ids(second.items), second.total]).toEqual([[4, 5, 6], 10_000]);
    expect(ids((await get(`products?pageSize=3&cursor=${second.next}`)).items)).toEqual([7, 8, 9]);
    expect(await get('products?page=100&pageSize=100')).not.toHaveProperty('next');
    expect((await get('products?page=101&pageSize=100')).items).toEqual([]);
  });

  it('sorts in either direction, breaking ties by id', async () => {
    const all: Product[] = (await get('products?pageSize=10000')).items;
    const first = (sign: number) => ids(all.toSorted((a, b) => sign * (a.stock - b.stock)));
    expect(ids((await get('products?sort=stock')).items)).toEqual(first(1).slice(0, 25));
    expect(ids((await get('products?sort=-stock')).items)).toEqual(first(-1).slice(0, 25));
  });

  it.each(['-id', 'name', '-stock', 'category'])(
    'follows cursors by %s to every product once',
    async (sort) => {
      const seen: number[] = [];
      for (let cursor = ''; ;) {
        const { items, next } = await get(`products?sort=${sort}&pageSize=1500${cursor}`);
        seen.push(...ids(items));
        if (!next) break;
        cursor = `&cursor=${next}`;
      }
      expect(seen).toEqual(ids((await get(`products?sort=${sort}&pageSize=10000`)).items));
    },
  );

  it('skips no product when rows before the cursor are deleted', async () => {
    const { next } = await get('products?pageSize=2');
    await call('DELETE', 'products/2');
    expect(ids((await get(`products?pageSize=2&cursor=${next}`)).items)).toEqual([3, 4]);
  });

  it('refuses a cursor from another sort', async () => {
    const { next } = await get('products');
    expect((await get(`products?sort=name&cursor=${next}`)).message).toContain('the sort that');
  });

  it('gives the products and details of the named ids that exist', async () => {
    await call('PATCH', 'products/7', { priceCents: 1 });
    expect(ids((await get('products?id=7&id=3&id=99999')).items)).toEqual([3, 7]);
    expect(await get('product-details?id=7&id=99999')).toMatchObject([
      { id: 7, categorySize: 1250, priceRank: 1 },
    ]);
  });

  it('filters by search and category together', async () => {
    expect((await get('products?search=DESK')).total).toBe(500);
    const { items, total } = await get('products?search=DESK&category=Lighting');
    expect(total).toBe(250);
    expect(items.filter(({ name }: Product) => !name.includes('Desk Lamp'))).toEqual([]);
  });

  it('treats quotes and wildcards in a search as text', async () => {
    await call('POST', 'products', { ...draft, name: "100% Cook's Apron" });
    for (const search of ['%', "'"]) {
      expect(ids((await get(`products?${new URLSearchParams({ search })}`)).items)).toEqual([
        10_001,
      ]);
    }
  });

  it.each([
    'page=0',
    'page=x',
    'pageSize=10001',
    'sort=weight',
    'category=Toys',
    'cursor=x',
    'cursor=e30',
  ])('refuses %s and names the parameter', async (query) => {
    const { status, body } = await call('GET', `products?${query}`);
    const [name] = query.split('=');
    expect(status).toBe(422);
    expect(body.errors[name]).toMatch(new RegExp(`^${name} must be`, 'i'));
  });
});

describe('writes', () => {
  it('raises the version with each write and keeps the other fields', async () => {
    const created = await call('POST', 'products', draft);
    expect(created).toEqual({ status: 201, body: { ...draft, notes: '', id: 10_001, version: 1 } });
    await call('PATCH', 'products/10001', { priceCents: 5 });
    await call('POST', 'products/10001/restock', { quantity: 10 });
    expect(await get('products/10001')).toEqual({
      ...created.body,
      priceCents: 5,
      stock: 13,
      version: 3,
    });
  });

  it('answers 404 for a deleted product and never reuses its id', async () => {
    expect((await call('DELETE', 'products/10000')).status).toBe(204);
    expect((await call('DELETE', 'products/10000')).status).toBe(404);
    expect((await call('PATCH', 'products/10000', { stock: 1 })).status).toBe(404);
    expect((await call('POST', 'products', draft)).body.id).toBe(10_001);
  });

  it('answers 422 with each wrong field and changes nothing', async () => {
    const before = await get('products/1');
    const { status, body } = await call('PATCH', 'products/1', { name: ' ', priceCents: 0 });
    expect(status).toBe(422);
    expect(body.errors).toEqual({
      name: 'Name must be text of 1 to 80 characters.',
      priceCents: 'Price must be between $0.01 and $100,000.',
    });
    expect(await get('products/1')).toEqual(before);
  });

  it.each([null, [], { version: 9 }, { stock: 1.5 }])('refuses the changes %j', async (body) => {
    expect((await call('PATCH', 'products/1', body)).status).toBe(422);
  });

  it("refuses another product's name in any case, but not a product's own", async () => {
    const name = (await get('products/1')).name.toUpperCase();
    expect((await call('POST', 'products', { ...draft, name })).status).toBe(422);
    expect((await call('PATCH', 'products/2', { name })).status).toBe(422);
    expect((await call('PATCH', 'products/1', { name })).status).toBe(200);
  });

  it('refuses a restock past the largest stock', async () => {
    await call('PATCH', 'products/1', { stock: 100_000 });
    expect((await call('POST', 'products/1/restock', { quantity: 1 })).status).toBe(422);
  });

  it('refuses a body over the size limit', async () => {
    const name = 'x'.repeat(70_000);
    expect((await call('POST', 'products', { ...draft, name })).status).toBe(413);
  });
});

describe('idempotency keys', () => {
  const post = (path: string, key: string, payload: object) =>
    server.inject({
      method: 'POST',
      url: `/api/${path}`,
      headers: { 'idempotency-key': key },
      payload,
    });

  it('answers a repeat as before, and refuses the key for another request', async () => {
    const first = await post('products', 'a', draft);
    const repeat = await post('products', 'a', draft);
    expect([repeat.statusCode, repeat.json()]).toEqual([201, first.json()]);
    expect((await post('products', 'a', { ...draft, name: 'Other' })).statusCode).toBe(422);
    expect((await get('products')).total).toBe(10_001);
  });

  it('leaves the key of a refused write free', async () => {
    expect((await post('products/1/restock', 'b', { quantity: 0 })).statusCode).toBe(422);
    expect((await post('products/1/restock', 'b', { quantity: 1 })).statusCode).toBe(200);
  });
});

describe('the bulk endpoints', () => {
  it('give each item its own result', async () => {
    const { body } = await call('POST', 'products/bulk-update', [
      { id: 1, changes: { stock: -1 } },
      { id: 0, changes: { stock: 1 } },
      { id: 2, changes: { stock: 1 } },
    ]);
    expect(body).toMatchObject([
      { id: 1, status: 422 },
      { id: 0, status: 404 },
      { id: 2, product: { stock: 1 } },
    ]);
  });

  it('refuse too many items, and apply none', async () => {
    const items = Array.from({ length: 251 }, (_, index) => ({ id: index + 1 }));
    expect((await call('POST', 'products/bulk-delete', items)).body.message).toContain(
      'at most 250',
    );
    expect((await get('products')).total).toBe(10_000);
  });
});

describe('the simulated network', () => {
  it('answers 429 with Retry-After beyond the rate limit', async () => {
    await call('PATCH', 'control/network', { rateLimit: 2 });
    const answers = await Promise.all([1, 2, 3].map((id) => server.inject(`/api/products/${id}`)));
    expect(answers.map(({ statusCode }) => statusCode)).toEqual([200, 200, 429]);
    expect(answers[2].headers['retry-after']).toBe('1');
  });

  it('fails a write without applying it', async () => {
    await call('PATCH', 'control/network', { failureRate: 1 });
    expect((await call('PATCH', 'products/1', { stock: 7 })).status).toBe(503);
    await call('PATCH', 'control/network', { failureRate: 0 });
    expect((await get('products/1')).version).toBe(1);
  });

  it('applies a write whose answer it loses', async () => {
    await call('PATCH', 'control/network', { lostRate: 1 });
    const client = new AbortController();
    const write = call('PATCH', 'products/1', { stock: 7 }, client.signal).catch((error) => error);
    await expect.poll(() => get('products/1')).toMatchObject({ stock: 7, version: 2 });
    expect(await inFlight()).toBe(0);
    client.abort();
    expect(await write).toMatchObject({ name: 'AbortError' });
  });

  it('finishes a write that the client aborted', async () => {
    await call('POST', 'control/hold');
    const client = new AbortController();
    const write = call('PATCH', 'products/1', { stock: 7 }, client.signal);
    await expect.poll(inFlight).toBe(1);
    client.abort();
    await expect(write).rejects.toMatchObject({ name: 'AbortError' });
    expect(await inFlight()).toBe(1);
    await call('POST', 'control/release');
    await expect.poll(() => get('products/1')).toMatchObject({ stock: 7, version: 2 });
    expect(await inFlight()).toBe(0);
  });

  it('counts requests by route, and the most in flight at once', async () => {
    await call('POST', 'control/hold');
    const requests = [get('products/1'), get('products/2'), call('DELETE', 'products/3')];
    await expect.poll(inFlight).toBe(3);
    await call('POST', 'control/release');
    await Promise.all(requests);
    expect(await get('control/traffic')).toEqual({
      inFlight: 0,
      peakInFlight: 3,
      received: { 'GET /api/products/:id': 2, 'DELETE /api/products/:id': 1 },
      answered: { 200: 2, 204: 1 },
    });
  });

  it('keeps a write from before a reset away from the fresh data', async () => {
    await call('POST', 'control/hold');
    const write = call('DELETE', 'products/1');
    await expect.poll(inFlight).toBe(1);
    await call('POST', 'control/reset');
    expect((await write).status).toBe(503);
    expect((await get('products')).total).toBe(10_000);
  });

  it('refuses conditions out of range and keeps the old ones', async () => {
    const { body } = await call('PATCH', 'control/network', { delay: 5, failureRate: 2 });
    expect(body.message).toBe('failureRate must be a number from 0 to 1.');
    expect(await get('control/network')).toEqual(networkPresets.Instant);
  });
});
