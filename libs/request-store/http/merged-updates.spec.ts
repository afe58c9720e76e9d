/* eslint-disable @typescript-eslint/no-explicit-any -- tests also pass what the types forbid */
import { resolveConflict } from 'request-store';
import { defer, NEVER, type Observable } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { setOnline, settle, useBrowser } from '../offline/tabs.fixture';
import { fieldAccess } from '../src/store/field-access';
import { setup } from '../src/todo-store.fixture';
import { ConflictError, mergeConflicts } from './index';

const browser = useBrowser();

/** A server with one row. It honours versions, and refuses a negative `qty` without naming it. */
function server({ status = 422, isSilent = false } = {}) {
  const api = {
    row: {
      id: 1,
      title: 'Tea',
      note: '',
      qty: 1,
      place: { city: 'Rome', zip: '1' },
      version: 1,
    } as any,
    /** The bodies of the writes that had the right version, and their keys. */
    bodies: [] as object[],
    keys: [] as string[],
    faults: [] as ('down' | 'answer lost')[],
    change(fields: any) {
      const { row } = api;
      api.row = {
        ...row,
        ...fields,
        place: { ...row.place, ...fields.place },
        version: row.version + 1,
      };
    },
  };
  const request: (...args: any[]) => Observable<unknown> = mergeConflicts({
    read: async () => api.row,
    write: ({ changes }: any, { current, idempotencyKey }: any) =>
      defer(async () => {
        const fault = api.faults.shift();
        if (fault === 'down') throw { status: 501 };
        if (current.version !== api.row.version) throw { status: 412 };
        api.bodies.push(changes);
        api.keys.push(idempotencyKey);
        if (changes.qty < 0) throw { status };
        api.change(changes);
        if (fault) throw { status: 500 };
        return isSilent ? null : api.row;
      }),
  });
  return Object.assign(api, { request });
}

function open(update: object = {}, api = server()) {
  const { store, api: manual } = setup({
    rows: [api.row],
    update: { request: api.request, ...update },
  });
  const edit = (changes: any) => store.update({ id: 1, changes });
  /** Makes the edits during a pause, in which somebody else saves `theirs`. Gives their outcomes. */
  const offline = async (edits: object[], theirs?: object) => {
    store.pause();
    const outcomes = edits.map(edit);
    if (theirs) api.change(theirs);
    store.resume();
    await settle(1000);
    return (await Promise.all(outcomes)).map(({ kind }) => kind);
  };
  return { store, api, manual, edit, offline };
}

const failed = (store: any) => store.failures().map(({ input }: any) => input.changes);
const inConflict = (store: any) =>
  store.failures().map(({ error }: any) => Object.keys(error.fields));

describe.each([
  ['latest', {}],
  ['a debounce', { strategy: 'concat', debounce: 50 }],
  ['a throttle', { strategy: 'concat', throttle: { interval: 50, leading: false } }],
])('updates merged by %s', (_, options) => {
  it('saves the one that is not in conflict, so that dismissing the other keeps it', async () => {
    const { store, api, offline } = open(options);
    expect(await offline([{ title: 'Chai' }, { qty: 2 }], { qty: 12 })).toEqual([
      'succeeded',
      'failed',
    ]);
    expect(failed(store)).toEqual([{ qty: 2 }]);
    store.dismiss(1);
    expect([api.row, store.entity(1)]).toMatchObject(Array(2).fill({ title: 'Chai', qty: 12 }));
  });

  it.each([400, 409, 422])('saves the valid one when a %i names no field', async (status) => {
    const { store, api, offline } = open(options, server({ status }));
    expect(await offline([{ qty: -1 }, { title: 'Chai' }])).toEqual(['failed', 'succeeded']);
    expect([api.row.title, failed(store), store.pendingCount()]).toEqual([
      'Chai',
      [{ qty: -1 }],
      0,
    ]);
    expect(new Set(api.keys).size).toBe(3);
  });
});

