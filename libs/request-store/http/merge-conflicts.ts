import { ɵequal as equal } from 'request-store/rx';
import { catchError, defer, mergeMap, type Observable, take } from 'rxjs';
import { ConflictError } from './conflict-error';
import { fieldsOf, isJsonObject } from './json';

type Requested<Value> = Observable<Value> | PromiseLike<Value>;
type Conflict = [name: string, values: ConflictError['fields'][string]];

/** What the store's context holds for this, beside what users see. */
interface StoreContext {
  readonly current?: unknown;
  readonly isPartial?: boolean;
  readonly idempotencyKey?: string;
  readonly ɵapply?: unknown;
  readonly ɵbase?: () => object | undefined;
  /** Takes a read's answer into the row, and gives the entity. */
  readonly ɵreadBack?: (read: () => Requested<unknown>) => Observable<unknown>;
}

/** How often a write goes again when others keep changing the row's other fields. */
const ROUNDS = 5;

/** A server may leave out a field that is null. */
const isSame = (a: unknown, b: unknown): boolean => equal(a ?? null, b ?? null);

function conflictsIn(changes: object, base: unknown, theirs: unknown, isDeep: boolean): Conflict[] {
  return Object.entries(changes).flatMap(([name, mine]): Conflict[] => {
    const values = { base: fieldsOf(base)[name], mine, theirs: fieldsOf(theirs)[name] };
    if (isDeep && isJsonObject(mine) && Object.getPrototypeOf(mine) === Object.prototype)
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
      // A delete sets every field that the user saw.
      const {
        changes = Object.fromEntries(Object.keys(fieldsOf(base)).map((name) => [name, undefined])),
      } = input as { changes?: object };

      const readAndWrite = (round: number): Observable<Value> =>
        ɵreadBack(() => requests.read(input)).pipe(
          take(1),
          mergeMap((theirs) => write(theirs, round)),
        );

      const write = (current: unknown, round: number): Observable<Value> => {
        // A change that a poll or a socket brought after the edit is as unseen as any other.
        const conflicts = conflictsIn(changes, base, current, !!given.ɵapply);
        // A value from storage, or in another tab, may be older than the one that the user saw.
        if (conflicts.length && !round && given.isPartial) return readAndWrite(1);
        if (conflicts.length) throw new ConflictError(Object.fromEntries(conflicts));
        const key = idempotencyKey && `${idempotencyKey}-m${round}`;
        const fresh = round
          ? { ...given, current, isPartial: false, idempotencyKey: key, ɵisFresh: true }
          : context;
        return defer(() => requests.write(input, fresh as Context)).pipe(
          catchError((error: { status?: unknown } | undefined) => {
            if (error?.status !== 412 || round === ROUNDS) throw error;
            return readAndWrite(round + 1);
          }),
        );
      };

      return given.current ? write(given.current, 0) : readAndWrite(1);
    });
}
