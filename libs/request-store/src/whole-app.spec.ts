import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { injectList } from './index';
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

const move = fc.constantFrom(
  ...(['move', 'move', 'create', 'delete', 'reload', 'reopen', 'switch user', 'refuse'] as const),
  ...(['serve', 'serve', 'answer', 'answer', 'answer'] as const),
);
const steps = fc.array(fc.tuple(move, fc.nat(5)), { maxLength: 30, size: 'max' });

it("ends with each filtered list equal to the server's, however requests overlap", () => {
  const property = fc.property(steps, (schedule) => {
    const owner = signal(0);
    const { api, edit, store, destroy } = setup({ rows: null, owner });
    const server = new Map<Todo['id'], Todo>(
      [1, 2, 3].map((id) => [id, todo(id, { done: id > 2 })]),
    );
    let lastId = 3;
    const column = (index: number) =>
      inComponent(() =>
        injectList(store, { done: !!index }, { where: ({ done }) => done === !!index }),
      );
    const lists = [0, 1].map(column);
    const listed = (done: boolean) => [...server.values()].filter((row) => row.done === done);

    const save = (row: Todo) => (server.set(row.id, row), row);
    const handlers = {
      list: ({ done }: { done: boolean }) => ({ items: listed(done), total: listed(done).length }),
      create: (draft: Todo) => save({ ...draft, id: ++lastId }),
      update: ({ id, changes }: Todo & { changes: object }) =>
        server.has(id) ? save({ ...(server.get(id) as Todo), ...changes }) : undefined,
      delete: ({ id }: Todo) => (server.delete(id), null),
      refresh: ({ id }: Todo) => server.get(id),
    };
    /** The answers that the server has made, and that are still on their way. */
    const served = new Map<object, unknown>();
    const open = () =>
      (Object.keys(handlers) as (keyof typeof handlers)[]).flatMap((name) =>
        api[name].open().map((call) => ({ name, call })),
      );
    const advance = (step: string, index: number) => {
      const { name, call } = open()[index % open().length] ?? {};
      if (!call) return;
      if (step === 'refuse' && name !== 'list' && !served.has(call)) return call.fail(REFUSED);
      if (!served.has(call)) served.set(call, handlers[name](call.input));
      if (step !== 'answer') return;
      if (served.get(call) === undefined) call.fail({ status: 404 });
      else call.answer(served.get(call));
    };

    for (const [step, index] of schedule) {
      const side = index % 2;
      const rows = lists.flatMap((list) => list.rows());
      const row = rows[index % rows.length];
      if (step === 'move' && row) void edit(row.id(), { done: !row.entity().done });
      if (step === 'delete' && row) void store.delete({ id: row.id() });
      if (step === 'create') void store.create({ title: 'new', done: !!side });
      if (step === 'reload') void lists[side].reload();
      if (step === 'reopen') lists[side] = (lists[side].destroy(), column(side));
      if (step === 'switch user') {
        owner.update((id) => id + 1);
        expect(lists.map(idsOf)).toEqual([[], []]);
        TestBed.tick();
      }
      if (step === 'serve' || step === 'answer' || step === 'refuse') advance(step, index);
    }
    while (open().length) advance('answer', 0);

    const wanted = [false, true].map((done) => listed(done).map(({ id }) => id));
    expect(lists.map((list) => idsOf(list).sort())).toEqual(wanted.map((ids) => ids.sort()));
    expect(lists.map((list) => list.total())).toEqual(wanted.map((ids) => ids.length));
    for (const each of [...lists, { destroy }]) each.destroy();
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
}, 60_000);