describe('merged updates that fail', () => {
  it('sends each field once more, with its last value', async () => {
    const { api, offline } = open();
    const outcomes = await offline([
      { title: 'C' },
      { qty: 5 },
      { title: 'Ch' },
      { qty: -1 },
      { title: 'Chai' },
    ]);
    expect(outcomes).toEqual(['succeeded', 'failed', 'succeeded', 'failed', 'succeeded']);
    expect(api.bodies).toEqual([{ title: 'Chai', qty: -1 }, { qty: -1 }, { title: 'Chai' }]);
  });

  it('sends the keystrokes of one field once, and the fields of one update together', async () => {
    const { api, offline } = open();
    await offline([{ qty: 5 }, { qty: -1, title: 'Chai' }]);
    expect(api.bodies).toEqual([{ qty: -1, title: 'Chai' }]);
  });

  it('does not call an update saved when one of its fields is not', async () => {
    const { offline } = open();
    expect(await offline([{ qty: -1, title: 'C' }, { title: 'Chai' }])).toEqual([
      'failed',
      'succeeded',
    ]);
  });

  it('keeps them ahead of a later write', async () => {
    const { store, api, manual, edit } = open();
    store.pause();
    void [edit({ title: 'Chai' }), edit({ qty: -1 }), edit({ note: 'hot' }), store.like({ id: 1 })];
    store.resume();
    expect(manual.like.calls).toEqual([]);
    await settle();
    expect([api.row.title, api.row.note, manual.like.calls.length]).toEqual(['Chai', 'hot', 1]);
  });

  it('cancels all that are left', async () => {
    const { store, api, edit } = setup();
    store.pause();
    const outcomes = [edit(1, { title: 'a' }), edit(1, { note: 'b' })];
    store.resume();
    api.update.fail({ status: 422 });
    store.cancel(1);
    api.refresh.answer({ id: 1, title: 'a' });
    expect([await Promise.all(outcomes), store.pendingCount(), api.update.calls.length]).toEqual([
      Array(2).fill({ kind: 'cancelled' }),
      0,
      2,
    ]);
  });

  it('takes apart what `switch` has carried along', async () => {
    const { store, api, offline } = open({ strategy: 'switch' });
    expect(await offline([{ qty: -1 }, { title: 'Chai' }])).toEqual(['superseded', 'succeeded']);
    expect([api.row.title, failed(store)]).toEqual(['Chai', [{ qty: -1 }]]);
  });

  it('takes apart a retry of them', async () => {
    const { store, api, offline } = open();
    api.faults.push('down');
    await offline([{ qty: 2 }, { title: 'Chai' }], { qty: 12 });
    expect((await store.retry(1)).kind).toBe('failed');
    expect([api.row.title, failed(store)]).toEqual(['Chai', [{ qty: 2 }]]);
  });
});

describe.each(['latest', 'concat'])('deep updates of one object, under %s', (strategy) => {
  const [zip, city] = [{ place: { zip: '2' } }, { place: { city: 'Oslo' } }];

  it.each([
    [zip, city],
    [city, zip],
  ])('conflict leaf by leaf: %j, %j', async (...edits) => {
    const { store, api, offline } = open({ deep: true, strategy });
    await offline(edits, { place: { zip: '9' } });
    expect([api.row.place, inConflict(store)]).toEqual([
      { city: 'Oslo', zip: '9' },
      [['place.zip']],
    ]);
  });

  it('do not conflict over a leaf that the user has seen beside a waiting edit', async () => {
    const { store, api, edit, offline } = open({ deep: true, strategy });
    store.pause();
    void edit(city);
    api.change({ place: { zip: '9' } });
    store.receive([api.row]);
    expect(await offline([zip])).toEqual(['succeeded']);
    expect(api.row.place).toEqual({ city: 'Oslo', zip: '2' });
  });

  it('conflict over the leaf that they changed, after a reload between the two', async () => {
    const api = server();
    const { request } = api;
    const update = { deep: true, strategy: 'concat' };
    const hangsOnZip = (input: any, context: any) =>
      input.changes.place.zip ? NEVER : request(input, context);
    const tab = await browser.tab({ update: { ...update, request: hangsOnZip } });
    tab.store.receive([api.row]);
    api.change({ place: { zip: '9' } });
    void [tab.edit(1, city as any), tab.edit(1, zip as any)];
    await settle();
    expect(api.row.place.city).toBe('Oslo');
    const { store } = await browser.reload({ update: { ...update, strategy, request } });
    await settle(15_000);
    expect([api.row.place.zip, inConflict(store)]).toEqual(['9', [['place.zip']]]);
  });
});

