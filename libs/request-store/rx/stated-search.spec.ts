import { EMPTY, of, Subject } from 'rxjs';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { manualRequest } from 'request-store/testing';
import { statedSearch, type StreamState } from './index';
import type { SearchOptions } from './stated-search';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function start<Query = string>(options: Partial<SearchOptions<Query, string>> = {}) {
  const api = manualRequest<Query, string>();
  const queries = new Subject<Query>();
  const states: StreamState<string | undefined>[] = [];
  queries.pipe(statedSearch({ request: api, ...options })).subscribe((s) => states.push(s));
  return { api, states, type: (query: Query) => queries.next(query) };
}

describe('statedSearch', () => {
  it('is loading at once, and sends only a query that holds still', () => {
    const { api, states, type } = start({ debounce: 100 });
    type('a');
    expect(states.at(-1)?.isLoading).toBe(true);
    vi.advanceTimersByTime(99);
    type('ab');
    vi.advanceTimersByTime(100);
    expect(api.calls.map(({ input }) => input)).toEqual(['ab']);
  });

  it('cancels the request in flight before the debounce of a changed query', () => {
    const { api, states, type } = start({ debounce: (_, previous) => (previous ? 100 : 0) });
    type('slow');
    type('fast');
    expect(api.calls.map(({ state }) => state)).toEqual(['aborted']);
    vi.advanceTimersByTime(100);
    api.answer('right');
    api.calls[0].answer('late');
    expect(states.at(-1)?.result).toBe('right');
  });

  it('rests with no result on a skipped query, whatever arrives later', () => {
    const { api, states, type } = start({ skip: (query) => !query });
    type('a');
    api.answer('A');
    type('b');
    expect(states.at(-1)).toMatchObject({ isLoading: true, result: 'A' });
    type('');
    api.calls[1].answer('late');
    expect(api.calls[1].state).toBe('aborted');
    expect(states.at(-1)).toEqual({ isLoading: false, isLoaded: false, hasError: false });
  });

  it('compares by value, and notices an object that was changed in place', () => {
    const { api, type } = start<{ tags: string[] }>();
    const query = { tags: ['a'] };
    type(query);
    type({ tags: ['a'] });
    api.answer('A');
    type({ tags: ['a'] });
    expect(api.calls).toHaveLength(1);
    query.tags.push('b');
    type(query);
    expect(api.calls).toHaveLength(2);
  });

  it('sends nothing on a return to the query whose result it still shows', () => {
    const { api, states, type } = start();
    type('a');
    api.answer('A');
    type('ab');
    type('a');
    expect(api.calls.map(({ state }) => state)).toEqual(['answered', 'aborted']);
    expect(states.at(-1)).toMatchObject({ isLoaded: true, result: 'A' });
  });

  it('sends an equal query again after a failure', () => {
    const { api, states, type } = start();
    type('a');
    api.fail('down');
    expect(states.at(-1)?.error).toBe('down');
    type('a');
    expect(api.open()).toHaveLength(1);
  });

  it('does not give an empty answer the result of the query before', () => {
    const { states, type } = start({ request: (query) => (query === 'a' ? of('A') : EMPTY) });
    type('a');
    type('b');
    expect(states.at(-1)).toMatchObject({ isLoaded: true, result: undefined });
  });

  it('fails only the query for which a callback throws or gives a bad time', () => {
    const { api, states, type } = start({ debounce: Number, skip: (query) => !JSON.parse(query) });
    type('{');
    expect(states.at(-1)?.error).toBeInstanceOf(SyntaxError);
    type('-1');
    expect(String(states.at(-1)?.error)).toMatch(/"debounce" must be .* but got -1/);
    type('5');
    vi.advanceTimersByTime(5);
    expect(api.calls.map(({ input }) => input)).toEqual(['5']);
  });

  it.each([-1, NaN])('refuses a debounce of %d', (debounce) => {
    expect(() => start({ debounce })).toThrow(/statedSearch: "debounce" must be/);
  });
});
