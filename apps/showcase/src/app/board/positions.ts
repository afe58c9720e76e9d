interface Placed {
  readonly id: string;
  readonly position: number;
}

function positionAfter(items: readonly Placed[]): number {
  return (items.at(-1)?.position ?? -1) + 1;
}

/**
 * Also comes after items that have not loaded yet: those were put last at an earlier time, or have
 * small numbers.
 */
export function positionAfterAll(known: readonly Placed[]): number {
  return Math.max(positionAfter(known), Date.now());
}

/**
 * The new positions that put `id` at `index` among the sorted `others`. That is its own alone,
 * unless its neighbours leave no number between them.
 */
export function placeAt(others: readonly Placed[], id: string, index: number): Placed[] {
  if (index >= others.length) return [{ id, position: positionAfter(others) }];
  const next = others[index].position;
  const previous = index > 0 ? others[index - 1].position : next - 2;
  const position = (previous + next) / 2;
  if (previous < position && position < next) return [{ id, position }];
  const ids = others.map((other) => other.id);
  ids.splice(index, 0, id);
  return ids.map((id, position) => ({ id, position }));
}
