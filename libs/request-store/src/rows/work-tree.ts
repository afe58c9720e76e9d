// A row's work in order, as an immutable search tree (a treap). A change makes O(log n) new nodes
// and shares the rest, so transitions stay pure however long the queue is.
import { marksOf } from './marks';
import type { Work } from './work';

export interface WorkNode<W extends Work> {
  readonly work: W;
  readonly left: WorkTree<W>;
  readonly right: WorkTree<W>;
  /** The marks of `work`, and those of the whole tree. */
  readonly own: number;
  readonly marks: number;
  readonly size: number;
  /** What `viewOf` has worked out for this tree. */
  memo: unknown;
}

export type WorkTree<W extends Work> = WorkNode<W> | undefined;

function node<W extends Work>(
  { work, own }: Pick<WorkNode<W>, 'work' | 'own'>,
  left: WorkTree<W>,
  right: WorkTree<W>,
): WorkNode<W> {
  const marks = own | (left?.marks ?? 0) | (right?.marks ?? 0);
  const size = 1 + (left?.size ?? 0) + (right?.size ?? 0);
  return { work, left, right, own, marks, size, memo: undefined };
}

/** A hash of the order. With higher ranks nearer the root, the tree stays shallow. */
function rank({ work }: WorkNode<Work>): number {
  const hash = Math.imul(work.order, 0x9e3779b1);
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
}

function join<W extends Work>(a: WorkTree<W>, b: WorkTree<W>): WorkTree<W> {
  if (!a || !b) return a ?? b;
  return rank(a) > rank(b) ? node(a, a.left, join(a.right, b)) : node(b, join(a, b.left), b.right);
}

/** Puts work at a place, or with none, clears the place. */
export function put<W extends Work>(tree: WorkTree<W>, place: number, work?: W): WorkTree<W> {
  if (!tree || place === tree.work.place) {
    if (!work) return join(tree?.left, tree?.right);
    return node({ work, own: marksOf(work) }, tree?.left, tree?.right);
  }
  if (place < tree.work.place) {
    const left = put(tree.left, place, work);
    return left && rank(left) > rank(tree)
      ? node(left, left.left, node(tree, left.right, tree.right))
      : node(tree, left, tree.right);
  }
  const right = put(tree.right, place, work);
  return right && rank(right) > rank(tree)
    ? node(right, node(tree, tree.left, right.left), right.right)
    : node(tree, tree.left, right);
}

export function at<W extends Work>(tree: WorkTree<W>, place: number): W | undefined {
  while (tree && tree.work.place !== place) tree = place < tree.work.place ? tree.left : tree.right;
  return tree?.work;
}

export function has(tree: WorkTree<Work>, marks: number): boolean {
  return !!tree && !!(tree.marks & marks);
}

/** The first work that has one of `marks` and passes `test`. */
export function first<W extends Work>(
  tree: WorkTree<W>,
  marks: number,
  test?: (work: W) => unknown,
): W | undefined {
  if (!tree || !(tree.marks & marks)) return undefined;
  return (
    first(tree.left, marks, test) ??
    (tree.own & marks && (!test || test(tree.work)) ? tree.work : first(tree.right, marks, test))
  );
}

/** The last such work that stands ahead of the place `before`. */
export function last<W extends Work>(
  tree: WorkTree<W>,
  marks: number,
  test?: (work: W) => unknown,
  before = Infinity,
): W | undefined {
  if (!tree || !(tree.marks & marks)) return undefined;
  const { work } = tree;
  if (work.place < before) {
    const later = last(tree.right, marks, test, before);
    if (later || (tree.own & marks && (!test || test(work)))) return later ?? work;
  }
  return last(tree.left, marks, test, before);
}

/** All the work that has one of `marks` and stands ahead of the place `before`, in order. */
export function all<W extends Work>(tree: WorkTree<W>, marks: number, before?: number): W[] {
  const found: W[] = [];
  last(tree, marks, (work) => void found.push(work), before);
  return found.reverse();
}

/** Replaces or removes the given work. Where nothing changes, the tree stays the same object. */
export function revise<W extends Work>(
  tree: WorkTree<W>,
  works: readonly W[],
  change: (work: W) => W | undefined,
): WorkTree<W> {
  for (const work of works) {
    const changed = change(work);
    if (changed !== work) tree = put(tree, work.place, changed);
  }
  return tree;
}
