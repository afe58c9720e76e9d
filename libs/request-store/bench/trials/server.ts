import assert from 'node:assert/strict';
import type { Api, Edit, Id, Todo } from '../subjects/subject';

export type IdKind = 'number' | 'string';

/** A prime, so that stepping by it visits every row of a table once, far from the row before. */
const STRIDE = 7919;

export const scattered = (step: number, rows: number): number => (step * STRIDE) % rows;

/** An API in memory. It answers a save as soon as `beforeAnswer` lets it. */
export class Server implements Api {
  saves = 0;
  beforeAnswer: () => Promise<void> = () => Promise.resolve();
  private readonly todos = new Map<Id, Todo>();
  private payload?: Todo[];

  constructor(
    readonly rows: number,
    private readonly ids: IdKind = 'number',
    isDone: (index: number) => boolean = () => false,
  ) {
    for (let index = 0; index < rows; index++) {
      const id = this.idAt(index);
      this.todos.set(id, { id, title: `Todo number ${index}`, done: isDone(index), revision: 0 });
    }
  }

  idAt(index: number): Id {
    return this.ids === 'number' ? index + 1 : `todo-${index + 1}`;
  }

  /** Parses the next list ahead of time, to keep JSON out of a timed load. */
  prepare(): Todo[] {
    return (this.payload ??= JSON.parse(JSON.stringify([...this.todos.values()])) as Todo[]);
  }

  list(): Promise<Todo[]> {
    const payload = this.prepare();
    this.payload = undefined;
    return Promise.resolve(payload);
  }

  save({ id, changes }: Edit): Promise<Todo> {
    this.saves++;
    return this.beforeAnswer().then(() => {
      const { done, revision } = this.get(id);
      const saved = { id, title: changes.title, done, revision: revision + 1 };
      this.todos.set(id, saved);
      return { ...saved };
    });
  }

  get(id: Id): Todo {
    return this.todos.get(id) ?? assert.fail(`The server has no row ${id}.`);
  }

  assertEquals(entities: readonly Todo[]): void {
    assert.equal(new Set(entities.map(({ id }) => id)).size, this.rows, 'Rows are missing.');
    assert.equal(entities.length, this.rows, 'Rows are doubled.');
    for (const { id, title, done, revision } of entities) {
      const own = this.get(id);
      if (title !== own.title || done !== own.done || revision !== own.revision)
        assert.fail(`Row ${id} differs from the server.`);
    }
  }
}
