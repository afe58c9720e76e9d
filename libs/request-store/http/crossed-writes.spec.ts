import { signalStore } from '@ngrx/signals';
import { withEntityRequests, withRequestEntities } from 'request-store';
import { manualRequest } from 'request-store/testing';
import { describe, expect, it } from 'vitest';
import { provide } from '../src/todo-store.fixture';
import { ConflictError, mergeConflicts } from './index';

interface Note {
  id: number;
  title: string;
  version: number;
}

const note = (title: string, version: number): Note => ({ id: 1, title, version });

function open() {
  const read = manualRequest<unknown, Note>();
  const write = manualRequest<{ id: number }, Note | null>();
  const Store = signalStore(
    withRequestEntities<Note>({ version: ({ version }) => version }),
    withEntityRequests((_, define) => ({
      update: define.update({
        request: mergeConflicts({ read: (input) => read(input), write: (input) => write(input) }),
      }),
    })),
  );
  const { store } = provide(Store);
  store.receive([note('old', 1)]);
  const edit = (title: string) => store.update({ id: 1, changes: { title } });
  return { store, read, write, edit };
}

describe('a socket message that crosses a write', () => {
  it('is not overwritten by the next one, though the answer is empty', async () => {
    const { store, read, write, edit } = open();
    void edit('a');
    store.receive([note('theirs', 3)]);
    write.answer(null);
    expect(store.status(1).isStale).toBe(true);
    const next = edit('b');
    read.answer(note('theirs', 3));
    expect(await next).toMatchObject({ error: expect.any(ConflictError) });
    expect(write.calls.length).toBe(1);
  });

  it('is no cause for doubt if it holds the written value', () => {
    const { store, write, edit } = open();
    void edit('a');
    store.receive([note('a', 2)]);
    write.answer(null);
    expect(store.status(1).isStale).toBe(false);
  });

  it('is a new conflict for a retry, if the first conflict named an older value', async () => {
    const { store, read, write, edit } = open();
    void edit('mine');
    write.fail({ status: 412 });
    store.receive([note('third', 3)]);
    read.answer(note('second', 2));
    expect(store.status(1).error).toMatchObject({ fields: { title: { theirs: 'second' } } });
    expect(await store.retry(1)).toMatchObject({
      error: { fields: { title: { theirs: 'third' } } },
    });
  });
});
