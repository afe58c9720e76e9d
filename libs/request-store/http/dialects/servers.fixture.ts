// Models of how each kind of server pages, after its documentation.
import * as http from 'request-store/http';
import type { Reply, Server } from '../fake-http.fixture';

export interface Row {
  id: number | string;
}

interface Variant {
  readonly dialect: http.Dialect;
  readonly server: (rows: Row[]) => Server;
  readonly hasTotal?: false;
  /** Whether the cursor is opaque, without and with `pageSize`. */
  readonly opaque?: 'always' | 'unsized';
  readonly isUnpaged?: true;
}

const DEFAULT_SIZE = 4;
const LARGEST_SIZE = 6;

const capped = (size: string | null) => Math.min(Number(size ?? DEFAULT_SIZE), LARGEST_SIZE);

function cut(rows: Row[], offset: number, size: number) {
  const end = offset + size;
  return { items: rows.slice(offset, end), size, end, more: end < rows.length, total: rows.length };
}

function numbered(rows: Row[], number: string | number | null, size: number) {
  const page = Number(number ?? 1);
  return { ...cut(rows, (page - 1) * size, size), page, pages: Math.ceil(rows.length / size) };
}

/** Has the host that a server behind a proxy would name. */
function link(params: URLSearchParams, changes: Record<string, string | number>): string {
  const next = new URLSearchParams(params);
  for (const [name, value] of Object.entries(changes)) next.set(name, String(value));
  return `http://inner.test:8000/todos?${next}`;
}

const token = (offset: number) => btoa(`after ${offset}?`);
const offsetOf = (text: string | null) => (text ? parseInt(atob(text).slice(6)) : 0);
const resources = (rows: Row[]) => rows.map(({ id }) => ({ type: 'todos', id, attributes: {} }));
const refuseOthers = (params: URLSearchParams, ...known: string[]): Reply | undefined =>
  [...params.keys()].some((name) => name.startsWith('page[') && !known.includes(name))
    ? { status: 400 }
    : undefined;

const drfPages =
  (sizeName: string) =>
  (rows: Row[]): Server =>
  (q) => {
    const { items, more, page, total } = numbered(rows, q.get('page'), capped(q.get(sizeName)));
    if (page > 1 && !items.length) return { status: 404, body: { detail: 'Invalid page.' } };
    const next = more ? link(q, { page: page + 1 }) : null;
    return { body: { count: total, next, results: items } };
  };

const rails =
  (sizeName: string, totalName?: string) =>
  (rows: Row[]): Server =>
  (q) => {
    const { items, more, page, total } = numbered(rows, q.get('page'), capped(q.get(sizeName)));
    const links = [
      page > 1 && `<${link(q, { page: 1 })}>; rel="first"`,
      more && `<${link(q, { page: page + 1 })}&x=a,b>; title="a, <b>"; rel=next`,
    ];
    const headers = { Link: links.filter(Boolean).join(', '), [totalName ?? 'X']: String(total) };
    return { body: items, headers };
  };

const spring =
  (reply: (page: ReturnType<typeof numbered>) => Reply) =>
  (rows: Row[]): Server =>
  (q) =>
    reply(numbered(rows, Number(q.get('page')) + 1, capped(q.get('size'))));

const springPage = ({ page, pages, total }: ReturnType<typeof numbered>) => ({
  number: page - 1,
  totalPages: pages,
  totalElements: total,
});

const laravelPages =
  (shape: (data: Row[], meta: object, next: string | null, total: number) => object) =>
  (rows: Row[]): Server =>
  (q) => {
    const at = numbered(rows, q.get('page'), capped(q.get('per_page')));
    const next = at.more ? `http://inner.test/todos?page=${at.page + 1}` : null;
    return { body: shape(at.items, { current_page: at.page, per_page: at.size }, next, at.total) };
  };

