import { TestBed } from '@angular/core/testing';
import { expect, it } from 'vitest';
import { injectList } from '../index';
import { idsOf, inComponent, setup, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

it.each([
  ['nothing', null],
  ['the card', todo(11, { note: 'column 13' })],
])(
  'lists a card that moves into a draft column before its own create is answered, if the move is answered with %s',
  (_, answer) => {
    const columns = setup();
    const { api, edit, store } = setup({ rows: [] });
    void store.create({ title: 't11', note: 'column 1' });
    void store.reload();
    api.list.answer([todo(11, { note: 'column 1' })]);

    void columns.store.create({ title: 'new' });
    const column = columns.store.rows()[3];
    const list = inComponent(() =>
      injectList(store, column.id, { where: ({ note }) => note === column.id() }),
    );
    void edit(11, { note: column.id() as string });
    api.create.answer(todo(11, { note: 'column 1' }));
    columns.api.create.answer(todo('column 13'));
    TestBed.tick();
    expect(idsOf(list)).toEqual([11]);

    api.update.answer(answer);
    api.list.answer([todo(11, { note: 'column 13' })]);
    expect([idsOf(list), store.entity(11)?.note]).toEqual([[11], 'column 13']);
  },
);
