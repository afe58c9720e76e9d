/** The keys from an entity down to one of its fields. Empty for the entity itself. */
export type FieldPath = readonly string[];

/** Reads `a.0.b`, `a[0].b`, `$.a`, `.a`, `a/b`, a JSON pointer, or an array of keys. */
export function fieldPath(spelling: unknown): FieldPath {
  if (Array.isArray(spelling)) return spelling.map(String);
  if (typeof spelling !== 'string') return [];
  if (/^#(\/|$)/.test(spelling)) return pointerPath(decoded(spelling.slice(1)));
  if (spelling.startsWith('/')) return pointerPath(spelling);
  return spelling
    .replace(/^\$(?=[.[]|$)/, '')
    .split(/\['|'\]|[.[\]/]/)
    .filter(Boolean);
}

/** RFC 6901. */
function pointerPath(pointer: string): FieldPath {
  const [, ...keys] = pointer.split('/');
  return keys.filter(Boolean).map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

function decoded(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    // The server did not encode it, and the percent sign is part of a name.
    return fragment;
  }
}
