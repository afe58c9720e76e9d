import { ɵdescribe as describe } from 'request-store/rx';
import { PayloadError, type PayloadReader } from '../rows/payload';
import type { Fields } from '../rows/row-state';
import type { Answer } from '../rows/transitions';
import { isObject } from '../rows/values';
import type { Call } from './call';

/** Works out what an answer says about the call's row, or throws a `PayloadError`. */
export function readAnswer(
  { operation, row, sentId }: Call,
  value: unknown,
  payload: PayloadReader,
): Answer | Promise<Answer> {
  const { kind, patch } = operation;
  const isEmpty = value === undefined || value === null || value === '';
  const isOwn = (entity: unknown): boolean => String(payload.idOf(entity)) === String(sentId);
  if (isEmpty && kind !== 'read') return { value };
  if (patch) {
    try {
      const fields = patch(value);
      if (!isObject(fields)) throw new TypeError(`it returned ${describe(fields)}`);
      return { value, fields };
    } catch (error) {
      throw new PayloadError(
        'an answer that "patch" turns into fields',
        `${describe(value)}: ${error}`,
        error,
      );
    }
  }
  if (kind === 'delete' || (kind === 'action' && !isObject(value))) {
    // A login page, or an app shell served in place of the API, is no success.
    const isPage = typeof value === 'string' && /^\s*<(!doctype|html)/i.test(value);
    if (isPage) throw new PayloadError('data or an empty answer', describe(value));
    return { value };
  }
  const take = (entity: Fields): Answer => {
    if (kind === 'action' && !isOwn(entity)) return { value };
    if (kind !== 'read') return { value: entity, entity };
    // A write has changed the row's id since, which makes this read a stale one.
    if (isOwn(entity))
      return String(sentId) === String(row.currentId) ? { value: entity, entity } : { value };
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
