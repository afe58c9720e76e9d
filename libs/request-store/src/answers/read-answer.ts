import { ɵdescribe as describe } from 'request-store/rx';
import type { EntityId } from '../rows/row-state';
import type { Save } from '../rows/saves';
import { equal, type Fields, isEmpty, isObject, keysOf, merged, pick } from '../rows/values';
import type { Kind } from '../rows/work';
import { createdId, isPage, saysUnsaved } from './acknowledgement';
import { attempt, PayloadError, type PayloadReader } from './payload';
import type { Reply } from './reply';

declare const ngDevMode: unknown;

/** A successful answer, once it has been read. With no entity or fields, it says nothing of the row. */
export interface Answer {
  /** What the caller gets. */
  readonly value: unknown;
  /** The row, though perhaps not all of it. */
  readonly entity?: Fields;
  /** What `patch` made of the answer. */
  readonly fields?: Fields;
  /** The id of a created row, where that is all the answer tells. */
  readonly id?: EntityId;
  /** Only a read can tell what the row holds now. */
  readonly isUnsure?: boolean;
  /** The server has taken the write, and will apply it later. */
  readonly isAccepted?: boolean;
  /** What the write changed, where the answer came from another tab and may hold other news too. */
  readonly save?: Save;
}

/** What was asked, as far as it decides what an answer means. */
export interface Question {
  readonly operation: {
    readonly name: string;
    readonly kind: Kind;
    readonly partial?: boolean;
    readonly patch?: (answer: unknown) => Fields;
  };
  /** The id that was sent, the row's confirmed value, and the draft or the changes. */
  readonly id: EntityId | undefined;
  readonly current: Fields | undefined;
  readonly changes: Fields | undefined;
}

type Reading = Answer | Promise<Answer>;

function patched(value: unknown, patch: (answer: unknown) => Fields): Fields {
  const expected =
    typeof ngDevMode === 'undefined' || ngDevMode
      ? 'an answer that "patch" turns into fields'
      : 'a valid patch';
  let fields;
  try {
    fields = patch(value);
  } catch (error) {
    throw new PayloadError(expected, `${describe(value)}: ${error}`, error);
  }
  if (isObject(fields)) return fields;
  throw new PayloadError(expected, `${describe(value)}: it returned ${describe(fields)}`);
}

/** Whether an entity under another id is this row, which the write has renamed. */
function isRenamed(
  entity: Fields,
  { current, changes }: Question,
  payload: PayloadReader,
): boolean {
  if (payload.idOf(entity) === payload.idOf(merged(current, changes))) return true;
  const hasAllFields = keysOf(current).every((key) => key in entity || isEmpty(current?.[key]));
  return hasAllFields && keysOf(changes).some((key) => equal(entity[key], changes?.[key]));
}

/** The answer to a create or an update turned out not to be the row. */
function acknowledged(
  reply: Reply,
  { operation, changes }: Question,
  payload: PayloadReader,
): Answer {
  const { value, body, head } = reply;
  if (head?.status === 202) return { value };
  // A field that comes back as it was sent is no verdict, even if it is a count of 0.
  const verdict = isObject(body) ? pick(body, (key) => !equal(body[key], changes?.[key])) : body;
  if (!isNothing(body) && saysUnsaved(verdict))
    throw new PayloadError('the saved entity or a sign of success', describe(body), body);
  // Where a draft brings its key in another field than `id`, the server's number is not that key.
  const given = payload.idOf(changes);
  const needsId = operation.kind === 'create' && (!given || given === changes?.['id']);
  const id = needsId ? createdId(reply) : undefined;
  if (id !== undefined)
    return { value, id: payload.likeOtherIds(id), isUnsure: !operation.partial };
  return { value, isUnsure: !isNothing(body) && !operation.partial };
}

function isNothing(body: unknown): boolean {
  return body === undefined || body === null || body === '';
}

function readBody(reply: Reply, question: Question, payload: PayloadReader): Reading {
  const { value, body, head } = reply;
  const { operation, id, current, changes } = question;
  const { kind, patch, partial } = operation;
  const isOwn = (entity: unknown): boolean => String(payload.idOf(entity)) === String(id);
  const isSave = kind === 'create' || kind === 'update';
  const other = (): Answer => (isSave ? acknowledged(reply, question, payload) : { value });

  if (patch && (kind === 'read' || !isNothing(value)))
    return { value, fields: patched(value, patch) };
  if (!isSave && kind !== 'read' && isPage(value))
    throw new PayloadError('data or an empty answer', describe(value));
  if (kind !== 'read' && (isNothing(body) || kind === 'delete' || (!isSave && !isObject(body))))
    return other();

  const take = (entity: Fields): Answer => {
    // The body of a 202 is a job, unless it gives a draft back with an id.
    const isRow =
      head?.status === 202 && kind !== 'read'
        ? kind === 'create' && keysOf(changes).every((key) => equal(entity[key], changes?.[key]))
        : kind === 'create' || isOwn(entity) || (isSave && isRenamed(entity, question, payload));
    // A caller who asked for the whole response gets it.
    if (isRow) return { value: kind === 'action' && value !== body ? value : entity, entity };
    if (kind !== 'read') return other();
    throw new PayloadError(
      `the entity with id ${describe(id)}`,
      `id ${describe(payload.idOf(entity))}`,
    );
  };
  const refuse = (error: unknown): Answer => {
    const claimsToBeRow = kind === 'create' ? payload.hasIdField(body) : isOwn(body);
    if (kind !== 'read' && (!claimsToBeRow || head?.status === 202)) return other();
    // `parse` wants fields that only the server can add to the draft.
    const newId = kind === 'create' && keysOf(body as Fields).length === 1 && payload.idOf(body);
    if (newId) return { value, id: newId, isUnsure: true };
    throw error;
  };
  const known = kind === 'read' && !partial ? undefined : () => merged(current, changes);
  // Fields of the row that are declared as such need not have the id among them.
  const isBare =
    partial &&
    current &&
    isObject(body) &&
    !payload.hasIdField(body) &&
    keysOf(body).some((key) => key in current) &&
    !(isSave && saysUnsaved(pick(body, (key) => !(key in merged(current, changes)))));
  const withId = (): Fields =>
    merged(
      pick(current as Fields, (key) => current?.[key] === id && payload.idOf({ [key]: id }) === id),
      body as Fields,
    );
  return attempt(() => payload.entity(isBare ? withId() : body, known), take, refuse);
}

/** Works out what a reply says about a row, or throws a `PayloadError`. */
export function readAnswer(reply: Reply, question: Question, payload: PayloadReader): Reading {
  const { kind, name } = question.operation;
  const answer = readBody(reply, question, payload);
  const isAccepted = reply.head?.status === 202;
  if (kind === 'read' || (!isAccepted && !reply.isSilent)) return answer;
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    if (reply.isSilent) {
      console.warn(
        `The request of ${name}() completed with no value, which counts as saved. If an interceptor swallows errors, add throwIfEmpty() to the request. (request-store)`,
      );
    }
  }
  return attempt(
    () => answer,
    (read) => ({ ...read, isAccepted, isUnsure: true }),
  );
}
