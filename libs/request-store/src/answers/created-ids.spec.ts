import { HttpHeaders, HttpResponse } from '@angular/common/http';
import { expect, it } from 'vitest';
import { setup, useVirtualTime } from '../todo-store.fixture';

useVirtualTime();

it("takes the type of an id in Location from the rows, and not from a job's id", () => {
  const { api, edit, lastId, store } = setup();
  void edit(1, { title: 'b' });
  api.update.answer(new HttpResponse({ status: 202, body: { id: 'job-7' } }));
  void store.create({ title: 'new' });
  const headers = new HttpHeaders({ Location: '/todos/16' });
  api.create.answer(new HttpResponse({ status: 201, headers }));
  expect(lastId()).toBe(16);
});
