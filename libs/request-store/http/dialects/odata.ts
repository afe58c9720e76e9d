import type { Dialect } from '../dialect';
import { countOf, fieldsOf, isJsonObject } from '../json';
import { idFromText } from './conventions';

/** OData 4. A write of a row that has an `@odata.etag` sends it as `If-Match`. */
export const odata: Dialect = {
  params: ({ offset, size, sort }) => ({
    $count: true,
    $top: size,
    $skip: offset || undefined,
    $orderby: sort.map(({ field, direction }) => `${field} ${direction}`).join() || undefined,
  }),
  readPage(body) {
    const { value } = fieldsOf(body);
    if (!Array.isArray(value)) return undefined;
    // A filled $top has no link, so the lack of one is not the end.
    const link = annotation(body, 'nextLink');
    const next = typeof link === 'string' ? link : undefined;
    return { items: value, total: countOf(annotation(body, 'count')), next };
  },
  readRow(body) {
    if (!isJsonObject(body)) return body;
    const fields = Object.entries(body).filter(
      ([name]) => !/^@(odata\.)?(context|id|editLink)$/.test(name),
    );
    return Object.fromEntries(fields);
  },
  rowUrl(path, id) {
    const key = typeof id === 'string' ? `'${encodeURIComponent(id).replaceAll("'", "''")}'` : id;
    return `${path.replace(/\/$/, '')}(${key})`;
  },
  locationId(location) {
    const segment = decodeURIComponent(location.split(/[?#]/)[0].split('/').pop() ?? '');
    // OData 4.01 may give the key as a segment.
    if (!segment.includes('(')) return segment ? idFromText(segment) : undefined;
    const [, text, bare] = /^[^(]*\((?:\w+=)?(?:'(.*)'|([^,=]+))\)$/s.exec(segment) ?? [];
    return text?.replaceAll("''", "'") ?? (bare && idFromText(bare));
  },
  headers({ current }): Record<string, string> {
    const etag = annotation(current, 'etag');
    // Only an answer with the row brings the tag that the next write needs.
    return typeof etag === 'string' ? { 'If-Match': etag, Prefer: 'return=representation' } : {};
  },
};

/** OData 4.01 may leave out the prefix. */
function annotation(owner: unknown, name: string): unknown {
  return fieldsOf(owner)[`@odata.${name}`] ?? fieldsOf(owner)[`@${name}`];
}
