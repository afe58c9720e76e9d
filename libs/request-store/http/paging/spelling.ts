import { catchError, map, mergeMap, type Observable, of, throwError } from 'rxjs';
import type { Page, Pages } from './pages';

/** Finds out which of a dialect's two spellings the server obeys. */
export class Spelling {
  /** Undefined until an answer has shown it. */
  isOther: boolean | undefined;

  constructor(private readonly fetchPage: (pages: Pages, page: number) => Observable<Page>) {}

  fetch(first: Pages, other: Pages, page: number): Observable<Page> {
    if (this.isOther !== undefined) return this.fetchPage(this.isOther ? other : first, page);
    if (page === 1) return this.firstPage(first, other);

    // A later page proves the spelling only if it is full. Otherwise the first page decides.
    const decide = (otherwise$: Observable<Page>): Observable<Page> =>
      this.firstPage(first, other).pipe(
        mergeMap(({ total, next }) => {
          if (next === undefined) return of({ items: [], total });
          return this.isOther ? this.fetchPage(other, page) : otherwise$;
        }),
      );
    return either(
      this.fetchPage(first, page),
      (answer) => {
        const { items, next } = answer;
        const isFull = typeof next === 'number' && items.length === (first.size ?? items.length);
        return isFull ? of(this.settle(false, answer)) : decide(of(answer));
      },
      decide,
    );
  }

  private firstPage(first: Pages, other: Pages): Observable<Page> {
    const isOversize = ({ items }: Page): boolean => items.length > (first.size ?? Infinity);
    const isSame = first.query(1, 0) === other.query(1, 0);
    return either(
      this.fetchPage(first, 1),
      (answer) => {
        const { items, next } = answer;
        const linksOther =
          typeof next === 'string' &&
          other.isStep(next, other.query(1, 0), other.query(2, items.length));
        if (!linksOther && !isOversize(answer))
          return of(next === undefined ? answer : this.settle(false, answer));
        return either(
          this.fetchPage(other, 1),
          (second) =>
            of(isOversize(second) ? this.settle(false, answer) : this.settle(true, second)),
          () => of(this.settle(false, answer)),
        );
      },
      (refusal$) =>
        isSame
          ? refusal$
          : either(
              this.fetchPage(other, 1),
              (second) => of(this.settle(true, second)),
              () => refusal$,
            ),
    );
  }

  private settle(isOther: boolean, answer: Page): Page {
    this.isOther = isOther;
    return answer;
  }
}

/** Goes on from an answer, or from a 400. */
function either(
  page$: Observable<Page>,
  answered: (answer: Page) => Observable<Page>,
  refused: (refusal$: Observable<never>) => Observable<Page>,
): Observable<Page> {
  return page$.pipe(
    map(answered),
    catchError((error: { status?: unknown } | undefined) => {
      const error$ = throwError(() => error);
      return error?.status === 400 ? of(refused(error$)) : error$;
    }),
    mergeMap((next$) => next$),
  );
}
