import { ɵConflictError as ConflictError, ɵequal as equal } from 'request-store/rx';
import { catchError, defer, mergeMap, type Observable, of, take } from 'rxjs';
import { fieldsOf, isJsonObject } from './json';

type Requested<Value> = Observable<Value> | PromiseLike<Value>;
type Conflict = [name: string, values: ConflictError['fields'][string]];

/** What the store's context holds for this, beside what users see. */
interface StoreContext {
  readonly current?: unknown;
  readonly isPartial?: boolean;
  readonly idempotencyKey?: string;
  readonly ɵisGuess?: boolean;
  readonly ɵapply?: unknown;
  readonly ɵbase?: () => object | undefined;
  /** The fields that a write of unknown fate has set, so that "theirs" may be the user's own. */
  readonly ɵunsure?: object;
  /** Tells the store that the update sets only these fields after all. */
  readonly ɵnarrow?: (changes: object) => void;
  /** Takes a read's answer into the row, and gives the entity. */
  readonly ɵreadBack?: (read: () => Requested<unknown>) => Observable<unknown>;
}

/** How often a write goes again when others keep changing the row's other fields. */
const ROUNDS = 5;

/** A server may leave out a field that is null. */
const isSame = (a: unknown, b: unknown): boolean => equal(a ?? null, b ?? null);

const isBranch = (value: unknown): value is object =>
  isJsonObject(value) && Object.getPrototypeOf(value) === Object.prototype;

/** The changes without the fields that the user has left as they were, and somebody else has not. */
function ownChanges(
  changes: object,
  base: unknown,
  theirs: unknown,
  unsure: unknown,
  isDeep: boolean,
): object {
  const own = Object.entries(changes).flatMap(([name, mine]) => {
    const [old, now, lost] = [base, theirs, unsure].map((entity) => fieldsOf(entity)[name]);
    if (isDeep && isBranch(mine) && Object.keys(mine).length) {
      const leaves = ownChanges(mine, old, now, lost, true);
      return Object.keys(leaves).length ? [[name, leaves]] : [];
    }
    const isKnown = old !== undefined && !Object.hasOwn(fieldsOf(unsure), name);
    return isKnown && isSame(mine, old) && !isSame(now, old) ? [] : [[name, mine]];
  });
  return Object.fromEntries(own);
}

function conflictsIn(changes: object, base: unknown, theirs: unknown, isDeep: boolean): Conflict[] {
  return Object.entries(changes).flatMap(([name, mine]): Conflict[] => {
    const values = { base: fieldsOf(base)[name], mine, theirs: fieldsOf(theirs)[name] };
    if (isDeep && isBranch(mine))
      return conflictsIn(mine, values.base, values.theirs, true).map(([path, leaf]) => [
        `${name}.${path}`,
        leaf,
      ]);
    return isSame(values.theirs, values.base) || isSame(values.theirs, mine)
      ? []
      : [[name, values]];
  });
}

/**
 * Makes the request of an update or a delete that overwrites nobody's edit. `write` must send the
 * version of the context's `current`, and fail with status 412 if the server has a newer one.
 * Then the row is read, and the write goes again unless a field of its own has changed.
 *
 * @example
 * define.update({ request: mergeConflicts({ read: ({ id }) => api.get(id), write: api.patch }) });
 */
export function mergeConflicts<Input extends { readonly id: unknown }, Context, Value>(requests: {
  readonly read: (input: NoInfer<Input>) => Requested<unknown>;
  readonly write: (input: Input, context: Context) => Requested<Value>;
}): (input: Input, context: Context) => Observable<Value> {
  return (input, context) =>
    defer(() => {
      const given = (context ?? {}) as StoreContext;
      const { ɵbase, ɵreadBack = defer, idempotencyKey } = given;
      const base = ɵbase ? ɵbase() : given.current;
      const isDeep = !!given.ɵapply;
      const { changes: wanted } = input as { changes?: object };
      // A delete sets every field that the user saw.
      let changes =
        wanted ?? Object.fromEntries(Object.keys(fieldsOf(base)).map((name) => [name, undefined]));

      const readAndWrite = (round: number): Observable<Value> =>
        ɵreadBack(() => requests.read(input)).pipe(
          take(1),
          mergeMap((theirs) => write(theirs, round)),
        );

      const write = (current: unknown, round: number): Observable<Value> => {
        const own = wanted ? ownChanges(changes, base, current, given.ɵunsure, isDeep) : changes;
        const isLess = !equal(own, changes);
        // A change that a poll or a socket brought after the edit is as unseen as any other.
        const conflicts = conflictsIn(own, base, current, isDeep);
        // A value from storage, or in another tab, may be older than the one that the user saw.
        if ((conflicts.length || isLess) && !round && given.isPartial) return readAndWrite(1);
        if (isLess) {
          changes = own;
          given.ɵnarrow?.(own);
        }
        if (conflicts.length) throw new ConflictError(Object.fromEntries(conflicts));
        if (isLess && !Object.keys(own).length) return of(current as Value);
        const key = idempotencyKey && `${idempotencyKey}-m${round}`;
        const fresh = round
          ? { ...given, current, isPartial: false, idempotencyKey: key, ɵisFresh: true }
          : isLess
            ? { ...given, idempotencyKey: key }
            : context;
        const sent = wanted && changes !== wanted ? { ...input, changes } : input;
        return defer(() => requests.write(sent, fresh as Context)).pipe(
          catchError((error: { status?: unknown } | undefined) => {
            if (error?.status !== 412 || round === ROUNDS) throw error;
            return readAndWrite(round + 1);
          }),
        );
      };

      return given.current && !given.ɵisGuess ? write(given.current, 0) : readAndWrite(1);
    });
}
