// A control gives text. The rows of the store tell what type its field holds.
import { type Fields, isPlain, isSame, type Path, valueAt } from './paths';

export const ZONED = /T.*(Z|[+-]\d\d:?\d\d)$/;
const DAY = /^\d{4}-\d\d-\d\d$/;
const LOCAL_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?$/;

/** Entities to learn from, the one that is being edited first. */
export type Examples = () => readonly Fields[];

/** The values that entities have at a path. The path leaves out the indexes of arrays. */
function valuesAt(examples: Examples, path: Path): unknown[] {
  return path.reduce<readonly unknown[]>(
    (values, key) => values.flat().map((value) => valueAt(value, [key])),
    examples(),
  ) as unknown[];
}

/** The first value that tells a type. */
function sampleOf(values: readonly unknown[]): unknown {
  return values.find((value) => (value ?? '') !== '');
}

const isZoned = (value: unknown): boolean =>
  typeof value === 'string' && ZONED.test(value) && !Number.isNaN(Date.parse(value));

/** Text as the number or the boolean that a field holds. Any other text stays as it is. */
export function typedText(text: string, sample: unknown): unknown {
  if (typeof sample !== 'number' && typeof sample !== 'boolean') return text;
  if (text.trim() === '') return null;
  if (typeof sample === 'boolean') return text === 'true' || (text === 'false' ? false : text);
  // Among options with number ids, that of a draft is a string.
  return Number.isFinite(Number(text)) ? Number(text) : text;
}

function fitText(text: string, path: Path, examples: Examples): unknown {
  const isTime = LOCAL_TIME.test(text) || DAY.test(text) || isZoned(text);
  // Most text can be nothing else, and needs no look at the other rows.
  if (!isTime && !/^(true|false)$/.test(text) && !Number.isFinite(Number(text))) return text;
  const sample = sampleOf(valuesAt(examples, path).flat());
  if (!text && (sample instanceof Date || isZoned(sample))) return null;
  if (!isTime) return typedText(text, sample);
  if (sample instanceof Date) return new Date(text);
  // 14:30 in Madrid is not 14:30 on the server. With no such field filled in, a `createdAt` tells.
  const hasZone =
    sample === undefined
      ? examples().some((entity) => Object.values(entity).some(isZoned))
      : isZoned(sample);
  return hasZone && LOCAL_TIME.test(text) ? new Date(text).toISOString() : text;
}

/** Gives the text that the user has changed within a value the type of its field. */
export function fitToField(value: unknown, from: unknown, path: Path, examples: Examples): unknown {
  if (isSame(value, from)) return value;
  if (typeof value === 'string') return fitText(value, path, examples);
  if (Array.isArray(value)) {
    const old: readonly unknown[] = Array.isArray(from) ? from : [];
    const origin = (item: unknown, index: number): unknown =>
      old.find((one) => isSame(one, item)) ?? old[index];
    return value.map((item, index) => fitToField(item, origin(item, index), path, examples));
  }
  if (!isPlain(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, field]) => [
      key,
      fitToField(field, valueAt(from, [key]), [...path, key], examples),
    ]),
  );
}

/** Whether a control's local time means a zoned value, which such a control could not show. */
export function standsFor(content: unknown, value: unknown): boolean {
  const isInstant = value instanceof Date || isZoned(value);
  if (!isInstant || typeof content !== 'string' || !LOCAL_TIME.test(content)) return false;
  return +new Date(content) === +new Date(value as string);
}

/** What a control can show for a missing value of a field, or undefined if no row tells its type. */
export function blankFor(examples: Examples, path: Path, isItem: boolean): unknown {
  const values = valuesAt(examples, path);
  const known = (isItem ? values.flat() : values).filter((value) => value !== undefined);
  const sample = sampleOf(known);
  if (sample === undefined) return known.includes('') ? '' : undefined;
  if (typeof sample === 'string') return '';
  if (typeof sample === 'boolean') return false;
  return Array.isArray(sample) ? [] : isPlain(sample) ? {} : null;
}
