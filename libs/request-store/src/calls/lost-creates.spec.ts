import { describe, expect, it } from 'vitest';
import { settle, useBrowser } from '../../offline/tabs.fixture';
import { LOST, REFUSED, setup, todo } from '../todo-store.fixture';

const browser = useBrowser();
const IDEMPOTENT = { create: { idempotent: true, onError: 'keep' } };
const saved = todo(9, { title: 'Tea' });

function draft(options: Parameters<typeof setup>[0] = { create: { onError: 'keep' } }) {
  const made = setup(options);
  void made.store.create({ title: 'Tea' });
  const sent = () =>
    made.api.create.calls.map(({ input, context }) => [input, context.idempotencyKey]);
  const failed = () => made.store.failures().map(({ operation }) => operation);
  return { ...made, id: made.lastId(), sent, failed };
}

describe('a draft that is deleted while its create is on the way', () => {
  it('is gone when the create is refused', async () => {
    const { store, api, id, titles } = draft();
    const outcome = store.delete({ id });
    api.create.fail(REFUSED);
    expect([titles(), store.failures(), (await outcome).kind]).toEqual([
      ['t1', 't2', 't3'],
      [],
      'succeeded',
    ]);
  });

  it('stays off screen when the answer is lost, and a retry ends with the delete', () => {
    const { store, api, id, titles, failed, sent } = draft();
    void store.delete({ id });
    api.create.fail(LOST);
    expect([titles(), failed()]).toEqual([
      ['t1', 't2', 't3'],
      ['create', 'delete'],
    ]);
    void store.retry(id);
    api.create.answer(saved);
    expect([sent()[1], api.delete.calls[0].input]).toEqual([sent()[0], { id: 9 }]);
  });

  it.each(['before', 'after'])(
    'is deleted once the list shows it, if asked %s the answer is lost',
    (when) => {
      const { store, api, id, titles } = draft(IDEMPOTENT);
      if (when === 'before') void store.delete({ id });
      api.create.fail(LOST);
      if (when === 'after') void store.delete({ id });
      api.list.answer([todo(1), saved]);
      api.create.answer(saved);
      api.delete.answer(null);
      expect([api.delete.calls[0].input, titles(), store.failures()]).toEqual([
        { id: 9 },
        ['t1'],
        [],
      ]);
    },
  );

  it('is deleted at once under an id of its own', () => {
    const { store, api } = setup();
    void store.create({ id: 'u1', title: 'Tea' });
    void store.delete({ id: 'u1' });
    api.create.fail(LOST);
    api.delete.answer(null);
    expect([api.delete.calls[0].input, store.failures()]).toEqual([{ id: 'u1' }, []]);
  });
});

describe('an idempotent create whose answer is lost', () => {
  it.each(['before', 'after'])(
    'goes again as it was, and an edit from %s the loss follows',
    async (when) => {
      const { store, api, id, edit, sent } = draft(IDEMPOTENT);
      if (when === 'before') void edit(id, { title: 'Chai' });
      api.create.fail(LOST);
      if (when === 'after') void edit(id, { title: 'Chai' });
      expect(store.entity(id)?.title).toBe('Chai');
      const outcome = store.retry(id);
      api.create.answer(saved);
      api.update.answer({ ...saved, title: 'Chai' });
      expect([sent()[1], api.update.calls[0].input]).toEqual([
        sent()[0],
        { id: 9, changes: { title: 'Chai' } },
      ]);
      expect([await outcome, store.failures()]).toMatchObject([{ value: { title: 'Chai' } }, []]);
    },
  );

  it('goes with the edit, under a new key, when the repeat is refused', () => {
    const { store, api, id, edit, sent } = draft(IDEMPOTENT);
    api.create.fail(LOST);
    void edit(id, { title: 'Chai' });
    void store.retry(id);
    api.create.fail(REFUSED);
    const [[, key], , [input, newKey]] = sent();
    expect([input, newKey === key]).toEqual([{ title: 'Chai' }, false]);
  });

  it('becomes one row with the one that the list brings', () => {
    const { store, api, titles, sent } = draft(IDEMPOTENT);
    api.create.fail(LOST);
    expect(store.failures()[0].mayDuplicate).toBeUndefined();
    api.list.answer([todo(1), saved]);
    api.create.answer(saved);
    expect([sent()[1], titles(), store.failures()]).toEqual([sent()[0], ['t1', 'Tea'], []]);
  });

  it('is repeated for no row that is unlike it, and only once for one that is alike', () => {
    const { store, api } = draft(IDEMPOTENT);
    api.create.fail(LOST);
    api.list.answer([todo(1), todo(8)]);
    expect(api.create.calls).toHaveLength(1);
    store.receive([saved]);
    api.create.fail(LOST);
    api.list.answer([todo(1), saved]);
    expect(api.create.calls).toHaveLength(2);
  });

  it('keeps its key and its edit through a reload', async () => {
    const first = await browser.tab(IDEMPOTENT);
    void first.store.create({ title: 'Tea' });
    await settle();
    first.api.create.fail({ status: 500 });
    void first.edit(first.store.ids()[0], { title: 'Chai' });
    const { store, api, sent } = await browser.reload(IDEMPOTENT);
    expect(store.entities()).toMatchObject([{ title: 'Chai' }]);
    void store.retry(store.ids()[0]);
    await settle();
    api.create.answer(saved);
    await settle();
    expect([sent('create'), sent('update')]).toEqual([
      [{ title: 'Tea' }],
      [{ id: 9, changes: { title: 'Chai' } }],
    ]);
    expect(api.create.calls[0].context.idempotencyKey).toBe(
      first.api.create.calls[0].context.idempotencyKey,
    );
  });
});

