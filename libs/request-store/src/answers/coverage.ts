import type { RowState } from '../rows/row-state';
import type { Cover } from '../rows/server-values';
import { equal, type Fields, isEmpty, isPlain, keysOf, merged, pick } from '../rows/values';

declare const ngDevMode: unknown;

/** Where an entity came from, as far as that tells what the fields it lacks mean. */
export interface Source {
  /**
   * Unless `partial` says otherwise: a read by id is whole; a summary, one of many read together,
   * speaks for the fields that summaries have held; a message, such as a write's answer, may be either.
   */
  readonly kind: 'whole' | 'summary' | 'message';
  /** For the warning. */
  readonly name: string;
  readonly partial?: boolean;
  /** Whether nested objects may lack fields too. */
  readonly deep?: boolean;
}

/** Decides which of a row's fields an entity speaks for. */
export interface Coverage {
  /** `known` is what the row would hold if the entity said nothing; `written` is the app's part of that. */
  cover(source: Source, state: RowState, entity: Fields, known?: Fields, written?: Fields): Cover;
  /** Call it with all the entities of an answer, before any is covered. */
  noteSummaries(entities: readonly Fields[]): void;
  /** Rows have come from where nobody can tell whether they are whole, such as storage. */
  notePart(): void;
  isSummarized(field: string): boolean;
  /** True if a row is known only in part, false if whole, and undefined if there is no telling. */
  isPartial(state: RowState): boolean | undefined;
}

const WHOLE: Cover = { isWhole: true };
const NO_GAPS: Cover = {};

/** The nested objects of `entity`, with the fields of `known` that they lack. */
function nestedGaps(entity: Fields, known: Fields): Fields {
  const filled = keysOf(known).flatMap((key) => {
    const [inner, old] = [entity[key], known[key]];
    if (!isPlain(inner) || !isPlain(old)) return [];
    const lacking = pick(old, (name) => !(name in inner) && !isEmpty(old[name]));
    const whole = merged(inner, lacking, nestedGaps(inner, old));
    return equal(whole, inner) ? [] : [[key, whole]];
  });
  return Object.fromEntries(filled);
}

/** `lacks` also knows the fields that `parse` has filled in. */
export function createCoverage(
  lacks: (entity: Fields, field: string) => boolean,
  canReadById: () => boolean,
): Coverage {
  const summarized = new Set<string>();
  /** The fields that other answers have had and no summary has. */
  const unsummarized = new Set<string>();
  const warned = new Set<string>();
  let hasSeenPart = false;

  const cover: Coverage['cover'] = (source, state, entity, known = state.confirmed, written) => {
    const { kind, partial, deep } = source;
    const isWhole = partial === undefined ? kind === 'whole' : !partial;
    hasSeenPart ||= !!partial;
    if (kind !== 'summary' && summarized.size) {
      // A field that the app itself has set may just be one that the listed rows have no value for.
      for (const key in entity)
        if (!summarized.has(key) && !(known && key in known)) unsummarized.add(key);
    }
    if (isWhole || !known) return isWhole ? WHOLE : NO_GAPS;

    let gaps: string[] | undefined;
    for (const key in known) {
      if (!lacks(entity, key) || equal(entity[key], known[key])) continue;
      const isSpokenFor = kind === 'summary' && !partial && summarized.has(key);
      if (!isSpokenFor && !state.details.includes(key)) (gaps ??= []).push(key);
    }
    if (!gaps && !deep) return NO_GAPS;
    const kept = merged(
      pick(known, (key) => !!gaps?.includes(key)),
      deep ? nestedGaps(entity, known) : undefined,
    );
    if (partial) return { kept, leavesDoubt: !!state.staleAt && kind !== 'whole' && canReadById() };
    // Some servers leave out false and 0 too. One that has sent them before does not.
    const isOwn = (key: string): boolean => key in merged(written, state.assumed);
    const missing = keysOf(kept).filter((key) => !isEmpty(kept[key]) && (kept[key] || !isOwn(key)));
    if (typeof ngDevMode === 'undefined' || ngDevMode) warnOfGaps(source, missing, warned);
    if (kind === 'summary') return { kept, leavesDoubt: !!state.staleAt && canReadById() };
    hasSeenPart ||= missing.length > 0;
    return missing.length ? { kept, isUnsure: true } : NO_GAPS;
  };

  return {
    cover,
    noteSummaries(entities) {
      for (const entity of entities) {
        for (const key in entity) {
          if (summarized.has(key) || lacks(entity, key)) continue;
          summarized.add(key);
          unsummarized.delete(key);
        }
      }
    },
    notePart: () => void (hasSeenPart = true),
    isSummarized: (field) => summarized.has(field),
    isPartial: ({ isWhole, staleAt, assumed, confirmed }) =>
      !isWhole &&
      (hasSeenPart ||
        unsummarized.size > 0 ||
        // A new row of which the server has told only the id.
        (!!staleAt && !!assumed && keysOf(confirmed).every((key) => key in assumed)) ||
        undefined),
  };
}

function warnOfGaps({ name }: Source, missing: readonly string[], warned: Set<string>): void {
  const fields = missing.filter((field) => !warned.has(field));
  if (!fields.length) return;
  for (const field of fields) warned.add(field);
  console.warn(
    `An entity from ${name} lacks ${fields.map((field) => `"${field}"`).join(', ')}, so the row keeps what it had. ` +
      `Set "partial: true" there if such entities hold only some fields, or "partial: false" if they are whole. (request-store)`,
  );
}
