import { describeOpaque, isCollection, membersOf, shorten } from './read-value';

const MAX_DEPTH = 6;
const MAX_ITEMS = 50;
const MAX_VALUES = 200;

/** A copy of any value, of bounded size, that stays readable as JSON. It never throws. */
export function plainValue(root: unknown): unknown {
  let budget = MAX_VALUES;

  function copy(read: () => unknown, parents: readonly object[]): unknown {
    budget--;
    try {
      const value = read();
      if (typeof value !== 'object' || !value) return plainPrimitive(value);
      if (parents.includes(value)) return '[circular]';
      return describeOpaque(value) ?? copyMembers(value, [...parents, value]);
    } catch {
      return '[unreadable]';
    }
  }

  function copyMembers(value: object, parents: readonly object[]): unknown {
    if (parents.length > MAX_DEPTH) return '…';
    const members: [string, unknown][] = [];
    for (const [key, read] of membersOf(value)) {
      const isFull = members.length === MAX_ITEMS || budget <= 0;
      members.push(isFull ? ['…', '…'] : [key, copy(read, parents)]);
      if (isFull) break;
    }
    return isCollection(value) ? members.map(([, item]) => item) : Object.fromEntries(members);
  }

  return copy(() => root, []);
}

function plainPrimitive(value: unknown): unknown {
  if (typeof value === 'string') return shorten(value);
  if (typeof value === 'function') return '[function]';
  if (typeof value === 'bigint') return `${value}n`;
  const isLost = typeof value === 'symbol' || (typeof value === 'number' && !isFinite(value));
  return isLost ? String(value) : value;
}
