import { computed } from '@angular/core';
import { ConflictError } from 'request-store/http';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { hasUnsentEdits } from '../index';
import { describeBindings, settle } from './order-page.fixture';
import { order } from './order-server.fixture';

afterEach(() => void vi.unstubAllEnvs());

describeBindings((open, binding) => {
  describe('saving', () => {
    it('shows the row, and has nothing to send', async () => {
      const page = await open();
      expect(['title', 'size', 'address.city'].map(page.sees)).toEqual(['t1', '1', 'Oslo']);
      expect([page.seesAll('tags'), page.seesAll('lines')]).toEqual([
        ['x', 'y'],
        ['1', '2'],
      ]);
      await page.save('title', 'size', 'dueAt');
      expect([page.server.bodies, hasUnsentEdits(page.store)]).toEqual([[], false]);
    });

    it('fills in a row that loads after the form has opened', async () => {
      const page = await open({ isLoaded: false });
      expect(page.sees('title')).toBe('');
      await page.reload();
      expect([page.sees('address.zip'), page.seesAll('tags')]).toEqual(['1', ['x', 'y']]);
      await page.type('size', '5');
      await page.save();
      expect(page.server.bodies).toEqual([{ size: 5 }]);
    });

    it('sends what was changed, each value in its own type', async () => {
      const page = await open();
      await page.type('title', 'mine');
      await page.type('size', '7');
      await page.click('done');
      await page.choose('kind', 'large');
      await page.save();
      const changes = { title: 'mine', size: 7, done: true, kind: 'large' };
      expect(Object.assign({}, ...page.server.bodies)).toEqual(changes);
      expect(page.server.row()).toEqual(order(1, changes));
      expect(hasUnsentEdits(page.store)).toBe(false);
    });

    it('tells which row has an unsent edit, until it is saved', async () => {
      const page = await open();
      const unsent = computed(() => [1, '1', 2].map((id) => hasUnsentEdits(page.store, id)));
      expect(unsent()).toEqual([false, false, false]);
      await page.type('title', 'mine');
      expect(unsent()).toEqual([true, true, false]);
      await page.save();
      expect(unsent()).toEqual([false, false, false]);
    });

    it('sends nothing for text that was typed and taken back', async () => {
      const page = await open();
      await page.type('title', 'mine');
      await page.theyChange({ title: 'theirs' });
      await page.type('title', 't1');
      await page.save();
      expect([page.server.bodies, page.sees('title')]).toEqual([[], 'theirs']);
    });

    it('keeps the fields of a nested object that have no control', async () => {
      const page = await open();
      await page.type('address.city', 'Rome');
      await page.save();
      expect(page.server.row().address).toEqual({ city: 'Rome', zip: '1', geo: '59,10' });
    });

    it('invents no value for a field that the row lacks', async () => {
      const page = await open({ rows: [order(1, { note: undefined, size: null }), order(2)] });
      expect(['note', 'size'].map(page.sees)).toEqual(['', '']);
      await page.type('title', 'mine');
      await page.save('note', 'size');
      expect(page.server.bodies).toEqual([{ title: 'mine' }]);
      await page.type('size', '3');
      await page.type('note', 'new');
      await page.save();
      expect(page.server.row()).toMatchObject({ size: 3, note: 'new' });
    });

    it('clears a field on the server', async () => {
      const page = await open({ rows: [order(1, { dueAt: '2030-06-01T12:30:00Z' })] });
      for (const name of ['size', 'note', 'dueAt']) await page.type(name, '');
      await page.save();
      expect(page.server.row()).toMatchObject({ size: null, note: '', dueAt: null });
    });

    it.each([
      ['other rows', [order(1), order(2, { dueAt: '2030-01-01T10:00:00Z' })]],
      ['no row', [order(1)]],
    ])('sends a local time with its zone when %s has one in that field', async (_, rows) => {
      vi.stubEnv('TZ', 'Europe/Madrid');
      const page = await open({ rows });
      await page.type('dueAt', '2030-06-01T14:30');
      await page.save();
      expect(page.server.bodies).toEqual([{ dueAt: '2030-06-01T12:30:00.000Z' }]);
      expect(page.sees('dueAt')).toBe('2030-06-01T14:30');
    });

    it("shows the server's form of a saved value", async () => {
      const page = await open();
      await page.type('title', ' mine ');
      await page.save();
      expect([page.sees('title'), hasUnsentEdits(page.store)]).toEqual(['mine', false]);
    });

    it('keeps what is typed while a save is on its way, with no conflict', async () => {
      const page = await open();
      page.server.isSlow = true;
      await page.type('title', ' a ');
      await page.save();
      await page.type('title', 'ab');
      await page.answer();
      expect(page.sees('title')).toBe('ab');
      await page.save();
      expect([page.server.row().title, page.store.failures()]).toEqual(['ab', []]);
    });

    it('follows a row whose save changes its slug', async () => {
      const page = await open({ id: 'order-1' });
      await page.type('slug', 'renamed');
      await page.save();
      await page.type('title', 'mine');
      await page.save();
      expect(page.server.row()).toMatchObject({ slug: 'renamed', title: 'mine' });
    });

    it('keeps what is typed while the app moves to the new slug', async () => {
      const page = await open({ id: 'order-1' });
      await page.type('slug', 'renamed');
      await page.save();
      await page.type('title', 'mine');
      await page.goTo('renamed');
      await page.save('title');
      expect(page.server.row().title).toBe('mine');
    });

    it('goes back to the row when the user discards', async () => {
      const page = await open();
      await page.type('title', 'mine');
      await page.theyChange({ title: 'theirs' });
      await page.discard();
      await page.save('title');
      expect([page.sees('title'), page.server.bodies]).toEqual(['theirs', []]);
    });
  });

  describe("somebody else's change", () => {
    it('shows in each field that is not being edited', async () => {
      const page = await open();
      await page.type('address.city', 'Rome');
      await page.theyChange({
        title: 'theirs',
        done: true,
        address: { city: 'Oslo', zip: '2', geo: '0' },
      });
      expect(['title', 'address.zip', 'address.city'].map(page.sees)).toEqual([
        'theirs',
        '2',
        'Rome',
      ]);
      expect(page.isTicked('done')).toBe(true);
      await page.save();
      expect(page.server.bodies).toEqual([{ address: { city: 'Rome', zip: '2', geo: '0' } }]);
    });

    it.each([
      ['title', { title: 'theirs' }],
      ['address.city', { address: { city: 'theirs', zip: '1', geo: '' } }],
      ['tags.0', { tags: ['theirs', 'y'] }],
    ])('of %s is a conflict, though a reload brought it in during typing', async (name, theirs) => {
      const page = await open();
      await page.type(name, 'mine');
      await page.theyChange(theirs);
      await page.save();
      expect(page.store.failures().map(({ error }) => error)).toEqual([expect.any(ConflictError)]);
      expect([page.server.row(), page.sees(name)]).toEqual([order(1, theirs), 'mine']);
    });

    it('is no conflict once the user has seen it', async () => {
      const page = await open();
      await page.theyChange({ title: 'theirs' });
      await page.type('title', 'mine');
      await page.save();
      expect(page.server.row().title).toBe('mine');
    });

    it.each([
      ['retry', 'mine'],
      ['dismiss', 'theirs'],
    ] as const)('is settled by %s, which keeps %s', async (choice, title) => {
      const page = await open();
      await page.type('title', 'mine');
      await page.theyChange({ title: 'theirs' });
      await page.save();
      void page.store[choice](1);
      await settle();
      expect([page.server.row().title, page.sees('title')]).toEqual([title, title]);
      expect(hasUnsentEdits(page.store)).toBe(false);
    });

    it('is still a conflict after the form was closed and opened', async () => {
      const page = await open();
      await page.type('title', 'mine');
      await page.close();
      await page.theyChange({ title: 'theirs' });
      await page.open();
      await page.save('title');
      expect([page.server.row().title, page.sees('title')]).toEqual(['theirs', 'mine']);
    });
  });

  describe('an array', () => {
    it('follows the row as it grows and shrinks, which is no edit', async () => {
      const page = await open();
      for (const tags of [['new', 'x', 'y'], ['y'], []]) {
        await page.theyChange({ tags });
        expect([page.seesAll('tags'), hasUnsentEdits(page.store)]).toEqual([tags, false]);
      }
      await page.type('title', 'mine');
      await page.save();
      expect(page.server.bodies).toEqual([{ title: 'mine' }]);
    });

    const [one, two] = order(1).lines;

    it.each([
      ['changed', [], [{ ...one, qty: 5 }, two]],
      ['added', ['lines.add'], [{ ...one, qty: 5 }, two, { id: 101, qty: 1 }]],
      ['removed', ['lines.remove.0'], [{ ...two, qty: 5 }]],
      ['moved', ['lines.up.1'], [{ ...two, qty: 5 }, one]],
    ])('keeps the fields that have no control when a line is %s', async (_, buttons, lines) => {
      const page = await open();
      for (const button of buttons) await page.click(button);
      await page.type('lines.0.qty', '5');
      await page.save();
      expect(page.server.row().lines).toEqual(lines);
      expect(page.seesAll('lines')).toEqual(lines.map(({ qty }) => `${qty}`));
    });

    it('keeps a line that somebody else adds during the edit', async () => {
      const page = await open();
      await page.type('lines.0.qty', '5');
      await page.theyChange({ lines: [{ id: 3, qty: 3 }, one, { ...two, note: 'theirs' }] });
      await page.save();
      expect(page.server.row().lines).toEqual([
        { id: 3, qty: 3 },
        { ...one, qty: 5 },
        { ...two, note: 'theirs' },
      ]);
      expect(page.seesAll('lines')).toEqual(['3', '5', '2']);
    });

    it('gives a new line its id, though the user types on while it is saved', async () => {
      const page = await open();
      page.server.isSlow = true;
      await page.click('lines.add');
      await page.save();
      await page.type('lines.2.qty', '5');
      await page.answer();
      await page.save();
      expect(page.server.bodies.at(-1)).toEqual({ lines: [one, two, { id: 101, qty: 5 }] });
    });

    it('shows a new line once, when the answer to its save is lost', async () => {
      const page = await open();
      page.server.losesAnswer = true;
      await page.click('lines.add');
      await page.type('lines.2.qty', '5');
      await page.save();
      expect(page.seesAll('lines')).toEqual(['1', '2', '5']);
      await page.save('lines.2.qty');
      expect(page.server.row().lines.map(({ qty }) => qty)).toEqual([1, 2, 5]);
    });

    it("takes no line of somebody else's for a new one that was not saved", async () => {
      const page = await open();
      const theirs = { id: 3, qty: 3, note: 'theirs' };
      page.server.isSlow = true;
      await page.click('lines.add');
      await page.save();
      await page.type('lines.2.qty', '5');
      await page.theyChange({ lines: [theirs, one, two] });
      await page.answer();
      page.store.dismiss(1);
      await settle();
      await page.save();
      expect(page.server.row().lines).toEqual([theirs, one, two, { id: 101, qty: 5 }]);
    });

    it("keeps both people's first lines, where the row had no list", async () => {
      const page = await open({ rows: [order(1, { lines: undefined }), order(2)] });
      await page.click('lines.add');
      await page.type('lines.0.qty', '5');
      await page.theyChange({ lines: [one, ...(page.server.row().lines ?? [])] });
      await page.save();
      // With no list to begin from, a whole form reports a conflict first.
      await page.save();
      expect(page.server.row().lines).toHaveLength(2);
      expect(page.server.row().lines).toEqual(expect.arrayContaining([one, { id: 101, qty: 5 }]));
    });

    it('takes no line of theirs for a removed one that looks like it', async () => {
      const page = await open({ rows: [order(1, { lines: [{ id: 9, qty: 1 }] })] });
      await page.type('lines.0.qty', '5');
      await page.theyChange({ lines: [one] });
      await page.save();
      expect([page.server.row().lines, page.store.failures().length]).toEqual([[one], 1]);
    });

    it('keeps its controls through a save, so that the focus stays', async () => {
      const page = await open();
      const control = page.control('lines.1.qty');
      await page.type('lines.1.qty', '5');
      await page.save();
      expect(page.control('lines.1.qty')).toBe(control);
    });

    it("leaves the store's entity as it was", async () => {
      const page = await open();
      await page.type('lines.0.qty', '5');
      await page.type('tags.0', 'mine');
      expect(page.store.entity(1)).toStrictEqual(order(1));
    });
  });

  describe('a refusal', () => {
    it.each([
      ['title', 'bad', 'No such title.'],
      ['address.zip', 'bad', 'No such zip.'],
      ['tags.1', 'bad', 'No such 1.'],
      ['lines.1.qty', '99', 'No such qty.'],
    ])('shows at %s until it is corrected', async (name, text, message) => {
      const page = await open();
      await page.type(name, text);
      await page.save();
      expect([page.sees(name), page.messageAt(name), page.messageAt('note')]).toEqual([
        text,
        message,
        '',
      ]);
      await page.type(name, '8');
      expect(page.messageAt(name)).toBe('');
      await page.save();
      expect([page.sees(name), page.store.failures()]).toEqual(['8', []]);
      expect(page.server.row()).not.toEqual(order(1));
    });

    it('of one field loses no other', async () => {
      const page = await open();
      await page.type('note', 'mine');
      await page.type('title', 'bad');
      await page.save();
      await page.type('title', 'good');
      await page.save();
      expect(page.server.row()).toEqual(order(1, { note: 'mine', title: 'good' }));
      expect(page.store.failures()).toEqual([]);
    });

    it('that comes after the form has closed shows when it opens again', async () => {
      const page = await open();
      page.server.isSlow = true;
      await page.type('title', 'bad');
      await page.save();
      await page.close();
      await page.answer();
      await page.open();
      expect([page.sees('title'), page.messageAt('title')]).toEqual(['bad', 'No such title.']);
    });

    it('outlasts a reload', async () => {
      const page = await open();
      await page.type('title', 'bad');
      await page.save();
      await page.theyChange({ note: 'theirs' });
      expect([page.sees('title'), page.messageAt('title')]).toEqual(['bad', 'No such title.']);
    });

    it('goes when the user discards', async () => {
      const page = await open();
      await page.type('title', 'bad');
      await page.save();
      await page.discard('title');
      expect([page.sees('title'), page.messageAt('title'), page.store.failures()]).toEqual([
        't1',
        '',
        [],
      ]);
    });
  });

  describe('an edit', () => {
    it('outlives an outage, and the next save sends it', async () => {
      const page = await open();
      page.server.isDown = true;
      await page.type('title', 'mine');
      await page.save();
      expect([page.sees('title'), page.messageAt('title')]).toEqual(['mine', '']);
      page.server.isDown = false;
      await page.save('title');
      expect([page.server.row().title, page.store.failures()]).toEqual(['mine', []]);
    });

    it('outlives its form', async () => {
      const page = await open();
      await page.type('title', 'mine');
      await page.type('lines.1.qty', '5');
      await page.close();
      expect([page.server.bodies, hasUnsentEdits(page.store)]).toEqual([[], true]);
      expect([1, 2].map((id) => hasUnsentEdits(page.store, id))).toEqual([true, false]);
      await page.open();
      expect([page.sees('title'), page.seesAll('lines')]).toEqual(['mine', ['1', '5']]);
      await page.save('title', 'lines.1.qty');
      expect(page.server.row()).toMatchObject({
        title: 'mine',
        lines: [{}, { qty: 5, note: 'two' }],
      });
    });

    it('stays with its row when the form turns to another', async () => {
      const page = await open();
      await page.type('title', 'mine');
      await page.goTo(2);
      await page.save('title');
      expect([page.sees('title'), page.server.bodies]).toEqual(['t2', []]);
      await page.goTo(1);
      expect(page.sees('title')).toBe('mine');
    });

    it('does not reach the next user', async () => {
      const page = await open();
      await page.type('title', 'mine');
      page.store.reset();
      await page.reload();
      expect([page.sees('title'), hasUnsentEdits(page.store)]).toEqual(['t1', false]);
    });
  });

  describe('a new row', () => {
    it('is created once, and then updated', async () => {
      const page = await open({ id: null });
      await page.type('title', 'new');
      await page.save();
      await page.type('note', 'more');
      await page.save();
      expect(page.server.rows.slice(2)).toMatchObject([{ title: 'new', note: 'more' }]);
      expect(page.server.bodies.slice(1)).toEqual([{ note: 'more' }]);
    });

    it('leaves no failure once its refusal is corrected', async () => {
      const page = await open({ id: null });
      await page.type('title', 'bad');
      await page.save();
      expect(page.messageAt('title')).toBe('No such title.');
      await page.type('title', 'good');
      await page.save();
      expect(page.server.rows.map(({ title }) => title)).toEqual(['t1', 't2', 'good']);
      expect([page.store.failures(), page.store.ids(), page.messageAt('title')]).toEqual([
        [],
        [1, 2, 3],
        '',
      ]);
    });

    it('takes what is typed while it is on its way', async () => {
      const page = await open({ id: null });
      page.server.isSlow = true;
      await page.type('title', 'new');
      await page.save();
      await page.type('title', 'newer');
      await page.answer();
      await page.save();
      expect(page.server.rows.slice(2)).toMatchObject([{ title: 'newer' }]);
    });

    it('comes back with its refusal after its form has closed', async () => {
      const page = await open({ id: null });
      page.server.isSlow = true;
      await page.type('title', 'bad');
      await page.type('note', 'long');
      await page.save();
      await page.close();
      await page.answer();
      await page.open();
      expect([page.sees('note'), page.messageAt('title')]).toEqual(['long', 'No such title.']);
    });
  });

  describe.runIf(binding !== 'RowField')('a whole form', () => {
    it('tells its state, and gives the saved entity', async () => {
      const page = await open();
      const state = () => [page.form().isDirty(), page.form().isPending()];
      await page.type('title', ' mine');
      expect(state()).toEqual([true, false]);
      const saving = page.form().save();
      expect(state()).toEqual([false, true]);
      expect(await saving).toEqual({ kind: 'succeeded', value: order(1, { title: 'mine' }) });
      expect(state()).toEqual([false, false]);
    });

    it('creates one row for a double click', async () => {
      const page = await open({ id: null });
      await page.type('title', 'new');
      await Promise.all([page.form().save(), page.form().save()]);
      expect([page.server.rows.length, page.form().id()]).toEqual([3, 3]);
    });

    it('creates a row with its lists and nested fields, and then another', async () => {
      const page = await open({ id: null });
      await page.click('lines.add');
      await page.type('lines.0.qty', '4');
      await page.type('address.city', 'Rome');
      await page.save();
      expect(page.server.row(3)).toMatchObject({ lines: [{ qty: 4 }], address: { city: 'Rome' } });
      page.form().startNew();
      await settle();
      expect([page.sees('address.city'), page.seesAll('lines')]).toEqual(['', []]);
      await page.type('title', 'next');
      await page.save();
      expect(page.server.row(4).title).toBe('next');
    });
  });
});
