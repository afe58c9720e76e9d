import { inject } from '@angular/core';
import { mergeMap, type Observable, take, tap } from 'rxjs';
import { equal } from '../rows/values';
import { APP_DRAFTS } from './app-drafts';
import { temporaryIdsIn } from './draft-ids';

type Matches = (query: unknown) => boolean;

interface ListQueries {
  /** Runs a request once its query holds no temporary id. */
  readonly whenReady: <T>(query: unknown, send: (query: unknown) => Observable<T>) => Observable<T>;
  /** Lets a test of a query pass by its temporary ids, or by the real ones that it was sent with. */
  readonly eitherWay: (matches: Matches) => Matches;
  /** Whether two queries are equal, once both hold the real ids of saved drafts. */
  readonly areSame: (a: unknown, b: unknown) => boolean;
}

/**
 * Makes a list whose query holds a draft's id wait for that create. `reload` is called for a query
 * that failed with the create, when that is retried. Call it in an injection context.
 */
export function awaitingDrafts(reload: (query: unknown) => void): ListQueries {
  const drafts = inject(APP_DRAFTS);
  const reloadWith = (query: unknown, id: string): void =>
    void drafts.onNews(id, () =>
      drafts.isCreating(id) || drafts.swap(id) !== id ? reload(query) : reloadWith(query, id),
    );
  const whenReady: ListQueries['whenReady'] = (query, send) => {
    const real = drafts.swap(query);
    // Also before the app's first draft, since a query may come from the URL of an earlier page.
    const ids = temporaryIdsIn(real);
    if (!ids.length) return send(real);
    const error = (): void => reloadWith(query, ids.find((id) => !drafts.isCreating(id)) as string);
    return drafts.news$(ids).pipe(
      take(1),
      tap({ error }),
      mergeMap(() => whenReady(query, send)),
    );
  };
  return {
    whenReady,
    areSame: (a, b) => equal(drafts.swap(a), drafts.swap(b)),
    eitherWay: (matches) => (query) => {
      const real = drafts.swap(query);
      return matches(query) || (real !== query && matches(real));
    },
  };
}

/** Warns of a `where` that still compares with a temporary id. Call it under `ngDevMode`. */
export function checkHeldIds(query: unknown, isAnyHidden: () => boolean): void {
  if (!temporaryIdsIn(query).length || !isAnyHidden()) return;
  console.warn(
    'injectList: "where" hides rows of a query that still holds a temporary id, while the rows have the real one. Keep the row, and read its id() in the query and in "where". (request-store)',
  );
}
