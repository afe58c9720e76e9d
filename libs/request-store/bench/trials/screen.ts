import { createWatch, type Watch } from '@angular/core/primitives/signals';
import assert from 'node:assert/strict';
import type { Id, RowView, Subject, Todo } from '../subjects/subject';
import type { Server } from './server';

/** A live reader of one row, and what it last drew. */
export interface Reader {
  readonly id: Id;
  readonly view: RowView;
  readonly watch: Watch;
  entity?: Todo;
  isPending?: boolean;
  wakes: number;
  draws: number;
}

const MOST_MICROTASKS = 1000;

/** Live readers of some rows. Like templates, they are marked at once and drawn later. */
export class Screen {
  readonly readers: readonly Reader[];
  private readonly marked: Watch[] = [];

  constructor(
    private readonly subject: Subject,
    private readonly server: Server,
    indexes: readonly number[],
  ) {
    this.readers = indexes.map((index) => this.open(index));
    this.draw();
    for (const reader of this.readers) reader.wakes = reader.draws = 0;
  }

  /** Dispatches an edit, draws it pending, and draws it settled. Throws if either looks wrong. */
  async update(reader: Reader): Promise<void> {
    const { server, subject } = this;
    const saves = server.saves + 1;
    const revision = server.get(reader.id).revision + 1;
    const title = `Edit ${saves}`;
    let wasPending = false;
    server.beforeAnswer = () =>
      Promise.resolve().then(() => {
        this.draw();
        wasPending =
          !!reader.isPending && (!subject.isOptimistic || reader.entity?.title === title);
      });
    reader.view.edit({ title });
    for (let turn = 0; reader.isPending || reader.entity?.revision !== revision; turn++) {
      if (turn === MOST_MICROTASKS) assert.fail(`Row ${reader.id} never showed its answer.`);
      await undefined;
      if (wasPending) this.draw();
    }
    if (!wasPending || reader.entity.title !== title || server.saves !== saves)
      assert.fail(`Row ${reader.id} did not go from pending to saved with one request.`);
  }

  close(): void {
    for (const { watch, view } of this.readers) {
      watch.destroy();
      view.close?.();
    }
  }

  private draw(): void {
    while (this.marked.length) this.marked.pop()?.run();
  }

  private open(index: number): Reader {
    const id = this.server.idAt(index);
    const view = this.subject.open(id, index);
    const draw = (): void => {
      reader.entity = view.entity();
      reader.isPending = view.isPending();
      reader.draws++;
    };
    const mark = (watch: Watch): void => {
      reader.wakes++;
      this.marked.push(watch);
    };
    const reader: Reader = { id, view, watch: createWatch(draw, mark, false), wakes: 0, draws: 0 };
    reader.watch.notify();
    return reader;
  }
}
