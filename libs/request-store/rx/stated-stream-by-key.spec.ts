import { NEVER, startWith, Subject } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { manualRequest } from 'request-store/testing';
import { statedStreamByKey } from './index';
import type { KeyedOptions } from './stated-stream-by-key';

/** An event is a key letter followed by anything. */
function setup(options: Partial<KeyedOptions<string, string, string>> = {}) {
  const request = manualRequest<string, string>();
  const events$ = new Subject<string>();
  const states: string[] = [];
  const complete = vi.fn();
  const subscription = events$
    .pipe(statedStreamByKey({ key: (event) => event[0], request, ...options }))
    .subscribe({
      next: ({ key, isLoading, isLoaded, hasError, result }) =>
        states.push(
          `${key} ${isLoading ? 'loading' : hasError ? 'failed' : isLoaded ? result : 'idle'}`,
        ),
      complete,
    });
  const send = (...events: string[]) => events.forEach((event) => events$.next(event));
  const answerAll = () => {
    for (let call; (call = request.open().at(-1));) call.answer(call.input);
  };
  return { request, events$, states, complete, subscription, send, answerAll };
}

describe('statedStreamByKey', () => {
  it.each([
    ['latest', ['a1', 'a3'], 'a a3'],
    ['concat', ['a1', 'a2', 'a3'], 'a a3'],
    ['exhaust', ['a1'], 'a a1'],
    ['switch', ['a1', 'a2', 'a3'], 'a a3'],
    ['merge', ['a1', 'a2', 'a3'], 'a a3'],
    ['toggle', ['a1', 'a3'], 'a a3'],
  ] as const)('under %s sends %j and ends on %j', (strategy, sent, last) => {
    const { answerAll, request, send, states } = setup({ strategy });
    send('a1', 'a2', 'a3');
    expect(request.open()).toHaveLength(strategy === 'merge' ? 3 : 1);
    answerAll();
    expect([request.calls.map(({ input }) => input), states.at(-1)]).toEqual([sent, last]);
  });

  it('comes to rest when toggled off', () => {
    const { send, states } = setup({ strategy: 'toggle' });
    send('a1', 'a2');
    expect(states).toEqual(['a loading', 'a idle']);
  });

  it.each(['latest', 'switch'] as const)('combines the events that %s would drop', (strategy) => {
    const { answerAll, request, send } = setup({
      strategy,
      combine: (earlier, later) => earlier + later,
    });
    send('a1', 'a2', 'a3');
    answerAll();
    expect(request.calls.at(-1)?.input).toBe(strategy === 'latest' ? 'a2a3' : 'a1a2a3');
  });

  it('fails one key alone, also when a callback throws', () => {
    const { answerAll, request, send, states } = setup({ combine: () => JSON.parse('{') });
    send('a1', 'b1', 'b2', 'b3');
    request.fail('no');
    answerAll();
    send('a2');
    expect(states).toEqual([
      'a loading',
      'b loading',
      'a failed',
      'b b1',
      'b loading',
      'b failed',
      'a loading',
    ]);
  });

  it('settles on the first value of a request that never completes, and serves the key again', () => {
    const { send, states } = setup({
      strategy: 'exhaust',
      request: (event) => NEVER.pipe(startWith(event)),
    });
    send('a1', 'a2');
    expect(states).toEqual(['a loading', 'a a1', 'a loading', 'a a2']);
  });

  it('releases the group of an idle key', () => {
    const { request, send } = setup();
    send('a1');
    const completed = vi.spyOn(Subject.prototype, 'complete');
    request.answer('');
    expect(completed).toHaveBeenCalled();
    completed.mockRestore();
  });

  it('finishes the waiting work before it completes', () => {
    const { answerAll, complete, events$, send, states } = setup();
    send('a1', 'a2');
    events$.complete();
    expect(complete).not.toHaveBeenCalled();
    answerAll();
    expect([states.at(-1), complete.mock.calls.length]).toEqual(['a a2', 1]);
  });

  it('aborts everything on unsubscribe', () => {
    const { events$, request, send, subscription } = setup();
    send('a1', 'a2', 'b1');
    subscription.unsubscribe();
    expect([request.calls.map(({ state }) => state), events$.observed]).toEqual([
      ['aborted', 'aborted'],
      false,
    ]);
  });

  it('refuses an unknown strategy', () => {
    expect(() => setup({ strategy: 'newest' as never })).toThrow(/"strategy" must be one of/);
  });
});
