import type { Fields } from '../rows/values';
import { equal } from '../rows/values';
import { FORMAT } from './records';
import type { OutboxStorage, Stored } from './storage';
import { decode, encode } from './values';

/** How many lists an outbox keeps for one owner, and how many rows in all. The oldest go first. */
const MOST_LISTS = 20;
const MOST_ROWS = 20_000;

/** One page of one query, as it was last on screen. */
export interface KeptList {
  readonly query: unknown;
  readonly page: number;
  readonly total: number | undefined;
  readonly entities: readonly Fields[];
}

interface ListsRecord extends Stored {
  readonly type: 'lists';
  readonly format: number;
  readonly version: number;
  /** Newest first. */
  readonly lists: readonly KeptList[];
}

export interface KeptLists {
  load(): Promise<readonly KeptList[]>;
  /** `isGone` tells the deleted rows, which the lists that are not on screen may still hold. */
  save(lists: readonly KeptList[], isGone: (entity: Fields) => boolean): void;
  erase(): Promise<void>;
  close(): void;
}

/** Lists can be read again, so those of another version are passed over, and a failure to store is no loss. */
export function openKeptLists(storage: OutboxStorage, box: string, version: number): KeptLists {
  const connection = storage.connect(box, () => undefined);
  let last: Promise<unknown> = Promise.resolve();

  const exchange = (
    change: (lists: readonly KeptList[]) => readonly KeptList[] | undefined,
  ): Promise<void> => {
    const done = connection.exchange(0, (stored) => {
      const known = stored[0] as ListsRecord | undefined;
      const lists = change(
        known?.format === FORMAT && known.version === version ? known.lists : [],
      );
      const record = lists && {
        type: 'lists',
        key: 'lists',
        rev: 1,
        format: FORMAT,
        version,
        lists,
      };
      return {
        put: record && lists.length ? [record] : [],
        remove: lists?.length === 0 ? ['lists'] : [],
      };
    });
    last = done.catch(() => undefined);
    return done;
  };

  return {
    async load() {
      let found: readonly KeptList[] = [];
      await exchange((lists) => void (found = lists)).catch(() => undefined);
      return decode(found) as readonly KeptList[];
    },
    save(lists, isGone) {
      const fresh = encode(lists, true) as KeptList[];
      void exchange((known) => {
        const isReplaced = (old: KeptList): boolean =>
          fresh.some(({ query, page }) => page === old.page && equal(query, old.query));
        const withoutGone = (old: KeptList): KeptList => {
          const entities = old.entities.filter((entity) => !isGone(entity));
          const total = old.total && old.total + entities.length - old.entities.length;
          return { ...old, entities, total };
        };
        let room = MOST_ROWS;
        const fits = ({ entities }: KeptList): boolean =>
          entities.length <= room && (room -= entities.length) >= 0;
        return [...fresh, ...known.filter((old) => !isReplaced(old)).map(withoutGone)]
          .filter(fits)
          .slice(0, MOST_LISTS);
      });
    },
    erase: () => exchange(() => []),
    close: () => void last.then(() => connection.close()),
  };
}
