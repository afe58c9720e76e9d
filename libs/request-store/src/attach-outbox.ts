// Wires the outbox to a store's resets, relations and lists. request-store/offline adds the storage.
import { effect, inject, type Signal, signal, untracked } from '@angular/core';
import { merge, Subject } from 'rxjs';
import { ROOT_INJECTOR } from './calls/traffic';
import { injectOffline } from './inject-offline';
import { listsOf } from './list/lists-of';
import { restoreSnapshot, snapshotsOf } from './list/snapshots';
import { type KeptLists, openKeptLists } from './outbox/kept-lists';
import type { OutboxProblem, StoredWrite } from './outbox/reader';
import { type Hidden, openSession, type Session } from './outbox/session';
import type { OutboxStorage } from './outbox/storage';
import { decode } from './outbox/values';
import { injectIsServer } from './page-signal';
import { APP_DRAFTS } from './relations/app-drafts';
import { noteStored } from './relations/stored-drafts';
import { checkOwners, followOwner, reset } from './reset/reset';
import { equal, type Fields, sameFields, typedLike } from './rows/values';
import { partsOf } from './store/core';

declare const ngDevMode: unknown;

export interface OutboxOptions {
  /** Tells this store's data from that of the app's other stores. Never change it. */
  readonly name: string;
  /** Gives a signal of the signed-in user's id. It may inject. With no id, nothing is stored or restored. */
  readonly owner?: () => Signal<string | number | null | undefined>;
  /** Keeps loaded lists too, so that the app can start offline. */
  readonly rows?: boolean;
  /** The version of your inputs and entities; 1 by default. Raise it when their shapes change. */
  readonly version?: number;
  /** Turns a write that an older version stored into today's shapes. */
  readonly migrate?: (write: StoredWrite, from: number) => StoredWrite;
}

export interface OutboxState {
  /** Stored writes are back on their rows, or there are none to wait for. */
  readonly isReady: boolean;
  /** A write that is made now will outlive the page. */
  readonly isDurable: boolean;
  /** What could not be stored, and what is kept but cannot be read. */
  readonly problems: readonly OutboxProblem[];
}

export interface Outbox {
  readonly outbox: Signal<OutboxState>;
  readonly eraseOutbox: () => Promise<void>;
}

const IN_MEMORY: OutboxState = { isReady: true, isDurable: false, problems: [] };
/** Milliseconds for which lists must rest before they are stored. */
const LISTS_REST = 300;

