import { signalStore } from '@ngrx/signals';
import { expect, it } from 'vitest';
import { withRequestEntities } from '../index';
import { provide, type Todo } from '../todo-store.fixture';

it('says to use two stores for two kinds of entity', () => {
  // @ts-expect-error -- a store holds one kind of entity
  const Store = signalStore(withRequestEntities<Todo>(), withRequestEntities<{ id: string }>());
  expect(() => provide(Store)).toThrow('Use two stores. (request-store)');
});
