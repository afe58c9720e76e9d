import { ɵdescribe as describe } from 'request-store/rx';
import type { EntityId } from '../rows/row-state';
import type { Saved } from '../rows/transitions';
import { type Fields, isObject } from '../rows/values';
import type { Kind } from '../rows/work';
import { PayloadError, type PayloadReader } from './payload';

/** A successful answer, once it has been read. */
export interface Answer extends Saved {
  /** What the caller gets. */
  readonly value: unknown;
}

/** What was asked, as far as it decides what an answer means. */
export interface Question {
  readonly kind: Kind;
  readonly patch?: (answer: unknown) => Fields;
}

/** Works out what an answer says about the row with the id `sentId`, or throws a `PayloadError`. */
export function readAnswer(
  value: unknown,
  { kind, patch }: Question,
  sentId: EntityId | undefined,
  payload: PayloadReader,
): Answer | Promise<Answer> {
  const isEmpty = value === undefined || value === null || value === '';
  const isOwn = (entity: unknown): boolean => String(payload.idOf(entity)) === String(sentId);
  if (isEmpty && kind !== 'read') return { value };
  if (patch) {
    const expected = 'an answer that "patch" turns into fields';
    let fields;
    try {
      fields = patch(value);
    } catch (error) {
      throw new PayloadError(expected, `${describe(value)}: ${error}`, error);
    }
    if (isObject(fields)) return { value, fields };
    throw new PayloadError(expected, `${describe(value)}: it returned ${describe(fields)}`);
  }
  if (kind === 'delete' || (kind === 'action' && !isObject(value))) {
    // A login page, or an app shell served in place of the API, is no success.
    const isPage = typeof value === 'string' && /^\s*<(!doctype|html)/i.test(value);
    if (isPage) throw new PayloadError('data or an empty answer', describe(value));
    return { value };
  }
  const take = (entity: Fields): Answer => {
    if (kind === 'action' && !isOwn(entity)) return { value };
    if (kind !== 'read' || isOwn(entity)) return { value: entity, entity };
    throw new PayloadError(
      `the entity with id ${describe(sentId)}`,
      `id ${describe(payload.idOf(entity))}`,
    );
  };
  const refuse = (error: unknown): Answer => {
    // An action may answer with anything. Only `parse` can tell whether that is the entity.
    if (kind === 'action' && !isOwn(value)) return { value };
    throw error;
  };
  try {
    const entity = payload.entity(value);
    return entity instanceof Promise ? entity.then(take, refuse) : take(entity);
  } catch (error) {
    return refuse(error);
  }
}
