import { provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { NonNullableFormBuilder } from '@angular/forms';
import { injectList } from 'request-store';
import { injectRowForm } from 'request-store/forms';
import { djangoRest, restApi } from 'request-store/http';
import { expect, it } from 'vitest';
import { idsOf, inComponent, setup, todo, type Todo } from '../todo-store.fixture';

function overHttp(options: object) {
  TestBed.configureTestingModule({ providers: [provideHttpClient(), provideHttpClientTesting()] });
  const rest = TestBed.runInInjectionContext(() => restApi<Todo>('/todos/', options));
  const owner = signal('ann');
  const requests = { list: { request: rest.list }, update: { request: rest.update } };
  return {
    ...setup({ owner, rows: null, ...requests }),
    owner,
    http: TestBed.inject(HttpTestingController),
  };
}

it("leaves nothing of the last owner's in a form", async () => {
  const owner = signal('ann');
  const { store, api } = setup({ owner, rows: [todo(1, { note: 'old' })] });
  const form = TestBed.inject(NonNullableFormBuilder).group({ title: '', note: '' });
  const bound = inComponent(() => injectRowForm(store, 1, form));
  form.controls.note.setValue('secret');
  const saving = bound.save();
  owner.set('bob');
  TestBed.tick();
  await saving;
  expect(form.value).toEqual({ title: '', note: '' });

  store.receive([todo(1, { note: 'of bob' })]);
  TestBed.tick();
  form.controls.title.setValue('new');
  void bound.save();
  expect(api.update.open().map(({ input }) => input.changes)).toEqual([{ title: 'new' }]);
});

it('sends no PUT whose read is answered after the owner has changed', async () => {
  const { store, edit, owner, http } = overHttp({ updateMethod: 'PUT' });
  store.receive([todo(1)], { partial: true });
  const outcome = edit(1, { title: 'of ann' });
  const read = http.expectOne({ method: 'GET' });
  owner.set('bob');
  read.flush(todo(1));
  expect([http.match(() => true), (await outcome).kind]).toEqual([[], 'cancelled']);
});

it("starts a list in a dialect again, from the next owner's first page", () => {
  const { store, owner, http } = overHttp({ dialect: djangoRest });
  const list = inComponent(() => injectList(store, { done: false }));
  const answer = (url: string, id: number) =>
    http
      .expectOne(url)
      .flush({ count: 9, next: `/todos/?done=false&page=${id + 1}`, results: [todo(id)] });
  answer('/todos/?done=false', 1);
  void list.loadPage(2);
  answer('/todos/?done=false&page=2&offset=1', 2);
  owner.set('bob');
  TestBed.tick();
  answer('/todos/?done=false', 3);
  expect([list.page(), idsOf(list)]).toEqual([1, [3]]);
});
