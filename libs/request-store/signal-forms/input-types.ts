import type { Tree } from './noting-tree';
import { ITEM, type Shape } from './shape';

/** What a missing value is for Angular's binding of an input. With text, it would give text back. */
export function blankOfInput({ inputType }: Shape): unknown {
  if (inputType === 'number' || inputType === 'range') return null;
  return inputType === 'checkbox' ? false : '';
}

/** Notes the `type` of each field's input. True if any is new. It reads signals. */
export function noteInputTypes(tree: Tree | undefined, shape: Shape): boolean {
  if (!tree || !shape.isUsed) return false;
  const [binding] = tree().formFieldBindings();
  const type = (binding?.element as HTMLInputElement | undefined)?.type;
  let isNew = !shape.inputType && !!type;
  shape.inputType ??= type;
  for (const [key, child] of shape.children) {
    const value = tree().value();
    const keys = key !== ITEM ? [key] : Array.isArray(value) ? Object.keys(value) : [];
    for (const name of keys) if (noteInputTypes(tree[name], child)) isNew = true;
  }
  return isNew;
}
