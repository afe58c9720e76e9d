// A program: prints a server-rendered page of bound controls.
import '@angular/compiler';
import { Component, enableProdMode, inject, Input } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { signalStore } from '@ngrx/signals';
import { withRequestEntities } from 'request-store';
import { RowField } from './index';

enableProdMode();

// Only Angular's compiler finds signal inputs, and this program runs without it.
for (const name of ['rowField', 'row', 'store'])
  Input({ isSignal: true } as Input)(RowField.prototype, name);

const Store = signalStore(
  { providedIn: 'root' },
  withRequestEntities<{ id: number; title: string; done: boolean; size: number }>(),
);

class App {
  store = inject(Store);
  constructor() {
    this.store.receive([{ id: 1, title: 'Milk', done: true, size: 2 }]);
  }
}
Component({
  selector: 'test-app',
  imports: [RowField],
  template: `
    <input rowField="title" [row]="1" [store]="store" />
    <textarea rowField="title" [row]="1" [store]="store"></textarea>
    <input type="checkbox" rowField="done" [row]="1" [store]="store" />
    <select rowField="size" [row]="1" [store]="store">
      @for (size of [1, 2]; track size) {
        <option [value]="size">Size {{ size }}</option>
      }
    </select>
  `,
})(App);

console.log(
  await renderApplication(
    (context) => bootstrapApplication(App, { providers: [provideServerRendering()] }, context),
    { document: '<test-app></test-app>' },
  ),
);
