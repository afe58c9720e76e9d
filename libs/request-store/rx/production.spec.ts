import { build } from 'esbuild';
import { fileURLToPath } from 'node:url';
import { firstValueFrom, lastValueFrom, NEVER, of } from 'rxjs';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import {
  createBatcher,
  createGate,
  createScheduler,
  poll,
  QueueError,
  retryWithBackoff,
  statedSearch,
  statedStreamByKey,
} from './index';

const request = () => of([{ id: 1 }]);
const typo = { typo: 1 } as object;

const mistakes = Object.entries({
  createBatcher: () => createBatcher({ request, ...typo }),
  createGate: () => createGate().run('task' as never),
  createScheduler: () => createScheduler(typo),
  poll: () => poll(request, { interval: 1, ...typo }),
  retryWithBackoff: () => retryWithBackoff({ count: 1, ...typo }),
  statedSearch: () => statedSearch({ request, ...typo }),
  statedStreamByKey: () => statedStreamByKey({ key: String, request, ...typo }),
});

describe('where ngDevMode is not defined', () => {
  it.each(mistakes)('%s refuses a mistake', (_, mistake) => {
    expect('ngDevMode' in globalThis).toBe(false);
    expect(mistake).toThrow(TypeError);
  });
});

describe('where ngDevMode is false', () => {
  beforeEach(() => {
    vi.stubGlobal('ngDevMode', false);
    vi.useFakeTimers();
  });
  afterEach(() => {
    vi.unstubAllGlobals();
    vi.useRealTimers();
  });

  it.each(mistakes)('%s looks for no mistake', (_, mistake) => {
    expect(mistake).not.toThrow();
  });

  it('runs a correct program', async () => {
    const batch = createBatcher({ request });
    const [gate, scheduler] = [createGate(), createScheduler({ concurrency: 1 })];
    const read = (id: number) =>
      gate.run(() => scheduler.run(() => batch(id), { priority: 1 })).pipe(retryWithBackoff(1));
    const states = Promise.all([
      lastValueFrom(of(1).pipe(statedSearch({ request: read, debounce: 5 }))),
      lastValueFrom(of(1).pipe(statedStreamByKey({ key: (id) => id, request: read }))),
      lastValueFrom(poll(() => read(1), { interval: 100, until: () => true })),
    ]);
    await vi.runAllTimersAsync();

    expect((await states).map(({ result }) => result)).toEqual([{ id: 1 }, { id: 1 }, { id: 1 }]);
  });

  it('still explains a bad id and a wrong answer', async () => {
    const batch = createBatcher({ request: () => of<never[]>('<html>' as never), maxSize: 1 });

    await expect(firstValueFrom(batch(NaN))).rejects.toThrow(
      'an id must be a string or a number, but got NaN.',
    );
    await expect(firstValueFrom(batch(1))).rejects.toThrow(
      'must answer with an array of items, but got an HTML page',
    );
  });

  it('still explains a full queue', async () => {
    const scheduler = createScheduler({ concurrency: 1, maxQueue: 0 });
    scheduler.run(() => NEVER).subscribe();
    const refused = firstValueFrom(scheduler.run(request));

    await expect(refused).rejects.toThrow(QueueError);
    await expect(refused).rejects.toThrow('The queue is full, so this task was refused.');
  });

  it('still refuses a bad number that arrives while the program runs', async () => {
    const { error } = await firstValueFrom(poll(request, { interval: of(0) }));

    expect(String(error)).toContain('"interval" must be a number of milliseconds above 0');
    expect(() => createScheduler().holdFor(NaN)).toThrow('but got NaN.');
    expect(() => createScheduler().run(request, { priority: NaN })).toThrow('but got NaN.');
  });
});

describe('a production bundle', () => {
  it('holds the errors about data, and none of the checks', async () => {
    const { outputFiles } = await build({
      stdin: {
        contents: `export { createBatcher, createGate, createScheduler, poll, retryWithBackoff,
          statedSearch, statedStreamByKey } from './index';`,
        resolveDir: fileURLToPath(new URL('.', import.meta.url)),
      },
      bundle: true,
      format: 'esm',
      external: ['rxjs'],
      define: { ngDevMode: 'false' },
      minifySyntax: true,
      write: false,
    });
    const [{ text }] = outputFiles;

    expect(text).toContain('an id must be a string or a number');
    expect(text).not.toMatch(
      /checkOptions|a whole number|not a duration|needs a queue|the task must|must return an/,
    );
  });
});
