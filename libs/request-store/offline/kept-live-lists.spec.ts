/* eslint-disable @typescript-eslint/no-explicit-any -- entities here have fields that Todo lacks */
import {
  createEnvironmentInjector,
  EnvironmentInjector,
  inject,
  runInInjectionContext,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { injectList } from 'request-store';
import { describe, expect, it } from 'vitest';
import { idsOf, LOST, todo, useVirtualTime } from '../src/todo-store.fixture';
import { setOnline, settle, useBrowser } from './tabs.fixture';

useVirtualTime();

describe('the kept rows of injectList', () => {
  const browser = useBrowser();
  const routed = <T extends object>({ run }: { run: <R>(make: () => R) => R }, make: () => T) => {
    const injector = createEnvironmentInjector(
      [],
      run(() => inject(EnvironmentInjector)),
    );
    const made = runInInjectionContext(injector, make);
    TestBed.tick();
    return Object.assign(made, { destroy: () => injector.destroy() });
  };

  it('shows a kept list again when the user comes back to its route offline', async () => {
    const options = { outbox: { rows: true } };
    const before = await browser.tab(options);
    routed(before, () => injectList(before.store, 'all'));
    before.api.list.answer([todo(1), todo(2)]);
    await settle(300);
    setOnline(false);
    const app = await browser.reload(options);
    const first = routed(app, () => injectList(app.store, 'all'));
    app.api.list.fail(LOST);
    expect(idsOf(first)).toEqual([1, 2]);
    first.destroy();
    const inDetail = app.store.entity(1);
    const second = routed(app, () => injectList(app.store, 'all'));
    app.api.list.fail(LOST);
    await settle(1000);
    expect([inDetail, idsOf(second)]).toEqual([todo(1), [1, 2]]);
  });

  it('keeps the total of a column that a card had left, after an offline start', async () => {
    const options = { outbox: { rows: true } };
    const board = (app: any) =>
      [false, true].map((done) =>
        routed(app, () =>
          injectList<any, any, any>(app.store, { done }, { where: (t) => t.done === done }),
        ),
      );
    const before = await browser.tab(options);
    const was = board(before);
    before.api.list.answer({
      items: [todo(1, { done: false }), todo(2, { done: false })],
      total: 10,
    });
    before.api.list.answer({ items: [todo(3, { done: true })], total: 5 });
    void before.edit(1, { done: true });
    await settle();
    before.api.update.answer(todo(1, { done: true }));
    await settle();
    before.api.list.answer({
      items: [todo(2, { done: false }), todo(4, { done: false })],
      total: 9,
    });
    before.api.list.answer({ items: [todo(3, { done: true })], total: 6 });
    await settle(400);
    expect(was.map((list) => list.total())).toEqual([9, 6]);
    setOnline(false);
    const app = await browser.reload(options);
    const lists = board(app);
    expect(lists.map((list) => list.total())).toEqual([9, 6]);
  });
});
