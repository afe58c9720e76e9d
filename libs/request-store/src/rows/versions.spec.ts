import { describe, expect, it } from 'vitest';
import { setup, type Todo, todo, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

const day = ({ version = 0 }: Todo) => new Date(Date.UTC(2030, 0, version));

describe('version', () => {
  it.each([
    ['a date', day],
    ['a sortable string', (entity: Todo) => day(entity).toISOString()],
  ])('as %s refuses an older value, and takes an equal or a newer one', (_, version) => {
    const { store, titles } = setup({ entities: { version }, rows: [todo(1, { version: 10 })] });
    const shownAfter = (title: string, version: number) => {
      store.receive([todo(1, { title, version })]);
      return titles()[0];
    };
    expect([shownAfter('older', 9), shownAfter('equal', 10), shownAfter('newer', 11)]).toEqual([
      't1',
      'equal',
      'newer',
    ]);
  });

  it('takes a value that has none as the newest', () => {
    const { store, titles } = setup({
      entities: { version: ({ version }: Todo) => version },
      rows: [todo(1, { version: 10 })],
    });
    store.receive([todo(1, { title: 'unversioned' })]);
    expect(titles()).toEqual(['unversioned']);
  });
});
