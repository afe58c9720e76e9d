import type { PageAnswer, PageRequest } from '../dialect';

/** `title,-due`, or undefined for no order. */
export function signedSort(sort: PageRequest['sort']): string | undefined {
  const terms = sort.map(({ field, direction }) => (direction === 'desc' ? `-${field}` : field));
  return terms.join() || undefined;
}

/** The answer of a server that does not page. */
export function wholeList(items: readonly unknown[]): PageAnswer {
  return { items, total: items.length, next: null };
}

/** An id as it stands in a URL. Digits are a number, if that loses nothing. */
export function idFromText(text: string): string | number {
  return Number.isSafeInteger(+text) && String(+text) === text ? +text : text;
}
