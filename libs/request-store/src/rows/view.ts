import { COMPUTED, SHOWN } from './marks';
import type { RowState } from './row-state';
import { type Fields, merged, sameFields } from './values';
import { layOver, type Work } from './work';
import { all, first, last, type WorkTree } from './work-tree';

type Entity = Fields | undefined;

/** Edits in a queue mostly set the same fields, and then the later one says it all. */
function over(earlier: Entity, later: Entity): Entity {
  for (const key in earlier) if (later && !Object.hasOwn(later, key)) return merged(earlier, later);
  return later ?? earlier;
}

/** What a tree of plain changes sets in all. It holds whatever value lies under it. */
function changesOf(tree: WorkTree<Work>): Entity {
  if (!tree || !(tree.marks & SHOWN)) return undefined;
  const own = tree.own & SHOWN ? tree.work.changes : undefined;
  return (tree.memo ??= over(over(changesOf(tree.left), own), changesOf(tree.right))) as Fields;
}

function show(entity: Entity, work: Work, exists: boolean): Entity {
  if (!work.isShown) return entity;
  // A new try at a create replaces the draft of a failed one.
  return layOver(work.kind === 'create' && !exists ? undefined : entity, work);
}

function showAll(entity: Entity, tree: WorkTree<Work>, exists: boolean): Entity {
  if (!tree || !(tree.marks & SHOWN)) return entity;
  if (!(tree.marks & COMPUTED)) return entity && merged(entity, changesOf(tree));
  // Changes that build on the value under them are worked out again only if that has changed.
  const [under, result, existed] = (tree.memo ?? []) as [Entity?, Entity?, boolean?];
  if (under && entity && existed === exists && sameFields(under, entity)) return result;
  const ahead = showAll(entity, tree.left, exists);
  const view = showAll(show(ahead, tree.work, exists), tree.right, exists);
  tree.memo = [entity, view, exists];
  return view;
}

/** What the screen shows: the confirmed value with kept failures and pending changes laid over. */
export function viewOf({ confirmed, failures, pending }: RowState): Entity {
  const exists = !!confirmed;
  const kept = last(failures, SHOWN);
  // Work from a second row has a place below every order, and so counts as interleaved.
  const areInterleaved = kept && (first(pending, SHOWN)?.place ?? Infinity) < kept.order;
  if (!areInterleaved) return showAll(showAll(confirmed, failures, exists), pending, exists);
  return [...all<Work>(failures, SHOWN), ...all<Work>(pending, SHOWN)]
    .sort((a, b) => a.order - b.order)
    .reduce<Entity>((entity, work) => show(entity, work, exists), confirmed);
}
