import { describeOpaque, isCollection, membersOf, shorten } from './read-value';

const MAX_DEPTH = 6;
const MAX_ITEMS = 30;
const MAX_VALUES = 300;

/** Any value as indented text of bounded length. It never throws. */
export function printValue(root: unknown): string {
  let budget = MAX_VALUES;

  function print(read: () => unknown, parents: readonly object[]): string {
    budget--;
    try {
      const value = read();
      if (typeof value !== 'object' || !value) return printPrimitive(value);
      if (parents.includes(value)) return '[circular]';
      return describeOpaque(value) ?? printMembers(value, [...parents, value]);
    } catch {
      return '[unreadable]';
    }
  }

  function printMembers(value: object, parents: readonly object[]): string {
    if (parents.length > MAX_DEPTH) return '…';
    const lines: string[] = [];
    for (const [key, read] of membersOf(value)) {
      const label = isCollection(value) ? '' : `${key}: `;
      const isFull = lines.length === MAX_ITEMS || budget <= 0;
      lines.push(isFull ? '…' : label + print(read, parents));
      if (isFull) break;
    }
    const [open, close] = isCollection(value) ? '[]' : '{}';
    const body = lines.join(',\n').replaceAll('\n', '\n  ');
    return body ? `${open}\n  ${body}\n${close}` : open + close;
  }

  return print(() => root, []);
}

function printPrimitive(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(shorten(value));
  if (typeof value === 'function') return '[function]';
  return typeof value === 'bigint' ? `${value}n` : String(value);
}