describe('an update with the base that a form gave it', () => {
  function opened(options?: object) {
    const made = open(options);
    const { store, api } = made;
    const save = (changes: any, base: any) =>
      store.update(fieldAccess(store, 'test').basedOn({ id: 1, changes }, base));
    const push = (theirs: object) => (api.change(theirs), store.receive([api.row]));
    store.pause();
    return { ...made, save, push, seen: api.row };
  }

  describe.each(['latest', 'switch', 'concat'])('under %s', (strategy) => {
    it.each(['before', 'after'])('keeps it when made %s a plain update', async (when) => {
      const { store, api, edit, save, push, seen } = opened({ strategy });
      push({ qty: 12 });
      if (when === 'before') void save({ qty: 2 }, seen);
      void edit({ title: 'Chai' });
      if (when === 'after') void save({ qty: 2 }, seen);
      store.resume();
      await settle();
      expect(api.row).toMatchObject({ title: 'Chai', qty: 12 });
      expect(store.failures()).toMatchObject([
        { error: { fields: { qty: { base: 1, mine: 2, theirs: 12 } } } },
      ]);
    });
  });

  it('keeps it leaf by leaf', async () => {
    const { store, api, edit, save, push, seen } = opened({ deep: true });
    push({ place: { zip: '9' } });
    void [edit({ place: { city: 'Oslo' } }), save({ place: { zip: '2' } }, seen)];
    store.resume();
    await settle();
    expect([api.row.place, inConflict(store)]).toEqual([
      { city: 'Oslo', zip: '9' },
      [['place.zip']],
    ]);
  });

  it('does not take that of an earlier update of the field', async () => {
    const { store, api, edit, save, push } = opened({ strategy: 'concat' });
    void edit({ qty: 2 });
    push({ qty: 12 });
    void save({ qty: 3 }, api.row);
    store.resume();
    await settle();
    expect([api.row.qty, store.failures()]).toEqual([3, []]);
  });

  it('does not pass it on to a plain update of a field that is hidden from the user', async () => {
    const { store, api, manual, edit, save, push } = opened();
    void [edit({ qty: 2 }), store.like({ id: 1 })];
    push({ qty: 12 });
    void [edit({ title: 'Chai' }), save({ note: 'hot' }, api.row), edit({ qty: 3 })];
    store.resume();
    await settle();
    manual.like.answer(null);
    await settle();
    expect(api.row).toMatchObject({ title: 'Chai', note: 'hot', qty: 12 });
  });
});

describe('a field that is changed and changed back', () => {
  it.each(['latest', 'concat'])('leaves their value, under %s', async (strategy) => {
    const { store, api, offline } = open({ strategy });
    expect((await offline([{ qty: 2 }, { qty: 1 }], { qty: 12 }))[1]).toBe('succeeded');
    expect([api.row, store.entity(1)]).toMatchObject(Array(2).fill({ qty: 12 }));
    expect([api.bodies, store.failures()]).toEqual([[], []]);
  });

  it('shows their value after an empty answer to the other fields', async () => {
    const { store, api, offline } = open({}, server({ isSilent: true }));
    await offline([{ qty: 2, title: 'Chai' }, { qty: 1 }], { qty: 12 });
    expect([api.row, store.entity(1)]).toMatchObject(Array(2).fill({ title: 'Chai', qty: 12 }));
  });

  it('leaves their value when a conflict on another field is retried', async () => {
    const { store, api, offline } = open();
    await offline([{ qty: 1, title: 'Chai' }], { qty: 12, title: 'Mate' });
    await store.retry(1);
    expect(api.row).toMatchObject({ title: 'Chai', qty: 12 });
  });

  it('does not take their value for seen by a later edit', async () => {
    const { api, offline } = open({ strategy: 'concat' });
    expect(await offline([{ qty: 1 }, { qty: 5 }], { qty: 12 })).toEqual(['succeeded', 'failed']);
    expect(api.row.qty).toBe(12);
  });

  it('asks when the other value may come from a write whose answer was lost', async () => {
    const { store, api, offline } = open({ strategy: 'concat' });
    api.faults.push('answer lost');
    await offline([{ qty: 2 }, { qty: 1 }]);
    expect(store.status(1).error).toMatchObject({ fields: { qty: { mine: 1, theirs: 2 } } });
  });
});

