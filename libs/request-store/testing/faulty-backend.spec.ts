import { signalStore } from '@ngrx/signals';
import { withEntityRequests, withListRequest, withRequestEntities } from 'request-store';
import type { Strategy } from 'request-store/rx';
import { type FaultyBackend, faultyBackend } from 'request-store/testing';
import type { Observable } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { provide, type Todo, todo, useVirtualTime } from '../src/todo-store.fixture';

useVirtualTime();

function send(request: Observable<unknown>) {
  let result: unknown;
  request.subscribe({ next: (value) => (result = value), error: (e) => (result = e.status) });
  vi.runAllTimers();
  return result;
}
const rename = { id: 1, changes: { title: 'new' } };

describe('faultyBackend', () => {
  it('serves the five requests, and never gives an id twice', () => {
    const backend = faultyBackend<Todo>({ entities: [todo(1), todo(2)] });
    send(backend.delete({ id: 2 }));
    expect(send(backend.create({ title: 't3' }))).toEqual(todo(3));
    expect(send(backend.update(rename))).toEqual({ id: 1, title: 'new' });
    expect(send(backend.read({ id: '3' }))).toEqual(todo(3));
    expect(send(backend.read({ id: 2 }))).toBe(404);
    expect(send(backend.list())).toEqual([{ id: 1, title: 'new' }, todo(3)]);
  });

  it('filters a list and makes ids as it is told', () => {
    const backend = faultyBackend<Todo, string>({
      createId: String,
      filter: ({ title }, query) => title === query,
    });
    ['a', 'b'].forEach((title) => send(backend.create({ title })));
    expect(send(backend.list('b'))).toEqual([{ id: '2', title: 'b' }]);
  });

  it('answers after the delay', () => {
    const heard = vi.fn();
    faultyBackend<Todo>({ delay: 100 }).list().subscribe(heard);
    vi.advanceTimersByTime(99);
    expect(heard).not.toHaveBeenCalled();
    vi.advanceTimersByTime(1);
    expect(heard).toHaveBeenCalledWith([]);
  });

  it.each([
    ['changes nothing when it refuses', { refusals: 1 }, 503, 't1'],
    ['applies a write whose answer it loses', { lostAnswers: 1 }, 0, 'new'],
  ])('%s', (_, faults, status, title) => {
    const backend = faultyBackend({ entities: [todo(1)], ...faults });
    expect(send(backend.update(rename))).toBe(status);
    expect(backend.entities()).toEqual([{ id: 1, title }]);
  });

  it('applies a write that was aborted', () => {
    const backend = faultyBackend({ entities: [todo(1)], delay: 10 });
    backend.update(rename).subscribe().unsubscribe();
    expect(backend.entities()).toEqual([todo(1)]);
    vi.runAllTimers();
    expect(backend.entities()[0].title).toBe('new');
  });

  it('shares no object with its caller', () => {
    const entities = [todo(1)];
    const backend = faultyBackend({ entities });
    entities[0].title = backend.entities()[0].title = 'changed';
    expect(backend.entities()).toEqual([todo(1)]);
  });

  it('repeats its faults for the same seed only', () => {
    const run = (seed: number) => {
      const backend = faultyBackend<Todo>({ seed, refusals: 0.3, lostAnswers: 0.3 });
      return Array.from({ length: 30 }, () => send(backend.list()));
    };
    expect(run(1)).toEqual(run(1));
    expect(run(1)).not.toEqual(run(2));
  });

  it('names what is wrong with its options', () => {
    expect(() => faultyBackend({ refusals: 20 })).toThrow('"refusals" must be a share from 0 to 1');
    expect(() => faultyBackend({ entities: [todo(1), todo('1')] })).toThrow('two entities');
    expect(() => faultyBackend({ entities: [{} as Todo] })).toThrow('needs a string or number');
    expect(() => faultyBackend().setFaults({ delay: -1 })).toThrow('"delay" must be');
  });
});

describe('a store on the faulty backend', () => {
  const entities = Array.from({ length: 30 }, (_, index) => todo(index + 1));

  async function editThrice(backend: FaultyBackend<Todo>, faults: object, strategy?: Strategy) {
    const { store } = provide(
      signalStore(
        withRequestEntities<Todo>(),
        withListRequest(() => ({ request: backend.list })),
        withEntityRequests((_, define) => ({
          update: define.update({ request: backend.update, strategy }),
        })),
      ),
    );
    void store.load();
    await vi.runAllTimersAsync();
    backend.setFaults(faults);
    for (const title of ['a', 'b', 'c']) {
      entities.forEach(({ id }) => void store.update({ id, changes: { title } }));
      await vi.advanceTimersByTimeAsync(10);
    }
    await vi.runAllTimersAsync();
    return store;
  }

  it.each([1, 2, 3])(
    'ends with the last edit on both sides after retries (seed %i)',
    async (seed) => {
      const backend = faultyBackend({ entities, seed, delay: 10, jitter: 200 });
      const store = await editThrice(backend, { refusals: 0.3, lostAnswers: 0.3 });
      expect(store.failures()).not.toEqual([]);

      backend.setFaults({ refusals: 0, lostAnswers: 0 });
      store.failures().forEach(({ id }) => void store.retry(id));
      await vi.runAllTimersAsync();
      expect(backend.entities()).toEqual(entities.map(({ id }) => ({ id, title: 'c' })));
      expect(store.entities()).toEqual(backend.entities());
    },
  );

  it('lets an aborted edit overwrite the last one under switch', async () => {
    const backend = faultyBackend({ entities });
    await editThrice(backend, { jitter: 200 }, 'switch');
    expect(backend.entities().some(({ title }) => title !== 'c')).toBe(true);
  });
});
