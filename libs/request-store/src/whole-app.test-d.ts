import { type Signal, signal } from '@angular/core';
import { signalStore, withMethods } from '@ngrx/signals';
import { of } from 'rxjs';
import { expectTypeOf, it } from 'vitest';
import {
  injectList,
  injectView,
  type ListRef,
  type Row,
  type ViewRef,
  withListRequest,
  withRequestEntities,
  withRequestReset,
} from './index';

interface Todo {
  id: number;
  title: string;
  done: boolean;
}
interface Book {
  isbn: string;
  pages: number;
}

const todos = new (signalStore(
  withRequestEntities<Todo>(),
  withListRequest(() => ({ request: (_: { state: 'open' | 'done' }) => of<Todo[]>([]) })),
  withRequestReset(() => signal<string | undefined>('ann')),
))();
const books = new (signalStore(
  withRequestEntities({ selectId: (book: Book) => book.isbn }),
  withListRequest(() => ({ request: () => of<Book[]>([]) })),
  withRequestReset(),
))();
const unlisted = new (signalStore(withRequestEntities<Todo>()))();

it("takes a list's query as a value, a signal or a function, and undefined to wait", () => {
  expectTypeOf(injectList(todos, { state: 'open' })).toEqualTypeOf<ListRef<Todo, number>>();
  injectList(todos, signal({ state: 'done' as const }));
  injectList(todos, () => (todos.isPaused() ? undefined : { state: 'open' }));
});

it('refuses a wrong query', () => {
  // @ts-expect-error -- no such state
  injectList(todos, { state: 'gone' });
  // @ts-expect-error -- no such field
  injectList(todos, { state: 'open', page: 2 });
  // @ts-expect-error -- a field is missing
  injectList(todos, () => ({}));
  // @ts-expect-error -- this list needs a query
  injectList(todos, null);
  // @ts-expect-error -- this store has no list
  injectList(unlisted, null);
});

it('takes null for a list with no query', () => {
  injectList(books, null);
  injectList(books, () => (books.isPaused() ? undefined : null));
  // @ts-expect-error -- it takes no query
  injectList(books, { pages: 1 });
});

it('gives the callbacks the entity, and refuses a wrong field', () => {
  injectList(todos, undefined, {
    where: (todo) => expectTypeOf(todo).toEqualTypeOf<Todo>(),
    // @ts-expect-error -- no such field
    compare: (a, b) => a.due - b.due,
  });
  // @ts-expect-error -- no such field
  injectView(todos, { where: (todo) => todo.isDone });
  // @ts-expect-error -- a callback for another entity
  injectView(todos, { where: (book: Book) => book.pages > 0 });
  // @ts-expect-error -- an order is a number
  injectView(todos, { compare: (a, b) => a.id > b.id });
  // @ts-expect-error -- no such option
  injectView(todos, { filter: () => true });
});

it('keeps the id of selectId through lists and views', () => {
  const view = injectView(injectView(injectList(books, null), {}), { where: (b) => b.pages > 0 });
  expectTypeOf(view).toEqualTypeOf<ViewRef<Book, string>>();
  expectTypeOf(view.rows).toEqualTypeOf<Signal<readonly Row<Book, string>[]>>();
  expectTypeOf(injectView(unlisted, {})).toEqualTypeOf<ViewRef<Todo, number>>();
});

it('adds reset, also for later features', () => {
  expectTypeOf(todos.reset).toEqualTypeOf<() => void>();
  expectTypeOf(unlisted).not.toHaveProperty('reset');
  signalStore(
    withRequestEntities<Todo>(),
    withRequestReset(),
    withMethods(({ reset }) => ({ signOut: reset })),
  );
});

it("wants a function that returns the owner's signal", () => {
  // @ts-expect-error -- the signal itself
  withRequestReset(signal('ann'));
  // @ts-expect-error -- its value
  withRequestReset(() => 'ann');
});
