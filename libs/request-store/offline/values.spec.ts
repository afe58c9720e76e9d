import { ConflictError } from 'request-store/http';
import { describe, expect, it } from 'vitest';
import { serve } from '../http/fake-http.fixture';
import type { Todo } from '../src/todo-store.fixture';
import { setOnline, settle, useBrowser } from './tabs.fixture';

const { tab, reload } = useBrowser();

/** One row, whose list leaves out `note`. It honours If-Match if that is sent. */
function server() {
  const held = {
    row: { id: 1, title: 'a', note: 'x', version: 1 } as Todo & { version: number },
    change: (fields: object) => {
      held.row = { ...held.row, ...fields, version: held.row.version + 1 };
    },
  };
  serve((_, { method, url, body, headers }) => {
    const { id, title, version } = held.row;
    if (url === '/todos') return { body: [{ id, title, version }] };
    if (![null, `"${version}"`].includes(headers.get('If-Match'))) return { status: 412 };
    if (method === 'PUT') held.row = { ...(body as Todo), version: version + 1 };
    if (method === 'PATCH') held.change(body as object);
    return { body: held.row, headers: { ETag: `"${held.row.version}"` } };
  });
  return held;
}

describe('a PUT erases no field of a summary', () => {
  const options = {
    rest: { updateMethod: 'PUT' },
    list: { partial: true },
    outbox: { rows: true },
  };

  it.each(['before', 'after'])('that is edited %s a reload', async (when) => {
    const held = server();
    const first = await tab(options);
    void first.store.load(undefined);
    await settle(400);
    setOnline(false);
    await settle();
    if (when === 'before') void first.edit(1, { title: 'mine' });
    const next = await reload(options);
    if (when === 'after') void next.edit(1, { title: 'mine' });
    first.store.pause();
    setOnline(true);
    await settle(100);
    expect(held.row).toMatchObject({ title: 'mine', note: 'x' });
  });
});

describe.each([
  ['PUT', { updateMethod: 'PUT' }],
  ['ETags', { ifMatch: true }],
  ['versions', { ifMatch: (todo: Todo) => todo.version }],
])('with %s', (_, rest) => {
  it("a tab with an older copy of the row sends another tab's edit as it was meant", async () => {
    const held = server();
    const older = await tab({ rest });
    older.store.receive([held.row], { partial: false });
    held.change({ title: 'b', note: 'y' });
    const { store, edit } = await tab({ rest });
    store.receive([held.row]);
    store.pause();
    void edit(1, { title: 'mine' });
    await settle(100);
    expect([held.row, store.failures()]).toMatchObject([{ title: 'mine', note: 'y' }, []]);
  });
});

describe('a conflict', () => {
  const options = { rest: { ifMatch: true } };

  async function conflict() {
    const held = server();
    const tabs = [await tab(options), await tab(options)];
    for (const { store } of tabs) store.receive([held.row]);
    held.change({ title: 'theirs' });
    void tabs[0].edit(1, { title: 'mine' });
    await settle();
    const titles = () => [held.row.title, ...tabs.map(({ store }) => store.entity(1)?.title)];
    return { held, other: tabs[1].store, titles };
  }

  it('is a ConflictError after a reload, whose retry keeps mine', async () => {
    const { held } = await conflict();
    const { store } = await reload(options);
    expect(store.failures()[0].error).toBeInstanceOf(ConflictError);
    void store.retry(1);
    await settle();
    expect([held.row.title, store.failures()]).toEqual(['mine', []]);
  });

  it.each([
    ['retry', 'mine'],
    ['dismiss', 'theirs'],
  ] as const)('is settled by %s in another tab', async (method, title) => {
    const { other, titles } = await conflict();
    void other[method](1);
    await settle(100);
    expect(titles()).toEqual([title, title, title]);
  });
});

it('shows no saved value in the shapes of an older version', async () => {
  const { store, api, edit } = await tab({ update: { strategy: 'concat' } });
  const old = { id: 1, name: 'a', done: false };
  store.receive([old as never]);
  void edit(1, { name: 'b' });
  void edit(1, { done: true });
  await settle();
  store.pause();
  api.update.answer({ ...old, name: 'b' });
  const migrate = ({ base: { name, ...rest }, ...write }: { base: typeof old }) => ({
    ...write,
    base: { ...rest, title: name },
  });
  const next = await reload({ outbox: { version: 2, migrate } });
  expect(next.store.entity(1)).toEqual({ id: 1, title: 'b', done: true });
});

it('gives a restored row its class from parse', async () => {
  class Item {
    constructor(
      readonly id: number,
      readonly title: string,
    ) {}
  }
  const options = { entities: { parse: ({ id, title }: Item) => new Item(id, title) } };
  const { store, edit } = await tab(options);
  store.receive([{ id: 1, title: 'a' }]);
  store.pause();
  void edit(1, { title: 'b' });
  expect((await reload(options)).store.entity(1)).toStrictEqual(new Item(1, 'b'));
});