describe('a create that is not idempotent', () => {
  it('says that a retry may duplicate it from a lost answer on, through edits and refusals', () => {
    const { store, api, id, edit } = draft();
    const mayDuplicate = () => store.failures()[0].mayDuplicate;
    api.create.fail(REFUSED);
    expect(mayDuplicate()).toBeUndefined();
    void store.retry(id);
    api.create.fail(LOST);
    api.list.answer([todo(1), saved]);
    void edit(id, { title: 'Chai' });
    expect([mayDuplicate(), api.create.calls.length]).toEqual([true, 2]);
    void store.retry(id);
    api.create.fail(REFUSED);
    expect(mayDuplicate()).toBe(true);
  });

  it('still says so after a reload', async () => {
    const first = await browser.tab();
    void first.store.create({ title: 'Tea' });
    await settle();
    first.api.create.fail(LOST);
    expect((await browser.reload()).store.failures()).toMatchObject([{ mayDuplicate: true }]);
  });
});

describe('a write that names a refused draft', () => {
  function child() {
    const parent = draft();
    const made = setup({ create: { onError: 'keep' } });
    return { ...made, parent };
  }

  it('is sent when its draft is moved to a saved parent', () => {
    const { store, api, edit, lastId, parent } = child();
    void store.create({ title: 'Card', note: parent.id as string });
    parent.api.create.fail(REFUSED);
    void edit(lastId(), { title: 'Renamed' });
    expect(api.create.calls).toEqual([]);
    void edit(lastId(), { note: 'saved' });
    expect(api.create.calls.map(({ input }) => input)).toEqual([
      { title: 'Renamed', note: 'saved' },
    ]);
  });

  it('follows another refused parent that it is moved to', () => {
    const { store, api, edit, lastId, parent } = child();
    const other = draft();
    void store.create({ title: 'Card', note: parent.id as string });
    for (const each of [parent, other]) each.api.create.fail(REFUSED);
    void edit(lastId(), { note: other.id as string });
    void other.store.retry(other.id);
    other.api.create.answer(saved);
    expect(api.create.calls.map(({ input }) => input)).toEqual([{ title: 'Card', note: 9 }]);
  });

  it('does not take along an update that has merged with it', async () => {
    const { store, api, edit, parent } = child();
    const outcomes = [edit(1, { note: parent.id as string }), edit(1, { title: 'Renamed' })];
    parent.api.create.fail(REFUSED);
    api.update.answer(todo(1, { title: 'Renamed' }));
    expect((await Promise.all(outcomes)).map(({ kind }) => kind)).toEqual(['failed', 'succeeded']);
    void parent.store.retry(parent.id);
    parent.api.create.answer(saved);
    expect(api.update.calls.map(({ input }) => input.changes)).toEqual([
      { title: 'Renamed' },
      { note: 9 },
    ]);
    expect(store.failures()).toEqual([]);
  });

  it('sends its other fields once a later update has replaced the link', () => {
    const { api, edit, parent } = child();
    void edit(1, { note: parent.id as string, title: 'Renamed' });
    parent.api.create.fail(REFUSED);
    void edit(1, { note: 'saved' });
    api.update.answer(todo(1, { note: 'saved' }));
    expect(api.update.calls[1].input.changes).toEqual({ title: 'Renamed' });
  });
});

describe('a write to a row that somebody else has deleted', () => {
  it.each([404, 410])('keeps its input after a %i, and has the row read again', (status) => {
    const { store, api, edit } = setup();
    void edit(1, { title: 'Mine' });
    api.update.fail({ status });
    expect(store.status(1).isStale).toBe(true);
    api.refresh.fail({ status });
    expect([store.ids(), store.failures()]).toMatchObject([
      [2, 3],
      [{ input: { changes: { title: 'Mine' } } }],
    ]);
  });
});
