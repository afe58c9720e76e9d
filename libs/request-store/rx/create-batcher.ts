import { defaultIfEmpty, map, Observable, type Subscriber, Subscription, timer } from 'rxjs';
import { checkOptions } from './check-options';
import { describe } from './describe';
import { firstAnswer } from './first-answer';

declare const ngDevMode: unknown;

export interface BatcherOptions<T, Id> {
  /** Answers with the items it found, in any order. `signal` aborts once nobody waits for them. */
  readonly request: (
    ids: Id[],
    context: { readonly signal: AbortSignal },
  ) => Observable<readonly T[]> | PromiseLike<readonly T[]>;
  /** The default reads `item.id`. */
  readonly selectId?: (item: NoInfer<T>) => string | number;
  /** Milliseconds from a batch's first id to its request. The default is 10. */
  readonly window?: number;
  /** A batch with this many ids goes at once. The default is 100. */
  readonly maxSize?: number;
}

interface Batch<T, Id> {
  /** By the id as text, so that 1 and "1" are one. */
  readonly wanted: Map<string, { readonly id: Id; readonly readers: Set<Subscriber<T>> }>;
  /** The window's timer, and then the request. */
  readonly work: Subscription;
}

const isId = (id: unknown): boolean => typeof id === 'string' || Number.isFinite(id);

/**
 * Makes a read by id that shares one request with the other reads of a short window.
 *
 * @example
 * const batch = createBatcher({ request: (ids: number[]) => api.getMany(ids) });
 * define.read({ request: ({ id }) => batch(id) });
 */
export function createBatcher<T, Id extends string | number = string | number>(
  options: BatcherOptions<T, Id>,
): (id: Id) => Observable<T> {
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    checkOptions(
      'createBatcher',
      options,
      (rules) => ({
        request: rules.function,
        selectId: rules.function,
        window: rules.time,
        maxSize: rules.size,
      }),
      ['request'],
    );
  }
  const { request, window = 10, maxSize = 100 } = options;
  const { selectId = (item: T): unknown => (item as { id?: unknown }).id } = options;
  // Only this one takes new ids. A request already sent may be older than a write the reader knows of.
  let open: Batch<T, Id> | undefined;

  const send = ({ wanted, work }: Batch<T, Id>): void => {
    open = undefined;
    const controller = new AbortController();
    let isAnswered = false;
    work.add(() => isAnswered || controller.abort());
    const settle = (tell: (reader: Subscriber<T>, key: string, id: Id) => void): void => {
      isAnswered = true;
      for (const [key, { id, readers }] of wanted) readers.forEach((one) => tell(one, key, id));
    };
    const ids = [...wanted.values()].map(({ id }) => id);
    const items$ = firstAnswer('createBatcher', () => request(ids, { signal: controller.signal }));
    work.add(
      items$
        .pipe(
          defaultIfEmpty([]),
          map((items) => indexById(items, selectId)),
        )
        .subscribe({
          next: (items) =>
            settle((reader, key, id) => {
              if (!items.has(key)) {
                const message = `createBatcher: the answer has no item with the id ${describe(id)}.`;
                // eslint-disable-next-line no-restricted-syntax -- This text is released as a whole, and callers may compare it.
                return reader.error(new Error(message));
              }
              reader.next(items.get(key) as T);
              reader.complete();
            }),
          error: (error: unknown) => settle((reader) => reader.error(withoutVerdict(error))),
        }),
    );
  };

  const begin = (): Batch<T, Id> => {
    const batch: Batch<T, Id> = { wanted: new Map(), work: new Subscription() };
    batch.work.add(timer(window).subscribe(() => open === batch && send(batch)));
    return batch;
  };

  return (id) =>
    new Observable((reader) => {
      if (!isId(id)) {
        throw new TypeError(
          `createBatcher: an id must be a string or a number, but got ${describe(id)}. (request-store)`,
        );
      }
      const batch = (open ??= begin());
      const key = String(id);
      const entry = batch.wanted.get(key) ?? { id, readers: new Set<Subscriber<T>>() };
      batch.wanted.set(key, entry);
      entry.readers.add(reader);
      reader.add(() => {
        entry.readers.delete(reader);
        if (!entry.readers.size) batch.wanted.delete(key);
        if (batch.wanted.size) return;
        if (open === batch) open = undefined;
        batch.work.unsubscribe();
      });
      if (batch.wanted.size >= maxSize) send(batch);
    });
}

function indexById<T>(items: readonly T[], selectId: (item: T) => unknown): Map<string, T> {
  if (!Array.isArray(items)) {
    throw new TypeError(
      `createBatcher: "request" must answer with an array of items, but got ${describe(items)}. (request-store)`,
    );
  }
  // Some servers put null in the place of an item they do not have.
  const present = (items as readonly T[]).filter((item) => item !== null && item !== undefined);
  const found = new Map<string, T>();
  for (const item of present) {
    const id = selectId(item);
    if (isId(id)) found.set(String(id), item);
  }
  if (present.length && !found.size) {
    throw new TypeError(
      `createBatcher: no item has an id; the first is ${describe(present[0])}. Set "selectId". (request-store)`,
    );
  }
  return found;
}

/** A store takes 404 to mean that a row is gone. For a whole batch it says nothing of any one row. */
function withoutVerdict(error: unknown): unknown {
  const status = (error as { status?: unknown } | null | undefined)?.status;
  if (status !== 404) return error;
  return new Error(
    `createBatcher: the batch request failed with ${status}. Check its URL. (request-store)`,
    {
      cause: error,
    },
  );
}
