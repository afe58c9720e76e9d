import { ɵcopy as copy, ɵequal as equal } from 'request-store/rx';
import type { Table } from '../rows/table';
import type { Fields } from '../rows/values';

/**
 * For development mode. The app pushes a tag onto `entity.tags` and saves a copy. The server refuses,
 * and the rollback goes back to the same array, with the tag in it. Freezing entities would make
 * that app throw, so this compares each with a copy when its row next changes.
 */
export function warnOfMutation(table: Table): void {
  const copies = new WeakMap<Fields, Fields>();
  const warned = new Set<string>();

  const check = (entity: Fields | undefined): void => {
    const original = entity && copies.get(entity);
    if (!original) return;
    for (const field of Object.keys({ ...original, ...entity })) {
      if (warned.has(field) || equal(original[field], entity[field])) continue;
      warned.add(field);
      console.warn(
        `The app has changed "${field}" of an entity in place, so a rollback cannot bring back the server's value. ` +
          `Leave entities as they are, and give an update a new value, as in [...entity.tags, tag]. (request-store)`,
      );
    }
  };

  const remember = (entity: Fields | undefined): void => {
    if (!entity || copies.has(entity)) return;
    try {
      const original = copy({ ...entity }) as Fields;
      if (equal(original, { ...entity })) copies.set(entity, original);
    } catch {
      // An entity that holds itself cannot be copied, and goes unwatched.
    }
  };

  table.changed$.subscribe(({ row, before }) => {
    check(before.confirmed);
    remember(row.state.confirmed);
  });
}
