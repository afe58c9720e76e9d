import { signalStore } from '@ngrx/signals';
import { withEntityRequests, withRequestEntities } from 'request-store';
import { manualRequest } from 'request-store/testing';
import { provide } from '../src/todo-store.fixture';

export interface Task {
  id: number;
  title: string;
  done: boolean;
  size: number | null;
  owner: number;
  due: Date;
  tags: string[];
  note?: string;
  address: { city: string; zip?: string };
}

export const task = (id: number, more: Partial<Task> = {}): Task => ({
  id,
  title: `t${id}`,
  done: false,
  size: 1,
  owner: 2,
  due: new Date('2030-01-02T10:00:00Z'),
  tags: ['a'],
  address: { city: 'Oslo', zip: '1' },
  ...more,
});

export const refusal = (errors: Record<string, string[]>) => ({ status: 422, error: { errors } });

export function createTasks() {
  const update = manualRequest<{ id: number; changes: object }, Task | undefined>();
  const create = manualRequest<Omit<Task, 'id'>, Task>();
  const Store = signalStore(
    withRequestEntities<Task>(),
    withEntityRequests((_, define) => ({
      create: define.create({ request: (draft) => create(draft), onError: 'keep' }),
      update: define.update({ request: (edit) => update(edit) }),
      keep: define.update({ request: (edit) => update(edit), onError: 'keep' }),
      deep: define.update({ request: (edit) => update(edit), deep: true }),
      careful: define.update({ request: (edit) => update(edit), optimistic: false }),
    })),
  );
  const { store } = provide(Store);
  store.receive([task(1), task(2)]);
  return { store, update, create, sent: () => update.calls.map(({ input }) => input.changes) };
}

export function fire(element: Element, ...names: string[]) {
  for (const name of names) element.dispatchEvent(new Event(name, { bubbles: true }));
}

export function type(element: HTMLInputElement, text: string) {
  element.value = text;
  fire(element, 'input');
}

export function enter(element: HTMLInputElement, text: string) {
  type(element, text);
  fire(element, 'change');
}

export function press(element: Element, key: string) {
  element.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
}
