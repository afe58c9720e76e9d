import { HttpErrorResponse } from '@angular/common/http';
import {
  createEnvironmentInjector,
  EnvironmentInjector,
  runInInjectionContext,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { signalStore, withHooks } from '@ngrx/signals';
import {
  injectList,
  withEntityRequests,
  withListRequest,
  withRequestEntities,
} from 'request-store';
import { manualRequest } from 'request-store/testing';
import { of } from 'rxjs';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { withReduxDevtools } from './index';

interface Todo {
  id: number;
  title: string;
  extra?: unknown;
}
interface Message {
  action: { type: string; counts?: Record<string, number> };
  state: { rows: { entity: Todo }[] };
}

/** Like the extension, it keeps only what survives `JSON.stringify`. */
function installExtension() {
  const messages: Message[] = [];
  const listeners: ((message: object) => void)[] = [];
  const connection = {
    subscribe: (listener: (message: object) => void) => void listeners.push(listener),
    init: vi.fn(),
    send: (action: object, state: object) =>
      void messages.push(JSON.parse(JSON.stringify({ action, state }))),
    unsubscribe: vi.fn(),
  };
  const extension = { connect: vi.fn(() => connection), disconnect: vi.fn() };
  vi.stubGlobal('__REDUX_DEVTOOLS_EXTENSION__', extension);
  return {
    ...extension,
    ...connection,
    messages,
    tell: (message: object) => listeners.forEach((listener) => listener(message)),
    types: () => messages.map(({ action }) => action.type),
    last: () => messages.at(-1) as Message,
  };
}

function setup(size = 2) {
  const todos = Array.from({ length: size }, (_, id): Todo => ({ id, title: `t${id}` }));
  const update = manualRequest<{ id: number }, Todo>();
  const Store = signalStore(
    withRequestEntities<Todo>(),
    withListRequest(() => ({ request: (_query: string) => of(todos) })),
    withEntityRequests((_, define) => ({
      update: define.update({ request: update }),
      rename: define.update({ request: ({ id, changes }) => of({ id, title: '', ...changes }) }),
    })),
    withHooks({ onInit: (store) => void store.load('all') }),
    withReduxDevtools('Todos'),
  );
  const injector = createEnvironmentInjector([Store], TestBed.inject(EnvironmentInjector));
  return { store: injector.get(Store), update, todos, destroy: () => injector.destroy() };
}

describe('withReduxDevtools', () => {
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => {
    vi.useRealTimers();
    vi.unstubAllGlobals();
  });

  it('connects by name without time travel, and reports a load from an earlier hook', () => {
    const extension = installExtension();
    setup();
    expect(extension.connect).toHaveBeenCalledExactlyOnceWith(
      expect.objectContaining({ name: 'Todos', features: { pause: true, export: true } }),
    );
    expect(extension.init).toHaveBeenCalledExactlyOnceWith(expect.objectContaining({ rows: [] }));
    expect(extension.types()).toEqual(['load dispatched', 'load started', 'load succeeded']);
    expect(extension.last().state).toMatchObject({
      rows: [{ id: 0, entity: { title: 't0' }, status: { phase: 'idle' } }, { id: 1 }],
      list: { query: 'all', page: 1, total: 2, status: { phase: 'succeeded' } },
    });
  });

  it.each([
    [new TypeError('No.'), { name: 'TypeError', message: 'No.' }],
    [new HttpErrorResponse({ status: 422, error: 'Taken' }), { status: 422, error: 'Taken' }],
  ])('shows an edit, its rollback and the error %#', (thrown, error) => {
    const extension = installExtension();
    const { store, update } = setup();
    void store.update({ id: 0, changes: { title: 'new' } });
    expect(extension.last().state.rows[0].entity.title).toBe('new');
    update.fail(thrown);
    expect(extension.last()).toMatchObject({
      action: { type: 'update failed', id: 0, outcome: { error } },
      state: {
        rows: [{ entity: { title: 't0' }, status: { phase: 'failed', error } }, {}],
        failures: [{ id: 0, operation: 'update', error }],
      },
    });
  });

  it('reports a change that has no event, and no other', () => {
    const extension = installExtension();
    const { store } = setup();
    TestBed.tick();
    store.receive([{ id: 1, title: 'pushed' }]);
    TestBed.tick();
    expect(extension.types().slice(3)).toEqual(['changed']);
    expect(extension.last().state.rows[1].entity.title).toBe('pushed');
  });

  it('shows the rows of an injectList, once each, for as long as it is open', () => {
    const extension = installExtension();
    const Store = signalStore(
      withRequestEntities<Todo>(),
      withListRequest(() => ({
        request: (id: number) => of([0, id].map((id) => ({ id, title: '' }))),
      })),
      withReduxDevtools('Todos'),
    );
    const store = TestBed.runInInjectionContext(() => new Store());
    const page = createEnvironmentInjector([], TestBed.inject(EnvironmentInjector));
    runInInjectionContext(page, () => [injectList(store, 1), injectList(store, 2)]);
    expect(extension.last().state.rows.map(({ entity }) => entity.id)).toEqual([0, 1, 2]);
    page.destroy();
    TestBed.tick();
    expect(extension.last().state.rows).toEqual([]);
  });

  it('starts the log again from the present state on Commit, and stays paused if it was', () => {
    const extension = installExtension();
    setup();
    const state = expect.objectContaining({ rowCount: 2 });
    extension.tell({ type: 'DISPATCH', payload: { type: 'COMMIT' } });
    expect(extension.init).toHaveBeenLastCalledWith(state, { isPaused: false });
    extension.tell({ type: 'DISPATCH', payload: { type: 'PAUSE_RECORDING', status: true } });
    extension.tell({ type: 'DISPATCH', payload: { type: 'COMMIT' } });
    expect(extension.init).toHaveBeenLastCalledWith(state, { isPaused: true });
  });

  it('sends the present state when recording goes on, and nothing for other messages', () => {
    const extension = installExtension();
    const { store } = setup();
    extension.tell({ type: 'START' });
    extension.tell({ type: 'DISPATCH', payload: { type: 'RESET' } });
    extension.tell({ type: 'DISPATCH', payload: { type: 'PAUSE_RECORDING', status: true } });
    store.receive([{ id: 1, title: 'unseen' }]);
    extension.tell({ type: 'DISPATCH', payload: { type: 'PAUSE_RECORDING', status: false } });
    expect(extension.types().slice(3)).toEqual(['resumed']);
    expect(extension.last().state.rows[1].entity.title).toBe('unseen');
    expect(extension.init).toHaveBeenCalledOnce();
  });

  it('keeps readable what JSON would lose or refuse', () => {
    const extension = installExtension();
    const { store } = setup();
    const loop: { self?: object } = {};
    loop.self = loop;
    const extra = { due: new Date(0), big: 1n, tags: new Set(['a']), ratio: NaN, loop };
    store.receive([{ id: 2, title: 'x'.repeat(10_000), extra }]);
    TestBed.tick();
    expect(extension.last().state.rows[2].entity).toEqual({
      id: 2,
      title: `${'x'.repeat(500)}…`,
      extra: {
        due: '1970-01-01T00:00:00.000Z',
        big: '1n',
        tags: ['a'],
        ratio: 'NaN',
        loop: { self: '[circular]' },
      },
    });
  });

  it('sends little for a bulk on 10,000 rows, and ends on the true state', async () => {
    const extension = installExtension();
    const { store, todos } = setup(10_000);
    store.rename.many(todos.map(({ id }) => ({ id, changes: { title: 'done' } })));
    await vi.advanceTimersByTimeAsync(5000);
    expect(extension.messages.length).toBeLessThanOrEqual(32);
    expect(JSON.stringify(extension.messages).length).toBeLessThan(500_000);
    const { action, state } = extension.last();
    expect(action.type).toMatch(/^\d+ more$/);
    expect(action.counts?.['rename succeeded']).toBeGreaterThan(9900);
    expect(state).toMatchObject({ rowCount: 10_000, pendingCount: 0 });
    expect(state.rows.map(({ entity }) => entity.title)).toEqual(Array(100).fill('done'));
    void store.rename({ id: 9999, changes: { title: 'last' } });
    expect(extension.last().action).toMatchObject({ entity: { id: 9999, title: 'last' } });
  }, 30_000);

  it('ends its own connection only when the store is destroyed', () => {
    const extension = installExtension();
    const { store, update, destroy } = setup();
    void store.update({ id: 0, changes: { title: 'new' } });
    destroy();
    const { length } = extension.messages;
    update.answer({ id: 0, title: 'new' });
    vi.runAllTimers();
    expect(extension.messages).toHaveLength(length);
    expect(extension.unsubscribe).toHaveBeenCalledOnce();
    expect(extension.disconnect).not.toHaveBeenCalled();
  });

  it('does not listen without the extension', () => {
    const subscribe = vi.fn();
    const Store = signalStore(
      withRequestEntities<Todo>(),
      withHooks(({ events$ }) => (Object.assign(events$, { subscribe }), {})),
      withReduxDevtools('Todos'),
    );
    TestBed.runInInjectionContext(() => new Store());
    expect(subscribe).not.toHaveBeenCalled();
  });

  it('does not connect in production', () => {
    const extension = installExtension();
    TestBed.inject(EnvironmentInjector);
    vi.stubGlobal('ngDevMode', false);
    setup();
    expect(extension.connect).not.toHaveBeenCalled();
  });

  it('asks for withRequestEntities', () => {
    // @ts-expect-error -- withRequestEntities is missing
    const Store = signalStore(withReduxDevtools('Todos'));
    expect(() => TestBed.runInInjectionContext(() => new Store())).toThrow(
      'Add withRequestEntities',
    );
  });
});
