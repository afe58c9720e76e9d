import { ApplicationRef, ChangeDetectionStrategy, Component, inject, input } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { signalStore } from '@ngrx/signals';
import { expect, it } from 'vitest';
import { manualRequest } from 'request-store/testing';
import { type Row, withEntityRequests, withRequestEntities } from './index';
import { type Todo, todo } from './todo-store.fixture';

const save = manualRequest<unknown, Todo>();
const refreshed: Todo['id'][] = [];

const Store = signalStore(
  withRequestEntities<Todo>({ slowAfter: 60_000 }),
  withEntityRequests((_, define) => ({ update: define.update({ request: save }) })),
);

@Component({
  selector: 'test-row',
  template: `{{ note() }}{{ row().entity().title }}{{ row().status().isLoading ? '…' : '' }};`,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class TodoRow {
  readonly row = input.required<Row<Todo>>();
  note = () => void refreshed.push(this.row().id());
}

@Component({
  imports: [TodoRow],
  providers: [Store],
  template: `@for (row of store.rows(); track row.key) {
    <test-row [row]="row" />
  }`,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class TodoList {
  readonly store = inject(Store);
}

/** Runs both with and without zone.js. */
export function itRendersAndHoldsStability() {
  it('is unstable from dispatch until the answer is on screen, and refreshes one row', async () => {
    const fixture = TestBed.createComponent(TodoList);
    const app = TestBed.inject(ApplicationRef);
    const { store } = fixture.componentInstance;
    fixture.autoDetectChanges();
    store.receive([todo(1), todo(2)]);
    await app.whenStable();
    refreshed.length = 0;

    void store.update({ id: 1, changes: { title: 'a' } });
    const text = () => fixture.nativeElement.textContent;
    const whenStable = app.whenStable().then(text);
    await expect.poll(text).toBe('a…;t2;');
    save.answer(todo(1, { title: 'saved' }));
    expect(await whenStable).toBe('saved;t2;');
    expect(new Set(refreshed)).toEqual(new Set([1]));
  });
}
