// A store that handles 412 by itself, as apps written before `ifMatch` do. It must keep working.
import { HttpClient, HttpErrorResponse } from '@angular/common/http';
import { inject } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { signalStore, withHooks, withMethods } from '@ngrx/signals';
import { withEntityRequests, withRequestEntities } from 'request-store';

type Todo = { id: number; title: string; version: number };

const isConflict = (error: unknown) => error instanceof HttpErrorResponse && error.status === 412;

export const TodoStore = signalStore(
  { providedIn: 'root' },
  withRequestEntities<Todo>({ version: (todo) => todo.version }),
  withEntityRequests((_, define, http = inject(HttpClient)) => ({
    update: define.update({
      request: ({ id, changes }, { current }) =>
        http.patch<Todo>(`/api/todos/${id}`, changes, {
          headers: { 'If-Match': `"${current?.version}"` },
        }),
      onError: 'keep',
    }),
    refresh: define.read({ request: ({ id }) => http.get<Todo>(`/api/todos/${id}`) }),
  })),
  withMethods((store) => ({
    hasConflict: (id: number) => isConflict(store.status(id, 'update').error),
  })),
  withHooks({
    onInit(store) {
      store.events$.pipe(takeUntilDestroyed()).subscribe((event) => {
        if (event.type !== 'settled' || event.outcome.kind !== 'failed') return;
        if (event.id !== undefined && isConflict(event.outcome.error))
          store.refresh({ id: event.id });
      });
    },
  }),
);