/** Call it in an injection context. */
export function attachOutbox(
  store: object,
  options: OutboxOptions,
  storage: OutboxStorage,
): Outbox {
  const parts = partsOf(store, 'withOutbox');
  const { table, coverage, activity, traffic, payload, seams } = parts;
  const { name, version = 1, migrate, rows } = options;
  const state = signal(IN_MEMORY, { equal: (a, b) => sameFields(a, b, (x, y) => equal(x, y)) });
  const outbox = activity.synced(state);
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    if (!options.owner) checkOwners(parts, 'a shared outbox');
  }
  if (injectIsServer()) return { outbox, eraseOutbox: () => Promise.resolve() };

  const owner = options.owner?.() ?? ((): string => '');
  const drafts = inject(APP_DRAFTS);
  const isOffline = injectOffline();
  const isPaused$ = new Subject<boolean>();
  let open:
    { readonly owner: unknown; readonly session: Session; readonly lists?: KeptLists } | undefined;
  let hidden: Hidden = [];
  /** After an erasure no list is stored, until the next owner or visit. */
  let isErased = false;
  /** The ids of the rows that were deleted since lists were last stored. */
  let deleted = new Set<string>();
  let stopSaving: (() => void) | undefined;

  /** Storage keeps no class, so `parse` is asked which one an entity has. */
  const toEntity = (stored: Fields): Fields => {
    const entity = decode(stored) as Fields;
    try {
      const parsed = payload.entity(entity);
      if (!(parsed instanceof Promise)) return typedLike(parsed, entity);
      parsed.catch(() => undefined);
    } catch {
      // It need not take what it has already converted.
    }
    return entity;
  };

  const saveLists = (): void => {
    stopSaving = void stopSaving?.();
    const lists = snapshotsOf(listsOf.get(parts));
    const gone = deleted;
    deleted = new Set();
    if (!isErased && lists.length + gone.size)
      open?.lists?.save(lists, (entity) => gone.has(String(table.idOf(entity))));
  };

  const eraseLists = (): Promise<void> | undefined => ((isErased = true), open?.lists?.erase());

  const close = (): void => {
    const keys = open?.session.close() ?? [];
    // After a reset under the same owner, the earlier writes wait for that owner's next visit.
    hidden = open?.owner === owner() ? keys : [];
    deleted = new Set();
    stopSaving = void stopSaving?.();
    open?.lists?.close();
    open = undefined;
  };

  const start = (): void => {
    const id = owner();
    state.set(IN_MEMORY);
    if (id === undefined || id === null) return;
    state.set({ isReady: false, isDurable: true, problems: [] });
    const box = JSON.stringify([String(id)]);
    const session = openSession({
      ...{ parts, storage, box, name, version, migrate, hidden, toEntity, isPaused$ },
      onErased: () => void eraseLists()?.catch(() => undefined),
      onDrafts: (waiting, realIds) => noteStored(drafts, waiting, realIds),
      onState: (next) => state.set(next),
    });
    const lists = rows
      ? openKeptLists(storage, JSON.stringify([String(id), name]), version)
      : undefined;
    const isReturn = open === undefined && !isSameVisit;
    open = { owner: id, session, lists };
    if (!isReturn) return;
    void lists?.load().then((kept) =>
      activity.step(() => {
        if (open?.lists !== lists) return;
        if (kept.length) coverage.notePart();
        for (const list of kept)
          restoreSnapshot(table, listsOf.get(parts), {
            ...list,
            entities: list.entities.map(toEntity),
          });
      }),
    );
  };

  let isSameVisit = false;
  if (options.owner) followOwner(parts, owner);
  table.cleared$.subscribe(() => {
    isSameVisit = !!open && open.owner === owner();
    isErased &&= isSameVisit;
    close();
    start();
  });
  activity.destroyed$.subscribe(() => stopSaving && saveLists());
  activity.finished$.subscribe(close);
  if (rows) {
    seams.settled$.subscribe(({ call: { operation, row }, answer }) => {
      if (answer && operation.kind === 'delete') deleted.add(String(row.currentId));
    });
    merge(parts.shown$, seams.settled$, seams.received$, table.gone$).subscribe(() => {
      if (!activity.isDestroyed) stopSaving ??= activity.timer(LISTS_REST, saveLists);
    });
  }

  traffic.pauseWhile(isOffline);
  let wasOffline = untracked(isOffline);
  // It outlives the store, like the writes that wait for it.
  const watcher = effect(
    () => {
      const [isPaused, isStillOffline] = [traffic.isPaused(), isOffline()];
      untracked(() =>
        activity.step(() => {
          traffic.sync();
          isPaused$.next(isPaused);
          if (rows && wasOffline && !isStillOffline && !activity.isDestroyed)
            listsOf.get(parts)?.refreshIfStale();
          wasOffline = isStillOffline;
        }),
      );
    },
    { injector: inject(ROOT_INJECTOR) },
  );
  activity.finished$.subscribe(() => watcher.destroy());
  untracked(start);

  return {
    outbox,
    eraseOutbox: () =>
      untracked(async () => {
        activity.sync();
        const erased = Promise.all([open?.session.erase() ?? true, eraseLists()]);
        reset(parts);
        const [isDone] = await erased;
        if (!isDone)
          throw new Error(
            'The outbox could not be erased, because its storage has failed. Try again. (request-store)',
          );
      }),
  };
}
