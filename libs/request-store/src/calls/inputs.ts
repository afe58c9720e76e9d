import { ɵdescribe as describe } from 'request-store/rx';
import { isId } from '../answers/payload';
import type { EntityId } from '../rows/row-state';
import { copy, type Fields, isObject, merged, typedLike } from '../rows/values';
import type { Operation } from './operation';

declare const ngDevMode: unknown;

/** Checked in production too, since ids and changes come from data. */
export function checkInput({ name, kind }: Operation, input: unknown): asserts input is Fields {
  const refuse = (part: 'input' | 'id' | 'changes', got: unknown): never => {
    const expected =
      typeof ngDevMode === 'undefined' || ngDevMode ? expectedAs(part, kind) : `a valid ${part}`;
    throw new TypeError(`${name}() needs ${expected}, but got ${describe(got)}. (request-store)`);
  };
  if (!isObject(input)) return refuse('input', input);
  if (kind !== 'create' && !isId(input['id'])) refuse('id', input['id']);
  if (kind === 'update' && !isObject(input['changes'])) refuse('changes', input['changes']);
}

function expectedAs(part: string, kind: Operation['kind']): string {
  if (part === 'input') return kind === 'create' ? 'a draft object' : 'an object such as { id }';
  return part === 'id' ? 'a string or number as "id"' : 'an object as "changes"';
}

/** A copy of an input, since the caller may go on changing a form's value. */
export function snapshot({ kind, deep }: Operation, input: unknown): unknown {
  if (!isObject(input)) return input;
  const fields = merged(input);
  const { changes } = fields;
  if (kind === 'update' && isObject(changes))
    fields['changes'] = deep ? copy(merged(changes)) : merged(changes);
  return kind === 'create' ? typedLike(input, fields) : fields;
}

/** The id that an input names, if it is well-formed. */
export function idIn(
  { kind }: Operation,
  input: unknown,
  idOf: (draft: unknown) => EntityId | undefined,
): EntityId | undefined {
  if (kind === 'create') return idOf(input);
  return isObject(input) && isId(input['id']) ? input['id'] : undefined;
}
