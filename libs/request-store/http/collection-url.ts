interface CollectionUrl {
  readonly path: string;
  /** The query string with its `?`, or empty. */
  readonly search: string;
  readonly rowUrl: (id: unknown) => string;
}

/** Splits a collection's URL, so that its rows' URLs keep its query string and trailing slash. */
export function collectionUrl(url: string): CollectionUrl {
  const [path] = url.split('?', 1);
  const search = url.slice(path.length);
  return {
    path,
    search,
    rowUrl: (id) =>
      path.endsWith('/') ? `${path}${segment(id)}/${search}` : `${path}/${segment(id)}${search}`,
  };
}

function segment(id: unknown): string {
  if (typeof id !== 'string' && !Number.isFinite(id)) {
    throw new TypeError(
      `restApi: an id must be a string or a finite number, but is ${String(id)}. Pass { id }. (request-store)`,
    );
  }
  // Browsers resolve dot segments even when percent-encoded, so no spelling of these is safe.
  if (id === '' || id === '.' || id === '..') {
    throw new TypeError(
      `restApi: the id "${id}" cannot be part of a path: it would address the collection or its ` +
        `parent. Write a request that sends such ids in the query string or the body. (request-store)`,
    );
  }
  return encodeURIComponent(String(id));
}
