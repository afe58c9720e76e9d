import type { Dialect } from '../dialect';
import { countOf, fieldsOf, isJsonObject, type Json } from '../json';
import { signedSort } from './conventions';

const MEDIA_TYPE = 'application/vnd.api+json';

/**
 * JSON:API. An entity is a resource's `id`, its attributes, and its `relationships` if it has any.
 * The type that is sent is the last segment of the collection's path.
 */
export const jsonApi: Dialect & Required<Pick<Dialect, 'writeRow'>> = {
  // The specification leaves paging open, and strict servers refuse a spelling that is not theirs.
  params: ({ page, size, sort }) => ({
    'page[number]': size || page > 1 ? page : undefined,
    'page[size]': size,
    sort: signedSort(sort),
  }),
  otherParams: ({ offset, size, sort }) => ({
    'page[offset]': offset || undefined,
    'page[limit]': size,
    sort: signedSort(sort),
  }),
  readPage(body) {
    const { data, links, meta } = fieldsOf(body);
    if (!Array.isArray(data) || !data.every(isResource)) return undefined;
    const total = totalIn(fieldsOf(meta));
    const { next } = fieldsOf(links);
    const link = isJsonObject(next) ? next['href'] : next;
    const items = data.map(entityOf);
    if (typeof link === 'string') return { items, total, next: link };
    return { items, total, next: link === null || total === undefined ? null : undefined };
  },
  readRow(body) {
    const { data } = fieldsOf(body);
    return isResource(data) ? entityOf(data) : undefined;
  },
  writeRow(fields, { name, id }) {
    const { id: ownId, relationships, ...attributes } = fieldsOf(fields);
    const key = id ?? ownId;
    const identity = { type: name, ...(key != null && { id: String(key) }) };
    return { data: { ...identity, attributes, ...(!!relationships && { relationships }) } };
  },
  headers: ({ kind }) => ({
    Accept: MEDIA_TYPE,
    ...((kind === 'create' || kind === 'update') && { 'Content-Type': MEDIA_TYPE }),
  }),
};

function isResource(value: unknown): value is Json {
  const { type, id, ...rest } = fieldsOf(value);
  const isMember = (key: string): boolean =>
    /^(attributes|relationships|links|meta)$|[@:]/.test(key);
  // A plain row may have a "type" too.
  return (
    typeof type === 'string' &&
    id != null &&
    ('attributes' in rest || Object.keys(rest).every(isMember))
  );
}

function entityOf({ id, attributes, relationships }: Json): Json {
  const hasRelationships = Object.keys(fieldsOf(relationships)).length > 0;
  return { ...fieldsOf(attributes), id, ...(hasRelationships && { relationships }) };
}

/** The specification has no name for the total. Where there are both, "count" is the page's. */
function totalIn(meta: Json): number | undefined {
  const fields = Object.entries({
    ...meta,
    ...fieldsOf(meta['page']),
    ...fieldsOf(meta['pagination']),
  });
  const named = (name: RegExp): number | undefined =>
    countOf(fields.find(([key]) => name.test(key))?.[1]);
  return (
    named(/^(total[-_]?(count|records|items|resources)?|record[-_]?count)$/i) ?? named(/^count$/)
  );
}
