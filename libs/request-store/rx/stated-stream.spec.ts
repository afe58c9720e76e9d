import { concat, EMPTY, lastValueFrom, of, take, throwError, toArray } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { manualRequest } from 'request-store/testing';
import { statedStream } from './index';

const rest = { isLoading: false, isLoaded: false, hasError: false, error: undefined };
const statesOf = (source: Parameters<typeof statedStream>[0]) =>
  lastValueFrom(statedStream(source, 0).pipe(toArray()));

describe('statedStream', () => {
  it('emits loading with the initial value, then each value as loaded', async () => {
    expect(await statesOf(of(1, 2))).toEqual([
      { ...rest, isLoading: true, result: 0 },
      { ...rest, isLoaded: true, result: 1 },
      { ...rest, isLoaded: true, result: 2 },
    ]);
  });

  it('turns an error into a state that keeps the last value', async () => {
    const states = await statesOf(
      concat(
        of(1),
        throwError(() => 'no'),
      ),
    );
    expect(states.at(-1)).toEqual({ ...rest, hasError: true, error: 'no', result: 1 });
  });

  it('settles for an empty source and for a promise', async () => {
    expect((await statesOf(EMPTY)).at(-1)).toEqual({ ...rest, isLoaded: true, result: 0 });
    expect((await statesOf(Promise.resolve(5))).at(-1)).toEqual({
      ...rest,
      isLoaded: true,
      result: 5,
    });
  });

  it('aborts on unsubscribe, and sends nothing for a caller that has already left', () => {
    const request = manualRequest();
    statedStream(request(1), 0).subscribe().unsubscribe();
    statedStream(request(2), 0).pipe(take(1)).subscribe();
    expect(request.calls).toMatchObject([{ input: 1, state: 'aborted' }]);
  });
});