const jsonApiOffsets =
  (isStrict: boolean) =>
  (rows: Row[]): Server =>
  (q) => {
    const size = Number(q.get('page[limit]') ?? (isStrict ? DEFAULT_SIZE : 1000));
    const { items, more, end, total } = cut(rows, Number(q.get('page[offset]')), size);
    const links = more ? { next: link(q, { 'page[offset]': end }) } : {};
    const refusal = isStrict ? refuseOthers(q, 'page[offset]', 'page[limit]') : undefined;
    return refusal ?? { body: { data: resources(items), links, meta: { count: total } } };
  };

/** The link covers only what was asked for. */
const odataPages =
  (prefix: string, isOpaque: boolean) =>
  (rows: Row[]): Server =>
  (q) => {
    const top = Number(q.get('$top') ?? Infinity);
    const offset = offsetOf(q.get('$skiptoken')) + Number(q.get('$skip'));
    const { items, more, end, total } = cut(rows, offset, Math.min(top, DEFAULT_SIZE));
    const rest = new URLSearchParams(isOpaque ? { $skiptoken: token(end) } : { $skip: `${end}` });
    if (top < Infinity) rest.set('$top', String(top - items.length));
    const next = more && top > items.length ? `todos?$count=true&${rest}` : undefined;
    return { body: { [`${prefix}count`]: total, [`${prefix}nextLink`]: next, value: items } };
  };

const array = (rows: Row[]) => () => ({ body: rows });

