import { untracked } from '@angular/core';
import type { FieldState } from '@angular/forms/signals';
import { isFieldName, ITEM, type Shape } from './shape';

/** A `FieldTree` of any model. */
export type Tree = (() => FieldState<unknown>) & { readonly [key: string]: Tree | undefined };

/** The children that a tree has now. */
export function childrenOf(tree: Tree): [string, Tree][] {
  const value = tree().value();
  const keys = typeof value === 'object' && value ? Object.keys(value) : [];
  return keys.flatMap((key) => (tree[key] ? [[key, tree[key]] as [string, Tree]] : []));
}

/**
 * A form's tree that notes each field the app asks for. `onNew` gives the model a blank for it at
 * once, so that `[formField]="todo.form.title"` works before the row has loaded.
 */
export function notingTree(root: Tree, rootShape: Shape, onNew: (shape: Shape) => void): Tree {
  const wrapped = new WeakMap<Tree, Tree>();

  const use = (shape: Shape): Shape => {
    if (shape.isUsed) return shape;
    shape.isUsed = true;
    untracked(() => onNew(shape));
    return shape;
  };

  const wrap = (tree: Tree, shape: Shape): Tree => {
    const known = wrapped.get(tree);
    if (known) return known;

    const get = (_: unknown, key: string | symbol): unknown => {
      const [value, isBound] = untracked(() => [tree().value(), tree().formFieldBindings().length]);
      const isOpen =
        shape === rootShape || (typeof value === 'object' && !!value) || (!value && !isBound);
      const mayBeList = shape !== rootShape && isOpen && (!value || Array.isArray(value));
      if (mayBeList && (key === Symbol.iterator || key === 'length' || /^\d+$/.test(String(key)))) {
        const item = use(shape.child(ITEM));
        const found = Reflect.get(tree, key) as unknown;
        if (key !== Symbol.iterator)
          return typeof found === 'function' ? wrap(found as Tree, item) : found;
        return () => [...(tree as unknown as Tree[])].map((one) => wrap(one, item)).values();
      }
      const isOwn =
        typeof key === 'string' &&
        typeof value === 'object' &&
        !!value &&
        Object.hasOwn(value, key);
      if (!isOpen || Array.isArray(value) || !(isOwn || isFieldName(key)))
        return Reflect.get(tree, key);
      const child = use(shape.child(key as string));
      const found = tree[key as string];
      return found && wrap(found, child);
    };

    const proxy = new Proxy<Tree>(tree, { get });
    wrapped.set(tree, proxy);
    return proxy;
  };

  return wrap(root, rootShape);
}
