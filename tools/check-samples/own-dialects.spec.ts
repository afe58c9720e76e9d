// @vitest-environment jsdom
import '../../libs/request-store/test-setup';
import { TestBed } from '@angular/core/testing';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Dialect, restApi } from 'request-store/http';
import { firstValueFrom } from 'rxjs';
import { afterAll, describe, expect, it } from 'vitest';
import { serve, type Server } from '../../libs/request-store/http/fake-http.fixture';
import { writeSamples } from './write-samples';

mkdirSync('tmp', { recursive: true });
const folder = mkdtempSync(resolve('tmp/dialects-'));
afterAll(() => rmSync(folder, { recursive: true }));

writeSamples('your-api', readFileSync('docs/your-api.md', 'utf8'), folder);
const printed = async (name: string): Promise<Dialect> =>
  (await import(/* @vite-ignore */ join(folder, 'src/app', `${name}.ts`)))[name];
const [abp, nest, strapi] = await Promise.all(['abp', 'nest', 'strapi'].map(printed));

interface Todo {
  id: number | string;
  title?: string;
  body?: string;
}

const rows = Array.from({ length: 15 }, (_, i) => ({ id: i + 1 }));
/** Each server gives 4 rows by default, and 5 at most. */
const sizeOf = (size: string | null) => Math.min(Number(size ?? 4), 5);
const pageOf = (page: string | null, size: string | null) =>
  rows.slice((Number(page) - 1) * sizeOf(size)).slice(0, sizeOf(size));
const open = (dialect: Dialect, pageSize?: number) =>
  TestBed.runInInjectionContext(() => restApi<Todo>('/todos', { dialect, pageSize }));

describe.each<[string, Dialect, string, Server]>([
  [
    'ABP',
    abp,
    'Sorting=due desc,title asc',
    (q) => {
      const items = rows
        .slice(Number(q.get('SkipCount')))
        .slice(0, sizeOf(q.get('MaxResultCount')));
      return { body: { items, totalCount: 15 } };
    },
  ],
  [
    'NestJS',
    nest,
    'sortBy=due:DESC&sortBy=title:ASC',
    (q) => ({ body: { data: pageOf(q.get('page'), q.get('limit')), meta: { totalItems: 15 } } }),
  ],
  [
    'Strapi',
    strapi,
    'sort=due:desc,title:asc',
    (q) => {
      const data = pageOf(q.get('pagination[page]'), q.get('pagination[pageSize]'));
      return { body: { data, meta: { pagination: { total: 15 } } } };
    },
  ],
])("the manual's dialect for %s", (_, dialect, order, server) => {
  it('sorts', () => {
    const sent = serve(server);
    open(dialect).list({ sort: '-due,title' }).subscribe();
    expect(decodeURIComponent(sent[0].urlWithParams)).toContain(order);
  });

  it.each([undefined, 3, 10])('goes from page 2 to the end with pageSize %s', async (pageSize) => {
    serve(server);
    const fetch = async (api: ReturnType<typeof open>, page: number, cursor?: unknown) =>
      (await firstValueFrom(api.list({}, { page, cursor }))) as { items: Todo[]; next?: number };
    const seen = [...(await fetch(open(dialect, pageSize), 1)).items];
    const api = open(dialect, pageSize);
    let cursor;
    do {
      const answer = await fetch(api, 2, cursor);
      expect(answer).toMatchObject({ total: 15 });
      expect(answer.items).not.toEqual([]);
      seen.push(...answer.items);
      cursor = answer.next;
    } while (cursor);
    expect(seen).toEqual(rows);
  });

  it('fails on another shape', async () => {
    serve(() => ({ body: { results: [] } }));
    await expect(firstValueFrom(open(dialect).list())).rejects.toThrow(/djangoRest/);
  });
});

it('puts the whole row to ABP', () => {
  const sent = serve(() => ({ body: { id: 1, title: 'a', body: 'text' } }));
  open(abp)
    .update({ id: 1, changes: { title: 'b' } }, { current: { id: 1, title: 'a' } })
    .subscribe();
  expect(sent[1]).toMatchObject({ method: 'PUT', body: { id: 1, title: 'b', body: 'text' } });
});

it('puts only the changes to Strapi, and unwraps its answer', async () => {
  const sent = serve(() => ({ body: { data: { id: 1, title: 'b' }, meta: {} } }));
  const update = open(strapi).update({ id: 'x7', changes: { title: 'b' } }, { current: { id: 1 } });
  expect(await firstValueFrom(update)).toEqual({ id: 1, title: 'b' });
  expect(sent.map(({ method, url, body }) => [method, url, body])).toEqual([
    ['PUT', '/todos/x7', { data: { title: 'b' } }],
  ]);
});
