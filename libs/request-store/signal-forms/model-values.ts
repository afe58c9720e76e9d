// Between a field's value and what a signal form's model holds for it.
import {
  ɵisPlain as isPlain,
  ɵisRecord as isRecord,
  ɵlikeOriginal as likeOriginal,
  ɵstandsFor as standsFor,
} from 'request-store/forms';
import { ɵcopy as copy, ɵequal as equal } from 'request-store/rx';
import { ITEM, type Shape } from './shape';

type Fields = Readonly<Record<string | symbol, unknown>>;

/** On each object in an array: the item that it was made of. A spread keeps it, and JSON does not. */
const ORIGIN = /* @__PURE__ */ Symbol('origin');

const at = (value: unknown, key: string | symbol): unknown => (value as Fields | undefined)?.[key];

function isBlank(content: unknown): boolean {
  if (Array.isArray(content)) return !content.length;
  return isPlain(content) ? Object.values(content).every(isBlank) : !content && content !== 0;
}

/** Tells the blank of a field that has no value, and whose use does not show it to be an object or a list. */
export type Blanks = (shape: Shape) => unknown;

/**
 * A copy, since Angular writes a tracking symbol onto the objects in arrays. The items of `before`,
 * which the model holds now, hand theirs on, so that their controls keep their elements and the focus.
 */
export function toContent(
  value: unknown,
  shape: Shape | undefined,
  before: unknown,
  blanks: Blanks,
): unknown {
  if (standsFor(before, value)) return before;
  if (shape && (value === undefined || value === null)) {
    const blank = shape.children.has(ITEM) ? [] : shape.children.size ? {} : blanks(shape);
    // A checkbox shows null as it does false, but choosing "no" for an open question is an edit.
    if (blank === false && value === null) return null;
    value = blank;
  }
  if (Array.isArray(value)) {
    const old: unknown[] = Array.isArray(before) ? [...before] : [];
    const kept = value.map((item) => {
      const index = old.findIndex(
        (one) => at(item, 'id') !== undefined && at(one, 'id') === at(item, 'id'),
      );
      return index < 0 ? undefined : old.splice(index, 1)[0];
    });
    return value.map((item, index) => {
      const earlier = kept[index] ?? old.shift();
      const content = toContent(
        isRecord(item) ? { ...item } : item,
        shape?.children.get(ITEM),
        earlier,
        blanks,
      );
      if (!isRecord(content)) return content;
      const symbols = isRecord(earlier) ? Object.getOwnPropertySymbols(earlier) : [];
      const tracking = Object.fromEntries(symbols.map((symbol) => [symbol, at(earlier, symbol)]));
      return likeOriginal(Object.assign(content, tracking, { [ORIGIN]: item }), item);
    });
  }
  if (!isPlain(value)) return copy(value);
  const keys = new Set([...Object.keys(value), ...(shape?.children.keys() ?? [])]);
  return Object.fromEntries(
    [...keys].map((key) => [
      key,
      toContent(value[key], shape?.children.get(key), at(before, key), blanks),
    ]),
  );
}

/** The value that `content` stands for, where `original` is what it was made of. */
export function toValue(content: unknown, original: unknown): unknown {
  const isMissing = original === undefined || (original === null && content !== false);
  if ((isMissing && isBlank(content)) || standsFor(content, original)) return original;
  if (Array.isArray(content)) {
    return content.map((item, index) => {
      if (!isRecord(item))
        return standsFor(item, at(original, `${index}`)) ? at(original, `${index}`) : copy(item);
      return ORIGIN in item ? fieldsOf(item, at(item, ORIGIN)) : copy({ ...item });
    });
  }
  const isSameKind = isPlain(content) && content['id'] === (at(original, 'id') ?? content['id']);
  return isSameKind ? fieldsOf(content, original) : copy(content ?? null);
}

function fieldsOf(content: Fields, original: unknown): unknown {
  const entries = Object.entries(content).map(([key, field]) => [
    key,
    toValue(field, at(original, key)),
  ]);
  const fields = Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  return isRecord(original) && equal(fields, { ...original })
    ? original
    : likeOriginal(fields, original);
}

/** What the app has set, with a field wherever the form needs one. Its `undefined` clears a field. */
export function completed(content: unknown, shape: Shape, blanks: Blanks): unknown {
  if (content === undefined || content === null)
    return shape.children.size ? toContent(undefined, shape, undefined, blanks) : null;
  const item = shape.children.get(ITEM);
  if (Array.isArray(content)) {
    const items = item ? content.map((one) => completed(one, item, blanks)) : content;
    return items.every((one, index) => one === content[index]) ? content : items;
  }
  if (!isPlain(content)) return content;
  let fields = content;
  for (const [key, child] of shape.children) {
    const field =
      key in content
        ? completed(content[key], child, blanks)
        : toContent(undefined, child, undefined, blanks);
    if (field !== content[key]) fields = { ...fields, [key]: field };
  }
  return fields;
}
