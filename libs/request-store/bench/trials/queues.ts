import { type ApplicationRef, DestroyRef } from '@angular/core';
import { createWatch } from '@angular/core/primitives/signals';
import { signalStore } from '@ngrx/signals';
import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { withEntityRequests, withRequestEntities } from 'request-store';
import { provide } from '../subjects/subject';
import { HeldServer, type Note, REFUSAL } from './held-server';
import type { CreateTrial } from './trial';

/** A short queue is repeated up to this many calls, so that both sizes meet as much garbage. */
const CALLS_A_SAMPLE = 5000;
/** Warming up repeats a short queue, and ends at either limit. */
const WARM_CALLS = 20_000;
const WARM_CPU_TIME = 2000;
const WARM_QUEUE = 500;
const MOST_MICROTASKS = 1000;

const vote = ({ votes }: Note): Partial<Note> => ({ votes: votes + 1 });

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- a store's type is inferred
function provideNoteStore(server: HeldServer, app: ApplicationRef) {
  const Store = signalStore(
    withRequestEntities<Note>(),
    withEntityRequests((_, define) => ({
      update: define.update({
        strategy: 'concat',
        request: ({ id, changes }) => server.write(id, () => changes),
      }),
      vote: define.action({
        request: ({ id }) => server.write(id, vote),
        optimistic: (_, note) => vote(note),
      }),
    })),
  );
  return provide(Store, app);
}

interface Scene {
  readonly calls: number;
  readonly server: HeldServer;
  readonly store: ReturnType<typeof provideNoteStore>[0];
  /** Opens a live reader. What it returns draws the reader if it was woken, and gives its view. */
  show<View>(read: () => View): () => View;
}

/** Does the timed work, and returns the checks that are too slow to be timed with it. */
type Work = (scene: Scene) => Promise<() => void>;

function timed(rowsFor: (calls: number) => number, work: Work): CreateTrial {
  return async ({ rows: size }, app) => {
    async function once(calls: number): Promise<number> {
      const server = new HeldServer(rowsFor(calls));
      const [store, injector] = provideNoteStore(server, app);
      store.receive(structuredClone(server.notes));
      function show<View>(read: () => View): () => View {
        let view: View;
        const watch = createWatch(
          () => void (view = read()),
          () => undefined,
          false,
        );
        injector.get(DestroyRef).onDestroy(() => watch.destroy());
        watch.run();
        return () => (watch.run(), view);
      }
      const start = performance.now();
      const verify = await work({ calls, server, store, show });
      const milliseconds = performance.now() - start;
      verify();
      assert.equal(server.open, 0);
      assert.equal(store.pendingCount(), 0);
      assert.deepEqual(store.entities(), server.notes);
      injector.destroy();
      await setTimeout();
      return milliseconds;
    }

    const cold = process.cpuUsage();
    for (let calls = 0; calls < WARM_CALLS; calls += WARM_QUEUE) {
      await once(Math.min(size, WARM_QUEUE));
      if (process.cpuUsage(cold).user / 1000 > WARM_CPU_TIME) break;
    }
    return {
      async sample() {
        const repeats = Math.ceil(CALLS_A_SAMPLE / size);
        let total = 0;
        for (let repeat = 0; repeat < repeats; repeat++) total += await once(size);
        return { milliseconds: total / repeats };
      },
    };
  };
}

/** Waits until the store has sent its next request, or has none left, and says which. */
async function hasRequest({ server, store }: Scene): Promise<boolean> {
  for (let turn = 0; !server.open && store.pendingCount(); turn++) {
    if (turn === MOST_MICROTASKS) assert.fail('The queue is stuck.');
    await undefined;
  }
  return server.open > 0;
}

const oneRow = (): number => 1;

/** Queues updates on one row, and then answers each with a higher revision. */
export const queuedUpdates = timed(oneRow, async (scene) => {
  const { calls, server, store, show } = scene;
  const draw = show(() => ({ note: store.entity(0), status: store.status(0) }));
  const outcomes = Array.from({ length: calls }, (_, call) =>
    store.update({ id: 0, changes: { title: `Edit ${call + 1}` } }),
  );
  const title = `Edit ${calls}`;
  for (let revision = 1; revision <= calls; revision++) {
    await hasRequest(scene);
    server.accept({ revision });
    assert.equal(server.notes[0].title, `Edit ${revision}`);
    assert.equal((await outcomes[revision - 1]).kind, 'succeeded');
    const { note, status } = draw();
    assert.equal(note?.revision, revision);
    assert.equal(note.title, title);
    assert.equal(status.isLoading, revision < calls);
  }
  return () => assert(draw().status.isLoaded);
});

/** Refuses updates under a reader of `failures()`. They are dispatched all at first, or each in turn. */
function failures(
  rowsFor: (calls: number) => number,
  dispatched: 'at first' | 'in turn',
): CreateTrial {
  return timed(rowsFor, async (scene) => {
    const { calls, server, store, show } = scene;
    const draw = show(() => store.failures());
    const edits = Array.from({ length: calls }, (_, call) => ({
      id: call % server.notes.length,
      changes: { title: `Edit ${call}` },
    }));
    const outcomes = dispatched === 'at first' ? edits.map((edit) => store.update(edit)) : [];
    for (let call = 0; call < calls; call++) {
      const outcome = outcomes[call] ?? store.update(edits[call]);
      await hasRequest(scene);
      server.refuse();
      assert.equal((await outcome).kind, 'failed');
      assert.equal(draw().length, call + 1);
    }
    return () =>
      assert.deepEqual(
        draw().map(({ input, error }) => ({ input, error })),
        edits.map((input) => ({ input, error: REFUSAL })),
      );
  });
}

export const failuresOneByOne = failures((calls) => calls, 'in turn');
export const failuresAcrossRows = failures((calls) => calls, 'at first');
export const failuresOnOneRow = failures(oneRow, 'at first');

/** Queues writes on a paused row, has them all refused, and retries them with success. */
const spell = (isVote: (call: number) => boolean): CreateTrial =>
  timed(oneRow, async (scene) => {
    const { calls, server, store, show } = scene;
    const draw = show(() => ({ row: store.status(0), update: store.status(0, 'update') }));
    const wanted = { ...server.notes[0] };

    store.pause();
    const outcomes = Array.from({ length: calls }, (_, call) => {
      const changes = isVote(call)
        ? vote(wanted)
        : { [call % 4 ? 'body' : 'title']: `Edit ${call}` };
      Object.assign(wanted, changes);
      const outcome = isVote(call) ? store.vote({ id: 0 }) : store.update({ id: 0, changes });
      assert.equal(draw().row.phase, 'paused');
      return outcome;
    });
    assert.equal(server.open, 0);
    assert.deepEqual(store.entity(0), wanted);

    store.resume();
    for (const outcome of outcomes) {
      await hasRequest(scene);
      server.refuse();
      assert.equal((await outcome).kind, 'failed');
      assert(draw().update.hasError);
    }
    assert.equal(store.failures().length, calls);
    assert.deepEqual(store.entity(0), server.notes[0]);

    void store.retry(0);
    while (await hasRequest(scene)) {
      assert(draw().row.isLoading);
      server.accept();
    }
    return () => {
      assert(draw().row.isLoaded && draw().update.isLoaded);
      assert.equal(store.failures().length, 0);
      assert.deepEqual(server.notes, [wanted]);
    };
  });

export const offlineSpell = spell(() => false);
export const offlineCounters = spell((call) => call % 2 > 0);