describe('resolveConflict', () => {
  async function conflict(options?: object) {
    const opened = open(options);
    await opened.offline([{ title: 'Chai', qty: 2, note: 'hot' }], { title: 'Mate', qty: 12 });
    return opened;
  }

  it.each([
    ['mine', { title: 'Chai', qty: 2 }],
    ['theirs', { title: 'Mate', qty: 12 }],
    [
      { title: 'mine', qty: 'theirs' },
      { title: 'Chai', qty: 12 },
    ],
  ] as const)(
    'settles by %j, and saves the field that was not in conflict',
    async (choices, fields) => {
      const { store, api } = await conflict({ onError: 'keep' });
      expect((await resolveConflict(store, 1, choices)).kind).toBe('succeeded');
      expect([api.row, store.entity(1)]).toMatchObject(Array(2).fill({ ...fields, note: 'hot' }));
      expect(store.failures()).toEqual([]);
    },
  );

  it('leaves a field with no choice in conflict', async () => {
    const { store, api } = await conflict();
    await resolveConflict(store, 1, { title: 'mine' });
    expect([api.row, failed(store), inConflict(store)]).toMatchObject([
      { title: 'Chai', qty: 12, note: 'hot' },
      [{ qty: 2 }],
      [['qty']],
    ]);
    expect(String(store.status(1).error)).not.toContain('title');
    await resolveConflict(store, 1, { qty: 'mine' });
    expect([api.row.qty, store.failures()]).toEqual([2, []]);
  });

  it('leaves dismiss to drop the whole update', async () => {
    const { store, api } = await conflict();
    store.dismiss(1);
    await settle();
    expect([api.bodies, store.failures()]).toEqual([[], []]);
  });

  it('asks again when they have changed the field once more', async () => {
    const { store, api } = await conflict();
    api.change({ qty: 13 });
    expect(await resolveConflict(store, 1, 'mine')).toMatchObject({
      error: { fields: { qty: { theirs: 13 } } },
    });
  });

  it('settles several updates, sends only the newest value, and leaves a refusal alone', async () => {
    const { store, api, offline } = open({ strategy: 'concat' });
    await offline([{ title: 'C' }, { title: 'Chai' }, { note: 'hot' }, { qty: -1 }], {
      title: 'Mate',
      note: 'cold',
    });
    await resolveConflict(store, 1, { title: 'mine', note: 'theirs' });
    expect([api.bodies, failed(store)]).toEqual([[{ qty: -1 }, { title: 'Chai' }], [{ qty: -1 }]]);
  });

  it('takes dotted names for a deep update', async () => {
    const { store, api, offline } = open({ deep: true });
    await offline([{ place: { zip: '2', city: 'Oslo' } }], { place: { zip: '9' } });
    await resolveConflict(store, 1, { 'place.zip': 'theirs' });
    expect(api.row.place).toEqual({ city: 'Oslo', zip: '9' });
  });

  it.each([
    [{ title: 'mine', qty: 'mine' }, 1, 0],
    [{ title: 'theirs' }, 0, 0],
    [{ title: 'mine' }, 0, 1],
  ] as const)(
    'repeats a delete only when every field is mine: %j',
    async (choices, repeats, failures) => {
      const { store, api } = setup();
      const values = { base: 1, mine: undefined, theirs: 2 };
      void store.delete({ id: 1 });
      api.delete.fail(new ConflictError({ title: values, qty: values }));
      void resolveConflict(store, 1, choices);
      expect([api.delete.calls.length - 1, store.failures().length]).toEqual([repeats, failures]);
    },
  );

  it.each([
    [{ titel: 'mine' }, /"titel", which is not in conflict. Choose for "title", "qty"/],
    [{ title: 'both' }, /'mine' or 'theirs' for "title"/],
    [undefined, /an object of them by field/],
  ])('fails for %j, and changes nothing', async (choices, message) => {
    const { store } = await conflict();
    vi.spyOn(console, 'error').mockImplementation(() => undefined);
    const outcome = await resolveConflict(store, 1, choices as any);
    expect(outcome).toMatchObject({
      kind: 'failed',
      error: { message: expect.stringMatching(message) },
    });
    expect(inConflict(store)).toEqual([['title', 'qty']]);
  });

  it('is ignored for a row with no conflict', async () => {
    expect(await resolveConflict(open().store, 1, { title: 'mine' })).toEqual({ kind: 'ignored' });
  });

  it('is not needed for fields that later updates set: the rest is then saved', async () => {
    const { store, api, edit } = await conflict();
    await edit({ title: 'Rooibos' });
    expect(inConflict(store)).toEqual([['qty']]);
    await edit({ qty: 3 });
    await settle();
    expect([api.row, store.failures()]).toMatchObject([
      { title: 'Rooibos', qty: 3, note: 'hot' },
      [],
    ]);
  });
});

