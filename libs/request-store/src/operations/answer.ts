import { ɵdescribe as describe } from 'request-store/rx';
import { andThen, PayloadError, type PayloadReader } from '../rows/payload';
import type { Answer } from '../rows/transitions';
import { isObject } from '../rows/values';
import type { Call } from './call';

/** Works out what an answer says about the call's row, or throws a `PayloadError`. */
export function readAnswer(
  { operation, row }: Call,
  value: unknown,
  payload: PayloadReader,
): Answer | Promise<Answer> {
  const { kind, patch } = operation;
  const isEmpty = value === undefined || value === null || value === '';
  const isOwn = (entity: unknown): boolean =>
    String(payload.idOf(entity)) === String(row.currentId);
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
  if (kind === 'delete' || (kind === 'action' && !isOwn(value))) {
    // A login page, or an app shell served in place of the API, is no success.
    const isPage = typeof value === 'string' && /^\s*<(!doctype|html)/i.test(value);
    if (isPage) throw new PayloadError('data or an empty answer', describe(value));
    return { value };
  }
  return andThen(payload.entity(value), (entity) => {
    if (kind === 'read' && !isOwn(entity)) {
      throw new PayloadError(
        `the entity with id ${describe(row.currentId)}`,
        `id ${describe(payload.idOf(entity))}`,
      );
    }
    return { value: entity, entity };
  });
}
