import { ɵdescribe as describe } from 'request-store/rx';
import type { EntityId } from '../rows/row-state';
import { type Fields, isObject } from '../rows/values';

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

/** Continues at once with a plain value: only an asynchronous schema makes anyone wait. */
export function andThen<A, B>(value: A | Promise<A>, next: (value: A) => B): B | Promise<B> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** Turns what a server sent into entities, or throws a `PayloadError`. */
export interface PayloadReader {
  /** Undefined where there is none, as in a draft. */
  readonly idOf: (value: unknown) => EntityId | undefined;
  readonly entity: (value: unknown) => Fields | Promise<Fields>;
  /** All or nothing: one bad entity fails the whole payload. */
  readonly entities: (values: unknown) => Fields[] | Promise<Fields[]>;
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
    return andThen('then' in result ? Promise.resolve(result) : result, (checked) => {
      if (!checked.issues) return checked.value;
      const { message, path = [] } = checked.issues[0];
      const field = path
        .map((step) => String(typeof step === 'object' ? step.key : step))
        .join('.');
      return refuse(field ? `${field}: ${message}` : message, checked.issues);
    });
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
  const idOf = (value: unknown): EntityId | undefined => {
    try {
      const id = isObject(value) ? selectId(value) : undefined;
      return isId(id) ? id : undefined;
    } catch {
      return undefined;
    }
  };
  const identified = (value: unknown, index?: number): Fields => {
    if (idOf(value) !== undefined) return value as Fields;
    const hint = isObject(value) ? ' (set selectId if the id has another name)' : '';
    throw new PayloadError(
      `an entity with a string or number id${placeOf(index)}${hint}`,
      describe(value),
    );
  };
  const entity = parser
    ? (value: unknown, index?: number) =>
        andThen(parse(parser, value, index), (parsed) => identified(parsed, index))
    : identified;
  return {
    idOf,
    entity,
    entities: (values) => {
      if (!Array.isArray(values)) throw new PayloadError('an array of entities', describe(values));
      const entities = values.map(entity);
      return entities.some((one) => one instanceof Promise)
        ? Promise.all(entities)
        : (entities as Fields[]);
    },
  };
}
