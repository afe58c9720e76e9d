import { map, type Observable, of, tap } from 'rxjs';
import { ɵdescribe } from 'request-store/rx';
import type { Dialect } from './dialect';
import { fieldsOf, isJsonObject } from './json';
import type { RowContext } from './rest-api.types';

export interface PutContext extends RowContext<unknown> {
  /** Lays changes over an entity as the store does, where that is not a spread. */
  readonly ɵapply?: (entity: object, changes: object) => object;
  /** Saved fields that a read may not show yet. */
  readonly ɵunread?: object;
  /** Ends the call at once if the store's owner has changed. */
  readonly ɵsync?: () => void;
}

/** The fields that a PUT sends. `row$` reads the row, where the store may not know all of it. */
export function putBody(
  { id, changes }: { readonly id: unknown; readonly changes: object },
  context: PutContext | undefined,
  dialect: Dialect | undefined,
  row$: Observable<unknown>,
): Observable<object> {
  const { current, isPartial, ɵapply, ɵunread, ɵsync } = context ?? {};
  if (dialect?.partialPut && !ɵapply) return of(changes);
  if (current == null && !(dialect && context)) {
    throw new Error(
      `restApi: cannot PUT row ${JSON.stringify(id)}, because it is not loaded and PUT would erase ` +
        `its other fields. Load or read the row first, or use updateMethod: 'PATCH'. (request-store)`,
    );
  }
  const mustRead = current == null || (isPartial ?? !!dialect);
  return (mustRead ? row$.pipe(tap(ɵsync)) : of(current)).pipe(
    map((entity) => {
      if (!isJsonObject(entity) || (mustRead && !isSameRow(entity, current))) {
        throw new Error(
          `restApi: cannot PUT row ${JSON.stringify(id)}, because reading it gave ${ɵdescribe(entity)}, ` +
            `which is not the row. Unwrap it with a dialect's "readRow". (request-store)`,
        );
      }
      const base = mustRead ? { ...entity, ...ɵunread } : entity;
      const whole = fieldsOf(ɵapply ? ɵapply(base, changes) : { ...base, ...changes });
      if (!dialect?.partialPut) return whole;
      return Object.fromEntries(Object.keys(changes).map((name) => [name, whole[name] ?? null]));
    }),
  );
}

/** Only the store knows the id's name, but an envelope or an error shares no field with the row. */
function isSameRow(entity: object, current: unknown): boolean {
  const known = fieldsOf(current);
  const fields = Object.entries(entity);
  const sharesField = fields.some(([name]) => name in known);
  if (!('id' in known)) return current == null || sharesField;
  // `parse` may have renamed the id, as from `_id`.
  const mayBeId = (name: string): boolean =>
    'id' in entity ? name === 'id' : sharesField || /id$/i.test(name);
  return fields.some(([name, value]) => mayBeId(name) && String(value) === String(known['id']));
}
