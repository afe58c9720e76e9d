/* eslint-disable @typescript-eslint/no-explicit-any -- entities here have fields that Todo lacks */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyPatch, joinPatches } from '../rows/patches';
import { REFUSED, setup, useVirtualTime, useWarnings } from '../todo-store.fixture';

useVirtualTime();
useWarnings();

function people(options = {}) {
  const rows = [{ id: 1, title: 'a', address: { city: 'Rome', zip: '1' } }];
  const todos = setup({ rows, update: { deep: true, ...options } });
  return {
    ...todos,
    move: (address: unknown) => void todos.edit(1, { address } as any),
    address: () => (todos.store.entity(1) as any).address,
    sent: () => todos.api.update.calls.at(-1)?.input.changes,
  };
}

describe('deep', () => {
  it('takes back only the leaf that failed', () => {
    const { address, api, move, sent } = people();
    move({ city: 'Oslo' });
    move({ zip: '2' });
    expect(address()).toEqual({ city: 'Oslo', zip: '2' });
    api.update.fail(REFUSED);
    api.update.answer(null);
    expect([address(), sent()]).toEqual([{ city: 'Rome', zip: '2' }, { address: { zip: '2' } }]);
  });

  it('retries only the leaves that no later edit has set', () => {
    const { api, move, sent, store } = people();
    move({ city: 'Oslo', zip: '2' });
    api.update.fail(REFUSED);
    move({ zip: '3' });
    api.update.answer(null);
    void store.retry(1);
    expect(sent()).toEqual({ address: { city: 'Oslo' } });
  });

  it('merges waiting edits, also across a null', () => {
    const { address, api, edit, move, sent } = people();
    void edit(1, { title: 'b' });
    move(null);
    expect(address()).toBeUndefined();
    move({ city: 'Oslo' });
    api.update.answer(null);
    expect([address(), sent()]).toEqual([
      { city: 'Oslo' },
      { address: { city: 'Oslo', zip: null } },
    ]);
  });

  it('keeps the leaves that an answer lacks, and copies its input', () => {
    const { address, api, move, store } = people();
    const form = { city: 'Oslo' };
    move(form);
    form.city = 'changed since';
    expect(address().city).toBe('Oslo');
    api.update.answer({ id: 1, title: 'a', address: { city: 'OSLO' } });
    expect([address(), store.status(1).isStale]).toEqual([{ city: 'OSLO', zip: '1' }, true]);
  });

  it('joins two patches into one that does the same', () => {
    const { object } = fc.letrec((tie) => ({
      object: fc.dictionary(
        fc.constantFrom('a', 'b', '__proto__', 'constructor'),
        fc.oneof({ maxDepth: 3 }, fc.constantFrom(null, 1, [2]), tie('object')),
        { noNullPrototype: true },
      ),
    })) as { object: fc.Arbitrary<any> };
    const property = fc.property(object, object, object, (entity, first, second) => {
      const joined = applyPatch(entity, joinPatches(first, second, entity));
      expect(joined).toEqual(applyPatch(applyPatch(entity, first), second));
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});
