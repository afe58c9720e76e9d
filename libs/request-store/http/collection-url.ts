import type { Dialect } from './dialect';

export interface CollectionUrl {
  readonly path: string;
  /** The query string with its `?`, or empty. */
  readonly search: string;
  /** The path's last segment. */
  readonly name: string;
  readonly rowUrl: (id: unknown) => string;
}

/** Splits a collection's URL, so that its rows' URLs keep its query string and trailing slash. */
export function collectionUrl(url: string, dialect: Dialect | undefined): CollectionUrl {
  const [path] = url.split('?', 1);
  const search = url.slice(path.length);
  return {
    path,
    search,
    name: path.split('/').filter(Boolean).pop() ?? '',
    rowUrl: (id) => {
      checkId(id);
      if (!dialect?.rowUrl) {
        const segment = encodeURIComponent(id);
        return path.endsWith('/') ? `${path}${segment}/${search}` : `${path}/${segment}${search}`;
      }
      const row = dialect.rowUrl(path, id);
      // To some servers, a write without its id is a write to every row.
      if (typeof row !== 'string' || row === dialect.rowUrl(path, `${id}1`)) {
        throw new TypeError(
          `restApi: the dialect's "rowUrl" must give a URL that holds the id, but gave ${String(row)}. (request-store)`,
        );
      }
      return row + (row.includes('?') ? search.replace('?', '&') : search);
    },
  };
}

function checkId(id: unknown): asserts id is string | number {
  if (typeof id !== 'string' && !Number.isFinite(id)) {
    throw new TypeError(
      `restApi: an id must be a string or a finite number, but is ${String(id)}. Pass { id }. (request-store)`,
    );
  }
  if (typeof id === 'number' && Math.abs(id) > Number.MAX_SAFE_INTEGER) {
    throw new TypeError(
      `restApi: the id ${id} is too large for a JavaScript number, so it may have been rounded to ` +
        `another row's. Have the server send its ids as strings. (request-store)`,
    );
  }
  // Browsers resolve dot segments even when percent-encoded, so no spelling of these is safe.
  if (id === '' || id === '.' || id === '..') {
    throw new TypeError(
      `restApi: the id "${id}" cannot be part of a path: it would address the collection or its ` +
        `parent. Write a request that sends such ids in the query string or the body. (request-store)`,
    );
  }
}
