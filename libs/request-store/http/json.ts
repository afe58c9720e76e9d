export type Json = Readonly<Record<string, unknown>>;

export function isJsonObject(value: unknown): value is Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The fields of an object, and none for any other value. */
export function fieldsOf(value: unknown): Json {
  return isJsonObject(value) ? value : {};
}

/** A count from a body or a header. Some servers write large numbers as text. */
export function countOf(value: unknown): number | undefined {
  const isCount = ['string', 'number'].includes(typeof value) && /^\d+$/.test(String(value));
  return isCount ? Number(value) : undefined;
}
