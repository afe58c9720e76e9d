import { computed } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import {
  catchError,
  from,
  groupBy,
  map,
  merge,
  mergeMap,
  of,
  scan,
  startWith,
  Subject,
  switchMap,
  takeUntil,
} from 'rxjs';
import type { CreateSubject, Edit, Todo } from './subject';

interface Row {
  readonly entity: Todo;
  readonly isPending: boolean;
  readonly error?: unknown;
}

type Change = (rows: readonly Row[]) => readonly Row[];

/** The usual hand-written pipeline, over an immutable array of rows. */
export const rxjs: CreateSubject = (api) => {
  const loaded$ = new Subject<Todo[]>();
  const edits$ = new Subject<Edit>();
  const destroyed$ = new Subject<void>();
  const patch =
    ({ id }: Edit, fields: Partial<Todo>, status: Omit<Row, 'entity'>): Change =>
    (rows) =>
      rows.map((row) =>
        row.entity.id === id ? { entity: { ...row.entity, ...fields }, ...status } : row,
      );
  const replace =
    (todos: Todo[]): Change =>
    () =>
      todos.map((entity) => ({ entity, isPending: false }));
  const saves$ = edits$.pipe(
    groupBy(({ id }) => id),
    mergeMap(
      switchMap((edit: Edit) =>
        from(api.save(edit)).pipe(
          map((saved) => patch(edit, saved, { isPending: false })),
          catchError((error: unknown) => of(patch(edit, {}, { isPending: false, error }))),
          startWith(patch(edit, edit.changes, { isPending: true })),
        ),
      ),
    ),
  );
  const rows = toSignal(
    merge(loaded$.pipe(map(replace)), saves$).pipe(
      scan((state: readonly Row[], change) => change(state), []),
      takeUntil(destroyed$),
    ),
    { initialValue: [], manualCleanup: true },
  );
  return {
    isOptimistic: true,
    load: async () => loaded$.next(await api.list()),
    count: () => rows().length,
    entities: () => rows().map(({ entity }) => entity),
    open(id, index) {
      const row = computed(() => rows()[index]);
      return {
        entity: () => row().entity,
        isPending: () => row().isPending,
        edit: (changes) => edits$.next({ id, changes }),
      };
    },
    destroy: () => destroyed$.next(),
  };
};
