import { signal } from '@angular/core';
import { createWatch } from '@angular/core/primitives/signals';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { injectView } from './index';
import {
  idsOf,
  inComponent,
  REFUSED,
  setup,
  type Todo,
  todo,
  useVirtualTime,
} from './todo-store.fixture';

useVirtualTime();

const byLikes = (a: Todo, b: Todo) => Number(a.likes) - Number(b.likes);
const liked = (count: number) =>
  Array.from({ length: count }, (_, id) => todo(id, { likes: id * 10 }));

describe('injectView', () => {
  it('calls where for the changed row alone, and wakes no reader unless it moves', () => {
    const { edit, store } = setup({ rows: liked(50) });
    const where = vi.fn(({ done }: Todo) => !done);
    const view = inComponent(() => injectView(store, { where, compare: byLikes }));
    const wake = vi.fn();
    createWatch(() => void view.rows(), wake, false).run();
    where.mockClear();
    void edit(7, { likes: 71 });
    expect([where.mock.calls.length, wake.mock.calls.length]).toEqual([1, 0]);
    void edit(8, { likes: -1 });
    void store.create({ title: 'new', likes: 999 });
    expect([idsOf(view)[0], view.count(), where.mock.calls.length, wake.mock.calls.length]).toEqual(
      [8, 51, 3, 1],
    );
  });

  it('follows a signal that only a later change makes a callback read', () => {
    const { edit, store } = setup();
    const showsDone = signal(true);
    const view = inComponent(() =>
      injectView(store, { where: ({ done }) => !done || showsDone() }),
    );
    expect(idsOf(view)).toEqual([1, 2, 3]);
    void edit(2, { done: true });
    showsDone.set(false);
    expect(idsOf(view)).toEqual([1, 3]);
  });

  it('breaks alone when a callback throws, and recovers', () => {
    const { api, edit, store } = setup();
    const where = ({ title }: Todo) => title.length > 0;
    const [broken, other] = [{ where }, {}].map((options) =>
      inComponent(() => injectView(store, options)),
    );
    expect(idsOf(broken)).toEqual([1, 2, 3]);
    void edit(2, { title: undefined });
    expect(() => broken.rows()).toThrow(TypeError);
    expect([idsOf(other), api.update.open().length]).toEqual([[1, 2, 3], 1]);
    api.update.fail(REFUSED);
    expect(idsOf(broken)).toEqual([1, 2, 3]);
  });

  it("follows a row's status and another row, read in a callback", () => {
    const { api, edit, store } = setup();
    const failed = inComponent(() =>
      injectView(store, { where: ({ id }) => store.status(id).hasError }),
    );
    const twins = inComponent(() =>
      injectView(store, { where: ({ title }) => title === store.entity(1)?.title }),
    );
    expect([idsOf(failed), idsOf(twins)]).toEqual([[], [1]]);
    void edit(1, { title: 't2' });
    expect([idsOf(failed), idsOf(twins)]).toEqual([[], [1, 2]]);
    api.update.fail(REFUSED);
    expect([idsOf(failed), idsOf(twins)]).toEqual([[1], [1]]);
  });

  it('recovers from a compare that throws on its first read', () => {
    const { edit, store } = setup({ rows: [todo(1), todo(2, { note: 'a' })] });
    const compare = (a: Todo, b: Todo) => a.note!.length - b.note!.length;
    const view = inComponent(() => injectView(store, { compare }));
    expect(() => view.rows()).toThrow(TypeError);
    void edit(1, { note: 'bb' });
    expect(idsOf(view)).toEqual([2, 1]);
  });

  it('says what it needs when given other rows', () => {
    const { store } = setup();
    expect(() => inComponent(() => injectView({ rows: store.rows }, {}))).toThrow(
      /a store, or what injectList or injectView returned/,
    );
  });

  it('calls nothing once destroyed', () => {
    const { edit, store } = setup();
    const where = vi.fn(() => true);
    const view = inComponent(() => injectView(store, { where }));
    view.rows();
    view.destroy();
    void edit(1, { done: true });
    expect([view.rows(), where.mock.calls.length]).toEqual([[], 3]);
  });

  it('equals a plain filter and sort, whatever happens', () => {
    const move = fc.constantFrom(
      'edit',
      'edit',
      'edit',
      'save',
      'refuse',
      'create',
      'delete',
      'reload',
      'floor',
      'flip',
      'read',
      'read',
    );
    const steps = fc.array(fc.tuple(move, fc.nat(7), fc.nat(5)), { maxLength: 50, size: 'max' });
    const property = fc.property(steps, (schedule) => {
      const { api, edit, store } = setup({ rows: liked(6), delete: { optimistic: true } });
      const [floor, direction] = [signal(0), signal(1)];
      const where = ({ likes = 0 }: Todo) => likes > 30 || likes >= floor();
      const compare = (a: Todo, b: Todo) => byLikes(a, b) * direction();
      const view = inComponent(() => injectView(injectView(store, { where }), { compare }));
      for (const [step, index, value] of [...schedule, ['read', 0, 0] as const]) {
        const id = store.ids()[index] ?? 0;
        const call = [...api.update.open(), ...api.delete.open(), ...api.create.open()].at(
          -index % 2,
        );
        if (step === 'edit') void edit(id, { likes: value * 10 });
        if (step === 'save') call?.answer(null);
        if (step === 'refuse') call?.fail(REFUSED);
        if (step === 'create') void store.create({ title: '', likes: value * 10 });
        if (step === 'delete') void store.delete({ id });
        if (step === 'reload') void (store.reload(), api.list.answer(liked(index).reverse()));
        if (step === 'floor') floor.set(value * 10);
        if (step === 'flip') direction.update((old) => -old);
        if (step === 'read')
          expect(view.rows().map((row) => row.entity())).toEqual(
            store.entities().filter(where).sort(compare),
          );
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  }, 60_000);
});
