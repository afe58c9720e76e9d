import { ɵdescribe } from 'request-store/rx';
import type { PageRequest } from '../dialect';

/** No server's syntax gives these a meaning that reaches beyond one field. */
const TERM = /^(-?)([\p{L}\p{N}_$@][\p{L}\p{M}\p{N}_$@./-]*)$/u;

/** Reads `'-due,title'` or `['-due', 'title']`. Checked in production, as it often comes from a URL. */
export function readSort(sort: unknown): PageRequest['sort'] {
  const terms: unknown[] = typeof sort === 'string' ? sort.split(',') : [sort].flat();
  return terms
    .map((term) => (typeof term === 'string' ? term.trim() : term))
    .filter((term) => term != null && term !== '')
    .map((term) => {
      const [, sign, field] = (typeof term === 'string' && TERM.exec(term)) || [];
      if (field) return { field, direction: sign ? 'desc' : 'asc' };
      throw new TypeError(
        `restApi: "sort" must name fields, as in 'title' or '-due,title', but holds ${ɵdescribe(term)}. ` +
          `For any other order, use the server's own parameter. (request-store)`,
      );
    });
}
