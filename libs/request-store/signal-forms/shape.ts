/** Stands for every index of an array. */
export const ITEM = '*';

/**
 * The fields that the app has asked a form for. A signal form has no field for a missing value, so
 * these get a blank one: before the row has loaded, and where the row lacks an optional field.
 */
export class Shape {
  readonly children = new Map<string, Shape>();
  /** A template or the app's code has asked for it, and not only the schema. */
  isUsed = false;
  /** The `type` of the native input that it is bound to. */
  inputType: string | undefined;

  /** `path` leaves out the indexes of arrays. */
  constructor(
    readonly path: readonly string[] = [],
    readonly isItem = false,
  ) {}

  child(key: string): Shape {
    const child =
      this.children.get(key) ??
      new Shape(key === ITEM ? this.path : [...this.path, key], key === ITEM);
    this.children.set(key, child);
    return child;
  }
}

/** Names that promises, serialisers, test runners and Angular look for on any object. */
const PROBES =
  /^(then|toJSON|toString|valueOf|constructor|prototype|hasOwnProperty|call|apply|bind|nodeType|tagName|asymmetricMatch|ng[A-Z].*|[$_]{2}.*|[ɵ@].*)$/;

export function isFieldName(key: string | symbol): key is string {
  return typeof key === 'string' && !PROBES.test(key);
}

/** A schema's path that notes each field that a rule names. */
export function notingPath<Path extends object>(path: Path, shape: Shape): Path {
  return new Proxy(path, {
    get: (target, key) => {
      const below = Reflect.get(target, key);
      return isFieldName(key) ? notingPath(below as object, shape.child(key)) : below;
    },
  });
}