describe('with the outbox', () => {
  async function start(edits: object[], theirs?: object) {
    const api = server();
    const options = { update: { request: api.request } };
    const tab = await browser.tab(options);
    tab.store.receive([api.row]);
    setOnline(false);
    await settle();
    const outcomes = edits.map((changes) => tab.edit(1, changes));
    if (theirs) api.change(theirs);
    await settle();
    return { api, options, tab, outcomes };
  }
  const online = async () => (setOnline(true), await settle(), await settle());

  describe.each(['one tab', 'two tabs', 'a reload'])('and %s', (how) => {
    it.each([
      ['conflict', [{ title: 'C' }, { qty: 2 }, { title: 'Chai' }], { qty: 12 }, [{ qty: 2 }], 12],
      ['refusal', [{ title: 'Chai' }, { qty: -1 }], undefined, [{ qty: -1 }], 1],
      [
        'change that is taken back',
        [{ qty: 2 }, { title: 'Chai' }, { qty: 1 }],
        { qty: 12 },
        [],
        12,
      ],
    ])('saves the title beside a %s', async (_, edits, theirs, failures, qty) => {
      const { api, options, tab } = await start(edits, theirs);
      const other =
        how === 'one tab' ? tab : await browser[how === 'two tabs' ? 'tab' : 'reload'](options);
      await online();
      expect([api.row.title, api.row.qty, failed(other.store)]).toEqual(['Chai', qty, failures]);
      const { store } = await browser.reload(options);
      expect([failed(store), store.pendingCount()]).toEqual([failures, 0]);
    });
  });

  it('tells a tab that its update was saved, though another merged it with a refused one', async () => {
    const { options, tab, outcomes } = await start([{ title: 'Chai' }]);
    tab.store.pause();
    const other = await browser.tab(options);
    const refused = other.edit(1, { qty: -1 });
    await online();
    expect([(await outcomes[0]).kind, (await refused).kind]).toEqual(['succeeded', 'failed']);
    expect(failed(tab.store)).toEqual([{ qty: -1 }]);
  });

  it('takes apart a stored failure of merged updates when it is retried', async () => {
    const { api, options } = await start([{ title: 'Chai' }, { qty: -1 }, { note: 'hot' }]);
    api.faults.push('down');
    await online();
    void (await browser.reload(options)).store.retry(1);
    await settle();
    const { store } = await browser.reload(options);
    expect([api.row.title, api.row.note, failed(store)]).toEqual(['Chai', 'hot', [{ qty: -1 }]]);
  });

  it('settles a restored conflict a field at a time', async () => {
    const { api, options } = await start([{ title: 'Chai', qty: 2, note: 'hot' }], {
      title: 'Mate',
      qty: 12,
    });
    await online();
    void resolveConflict((await browser.reload(options)).store, 1, { title: 'theirs' });
    const { store } = await browser.reload(options);
    expect([api.row.note, inConflict(store)]).toEqual(['hot', [['qty']]]);
    void resolveConflict(store, 1, { qty: 'mine' });
    await settle();
    expect([api.row.title, api.row.qty, store.failures()]).toEqual(['Mate', 2, []]);
  });

  it('saves the rest of a restored conflict once, when a later update settles it', async () => {
    const { api, options } = await start([{ qty: 2, note: 'hot' }], { qty: 12 });
    await online();
    const [tab, other] = [await browser.reload(options), await browser.tab(options)];
    void tab.edit(1, { qty: 3 });
    await settle();
    expect([api.bodies, tab.store.failures(), other.store.failures()]).toEqual([
      [{ qty: 3 }, { note: 'hot' }],
      [],
      [],
    ]);
  });
});
