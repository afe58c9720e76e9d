import { ɵdescribe as describe } from 'request-store/rx';
import type { EntityId } from '../rows/row-state';
import { type Fields, isEmpty, isObject, keysOf, merged, pick, typedLike } from '../rows/values';

declare const ngDevMode: unknown;

type SchemaResult<Entity> =
  | { readonly value: Entity; readonly issues?: undefined }
  | {
      readonly issues: readonly {
        readonly message: string;
        readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
      }[];
    };

/** A function that returns the entity or throws, or any Standard Schema (Zod, Valibot, ArkType). */
export type Parser<Entity> =
  | ((value: unknown) => Entity)
  | {
      readonly '~standard': {
        readonly validate: (value: unknown) => SchemaResult<Entity> | Promise<SchemaResult<Entity>>;
      };
    };

/** The request succeeded, but its answer cannot be used. */
export class PayloadError extends Error {
  override readonly name = 'PayloadError';

  constructor(expected: string, got: string, cause?: unknown) {
    super(`Expected ${expected}, but got ${got}. (request-store)`, { cause });
  }
}

export function isId(id: unknown): id is EntityId {
  return typeof id === 'string' || Number.isFinite(id);
}

function isRounded(id: unknown): boolean {
  return typeof id === 'number' && Math.abs(id) >= 2 ** 53;
}

/** Throws for a number too large for JavaScript to hold exactly, since it may name another row. */
export function checkExact(id: unknown): void {
  if (!isRounded(id)) return;
  const advice =
    typeof ngDevMode === 'undefined' || ngDevMode
      ? ", so it may have been rounded to another row's. Have the server send ids as strings, or point selectId at a field that holds one"
      : '';
  throw new RangeError(
    `The id ${id} is too large for a JavaScript number${advice}. (request-store)`,
  );
}

/** `then` that continues at once with a plain value: only an asynchronous schema makes anyone wait. */
export function attempt<A, B>(
  make: () => A | Promise<A>,
  next: (value: A) => B | Promise<B>,
  recover?: (error: unknown) => B | Promise<B>,
): B | Promise<B> {
  let value;
  try {
    value = make();
  } catch (error) {
    if (recover) return recover(error);
    throw error;
  }
  return value instanceof Promise ? value.then(next, recover) : next(value);
}

/** What the row that a value stands for is known to hold. */
type Known = (value: Fields) => Fields | undefined;

/** Turns what a server sent into entities, or throws a `PayloadError`. */
export interface PayloadReader {
  /** Undefined where there is none, as in a draft. */
  readonly idOf: (value: unknown) => EntityId | undefined;
  /** Whether a value has anything where the id would be. */
  readonly hasIdField: (value: unknown) => boolean;
  /** An id from a URL, as a number if the store's ids are numbers. */
  readonly likeOtherIds: (id: EntityId) => EntityId;
  /** With `known`, a value that `parse` refuses for the fields it lacks is checked beside the row's. */
  readonly entity: (value: unknown, known?: Known) => Fields | Promise<Fields>;
  /** All or nothing: one bad entity fails the whole payload. */
  readonly entities: (values: unknown, known?: Known) => Fields[] | Promise<Fields[]>;
  /** Whether the server left a field out, even if `parse` has put an empty value there. */
  readonly lacks: (entity: Fields, field: string) => boolean;
}

const placeOf = (index?: number): string => (index === undefined ? '' : ` at index ${index}`);

function parse(parser: Parser<unknown>, value: unknown, index?: number): unknown {
  const refuse = (reason: string, cause: unknown): never => {
    throw new PayloadError(
      `an entity that passes parse${placeOf(index)}`,
      `${describe(value)}: ${reason}`,
      cause,
    );
  };
  // Before the test for a function, since some schemas are callable.
  if ('~standard' in parser) {
    const result = parser['~standard'].validate(value);
    // `then`, not `instanceof`: zone.js replaces Promise, and a schema may return the native one.
    return attempt(
      () => ('then' in result ? Promise.resolve(result) : result),
      (checked) => {
        if (!checked.issues) return checked.value;
        const { message, path = [] } = checked.issues[0];
        const field = path
          .map((step) => String(typeof step === 'object' ? step.key : step))
          .join('.');
        return refuse(field ? `${field}: ${message}` : message, checked.issues);
      },
    );
  }
  try {
    return parser(value);
  } catch (error) {
    return refuse(String(error), error);
  }
}

