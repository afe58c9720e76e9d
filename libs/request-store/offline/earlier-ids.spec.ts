import { expect, it } from 'vitest';
import { todo } from '../src/todo-store.fixture';
import { settle, useBrowser } from './tabs.fixture';

const { tab, close } = useBrowser();

it('takes the temporary id of a draft that an earlier page saved for its row', async () => {
  const first = await tab();
  void first.store.create({ title: 'a' });
  const [id] = first.store.ids();
  await settle();
  first.api.create.answer(todo(7));
  await close();
  const { api, store, edit, sent } = await tab();
  void store.load('all');
  await settle();
  api.list.answer([todo(7)]);
  const [row] = store.rows();
  void edit(id, { title: 'b' });
  await settle();
  expect(sent('update')).toEqual([{ id: 7, changes: { title: 'b' } }]);
  expect(store.rows()).toEqual([row]);
  expect([row.entity().title, store.entity(id)?.title]).toEqual(['b', 'b']);
});
