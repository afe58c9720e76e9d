// What a body that is not the row says about a write.
import type { EntityId } from '../rows/row-state';
import { isEmpty, isObject } from '../rows/values';
import { isId } from './payload';
import type { Reply } from './reply';

const BAD_WORD = /^\W*(0$|false|err|fail|invalid|denied|forbidden|unauthori|not.?found)/i;
const COUNT = /^(rows?_?)?(affected|count|matched|updated|changes|n)(_?(rows|count))?$/i;

/** A login page, or an app shell served in place of the API. */
export function isPage(body: unknown): boolean {
  return typeof body === 'string' && /^\s*<(!doctype|html)/i.test(body);
}

/** Whether it says that nothing was saved: `false`, a count of 0, markup, or only an error. */
export function saysUnsaved(body: unknown): boolean {
  if (typeof body === 'string') return /^\s*</.test(body) || BAD_WORD.test(body);
  // No row matched, or the count comes first, as from Sequelize.
  if (Array.isArray(body)) return !body[0];
  if (!isObject(body)) return !(Number(body) > 0);
  const { error, errors, success, status, statusCode = status, data } = body;
  const counts = Object.keys(body).filter((key) => COUNT.test(key));
  return (
    [success, body['ok'], body['isSuccess']].some((flag) => flag === false || flag === 0) ||
    (!!(error || errors) && !isEmpty(error || errors) && !success && isEmpty(data)) ||
    (statusCode !== 0 && BAD_WORD.test(String(statusCode))) ||
    Number(statusCode) >= 400 ||
    (counts.length > 0 && counts.every((key) => body[key] === 0 || body[key] === false))
  );
}

function lastSegment(url: string | null | undefined): string | undefined {
  return /([^/]+?)(\.json)?\/?$/.exec(url?.split(/[?#]/)[0] ?? '')?.[1];
}

/** The id of a created row, from a bare body or from `Location`. */
export function createdId({ body, head }: Reply): EntityId | undefined {
  // A 1 may be a count, and a word such as "Created" is no id.
  if (isId(body) && String(body) !== '1' && /^\S*\d\S*$/.test(String(body))) return body;
  const segment = head?.status === 201 ? lastSegment(head.headers.get('Location')) : undefined;
  if (!segment || segment === lastSegment(head?.url) || segment.includes('(')) return undefined;
  try {
    return decodeURIComponent(segment);
  } catch {
    return undefined;
  }
}