export function createPayloadReader(
  selectId: (entity: Fields) => unknown,
  parser: Parser<unknown> | undefined,
): PayloadReader {
  const madeUp = new WeakMap<Fields, string[]>();
  /** For a field that `parse` renames or derives: the fields that were there whenever it had a value. */
  const sources = new Map<string, string[]>();
  let lastId: unknown;

  const idField = (value: unknown): unknown => {
    try {
      return isObject(value) ? selectId(value) : undefined;
    } catch {
      return undefined;
    }
  };

  const identified = (value: unknown, index?: number): Fields => {
    const id = idField(value);
    // `parse` may have made text of an id that was not there.
    if (isId(id) && id !== 'undefined') {
      // A lone object may turn out to be a job or a log entry, with another kind of id.
      if (index !== undefined || lastId === undefined) lastId = id;
      return value as Fields;
    }
    const expected = `an entity with a string or number id${placeOf(index)}`;
    const hint =
      (typeof ngDevMode === 'undefined' || ngDevMode) && isObject(value)
        ? isObject(value['data'])
          ? ' (a dialect of restApi, such as laravel, opens { data })'
          : ' (set selectId if the id has another name)'
        : '';
    throw new PayloadError(expected + hint, describe(value));
  };

  const entity = (value: unknown, known?: Known, index?: number): Fields | Promise<Fields> => {
    if (!parser) return identified(value, index);
    const take = (parsed: unknown): Fields => {
      const result = identified(parsed, index);
      const isBlank = (field: unknown): boolean =>
        !field || isEmpty(field) || (field instanceof Date && isNaN(+field));
      const isSent = (key: string): boolean => key in Object(value);
      const blanks = keysOf(result).filter((key) => {
        if (isSent(key)) return false;
        const from = sources.get(key);
        if (isBlank(result[key])) return !from?.every(isSent);
        sources.set(key, from?.filter(isSent) ?? keysOf(value as Fields));
        return false;
      });
      if (blanks.length) madeUp.set(result, blanks);
      return result;
    };
    const takePart = (error: unknown): Fields | Promise<Fields> => {
      const row = isObject(value) && isId(idField(value)) && known?.(value);
      if (!row || keysOf(row).every((key) => key in value)) throw error;
      const beside = (rest: Fields): Fields => parse(parser, merged(rest, value), index) as Fields;
      return attempt(
        // The row has been parsed, and the parser may want its dates as text again.
        () =>
          attempt(
            () => beside(row),
            (whole) => whole,
            () => beside(JSON.parse(JSON.stringify(row))),
          ),
        (whole) =>
          take(
            typedLike(
              whole,
              pick(whole, (key) => key in value),
            ),
          ),
        () => {
          throw error;
        },
      );
    };
    return attempt(() => parse(parser, value, index), take, takePart);
  };

  return {
    entity,
    idOf: (value) => {
      const id = idField(value);
      return isId(id) ? id : undefined;
    },
    hasIdField: (value) => idField(value) != null,
    likeOtherIds: (id) => {
      const number = Number(id);
      return typeof lastId !== 'string' && String(number) === id && Number.isSafeInteger(number)
        ? number
        : id;
    },
    entities: (values, known) => {
      if (!Array.isArray(values)) throw new PayloadError('an array of entities', describe(values));
      const entities = values.map((value, index) => entity(value, known, index));
      // Rounded ids that have become equal would be taken for one row.
      const large = values.map(idField).filter(isRounded);
      if (new Set(large).size < large.length) checkExact(large[0]);
      return parser && entities.some((one) => one instanceof Promise)
        ? Promise.all(entities)
        : (entities as Fields[]);
    },
    lacks: (entity, field) =>
      entity[field] === undefined || !!(parser && madeUp.get(entity)?.includes(field)),
  };
}