export const variants: Record<string, Variant> = {
  'json-server 0.17': {
    dialect: http.jsonServer,
    server: (rows) => (q) => {
      if (!q.has('_page')) return { body: rows };
      const { items, total } = numbered(rows, q.get('_page'), Number(q.get('_limit')));
      return { body: items, headers: { 'X-Total-Count': String(total) } };
    },
  },
  'json-server 1': {
    dialect: http.jsonServer1,
    server: (rows) => (q) => {
      if (!q.has('_page')) return { body: rows };
      const size = Number(q.get('_per_page'));
      const pages = Math.max(1, Math.ceil(rows.length / size));
      const { items, more, page } = numbered(rows, Math.min(Number(q.get('_page')), pages), size);
      return { body: { data: items, items: rows.length, pages, next: more ? page + 1 : null } };
    },
  },
  Feathers: {
    dialect: http.feathers,
    server: (rows) => (q) => {
      const { items, total, size } = cut(rows, Number(q.get('$skip')), capped(q.get('$limit')));
      return { body: { total, limit: size, skip: Number(q.get('$skip')), data: items } };
    },
  },
  'Feathers without paginate': {
    dialect: http.feathers,
    hasTotal: false,
    server: (rows) => (q) => ({
      body: cut(rows, Number(q.get('$skip')), Number(q.get('$limit') ?? Infinity)).items,
    }),
  },
  'DRF pages': { dialect: http.djangoRest, server: drfPages('page_size') },
  'DRF pages of a fixed size': { dialect: http.djangoRest, server: drfPages('none') },
  'DRF offsets': {
    dialect: http.djangoRest,
    server: (rows) => (q) => {
      const at = cut(rows, Number(q.get('offset')), capped(q.get('limit')));
      const next = at.more ? link(q, { limit: at.size, offset: at.end }) : null;
      return { body: { count: at.total, next, results: at.items } };
    },
  },
  'DRF cursors': {
    dialect: http.djangoRest,
    hasTotal: false,
    opaque: 'always',
    server: (rows) => (q) => {
      const at = cut(rows, offsetOf(q.get('cursor')), capped(q.get('page_size')));
      const next = at.more ? link(q, { cursor: token(at.end) }) : null;
      return { body: { next, results: at.items } };
    },
  },
  'DRF unpaged': { dialect: http.djangoRest, server: array, isUnpaged: true },
  'Laravel paginate': {
    dialect: http.laravel,
    server: laravelPages((data, meta, next, total) => ({
      ...meta,
      data,
      total,
      links: [],
      next_page_url: next,
    })),
  },
  'Laravel simplePaginate': {
    dialect: http.laravel,
    hasTotal: false,
    server: laravelPages((data, meta, next) => ({ ...meta, data, next_page_url: next })),
  },
  'Laravel Resources': {
    dialect: http.laravel,
    server: laravelPages((data, meta, next, total) => ({
      data,
      links: { next },
      meta: { ...meta, total },
    })),
  },
  'Laravel cursorPaginate': {
    dialect: http.laravel,
    hasTotal: false,
    opaque: 'always',
    server: (rows) => (q) => {
      const at = cut(rows, offsetOf(q.get('cursor')), capped(q.get('per_page')));
      const cursor = at.more ? token(at.end) : null;
      const url = cursor && `/todos?cursor=${cursor}`;
      return { body: { data: at.items, per_page: 4, next_cursor: cursor, next_page_url: url } };
    },
  },
  'Laravel unpaged Resources': {
    dialect: http.laravel,
    isUnpaged: true,
    server: (rows) => () => ({ body: { data: rows } }),
  },
  'api-pagination': { dialect: http.linkHeader, server: rails('per_page', 'Total') },
  Pagy: { dialect: http.linkHeader, server: rails('limit', 'Total-Count') },
  'links alone': { dialect: http.linkHeader, server: rails('per_page'), hasTotal: false },
  'Spring PageImpl': {
    dialect: http.springData,
    server: spring((at) => ({ body: { ...springPage(at), content: at.items, last: !at.more } })),
  },
  'Spring Slice': {
    dialect: http.springData,
    hasTotal: false,
    server: spring((at) => ({ body: { content: at.items, last: !at.more } })),
  },
  'Spring PagedModel': {
    dialect: http.springData,
    server: spring((at) => ({ body: { content: at.items, page: springPage(at) } })),
  },
  'Spring Data REST': {
    dialect: http.springData,
    server: spring((at) => {
      const todos = at.items.map(({ id }) => ({
        _links: { self: { href: `http://inner.test/todos/${id}{?projection}` } },
      }));
      const _links = at.more ? { next: { href: `/todos?page=${at.page}{&sort}` } } : {};
      return {
        body: { ...(todos.length && { _embedded: { todos } }), _links, page: springPage(at) },
      };
    }),
  },
  JHipster: {
    dialect: http.springData,
    server: spring((at) => ({ body: at.items, headers: { 'X-Total-Count': String(at.total) } })),
  },
  'JSON:API by number': {
    dialect: http.jsonApi,
    server: (rows) => (q) => {
      const at = numbered(rows, q.get('page[number]'), capped(q.get('page[size]')));
      const next = at.more ? { href: link(q, { 'page[number]': at.page + 1 }) } : null;
      const meta = { count: at.items.length, page: { total: at.total } };
      const body = { data: resources(at.items), links: { next }, meta };
      return refuseOthers(q, 'page[number]', 'page[size]') ?? { body };
    },
  },
  'JSON:API by offset, strict': { dialect: http.jsonApi, server: jsonApiOffsets(true) },
  'JSON:API by offset, lenient': { dialect: http.jsonApi, server: jsonApiOffsets(false) },
  OData: { dialect: http.odata, server: odataPages('@odata.', false) },
  'OData 4.01 with tokens': {
    dialect: http.odata,
    server: odataPages('@', true),
    opaque: 'unsized',
  },
  PostgREST: {
    dialect: http.postgrest,
    server: (rows) => (q, request) => {
      const offset = Number(q.get('offset'));
      const { items, total } = cut(rows, offset, capped(q.get('limit') ?? 'Infinity'));
      const count = request.headers.get('Prefer') === 'count=exact' ? total : '*';
      const range = items.length ? `${offset}-${offset + items.length - 1}` : '*';
      const status = offset > total ? 416 : items.length < total ? 206 : 200;
      return { status, body: items, headers: { 'Content-Range': `${range}/${count}` } };
    },
  },
};
