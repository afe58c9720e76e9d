import { runInInjectionContext } from '@angular/core';
import { createHost } from '../host';
import { demand } from '../violation';
import type { Setup } from './schedule';
import { Server } from './server';
import { createStore } from './subject';

const globals = globalThis as { ngDevMode?: unknown };

/** In development mode, the app pushes onto an entity's tags and saves a copy, which is refused. */
export function checkMutation(setup: Setup, log: string[]): void {
  const [{ ngDevMode }, { warn }] = [globals, console];
  const warnings: string[] = [];
  const { injector } = createHost();
  globals.ngDevMode ||= {};
  console.warn = (text: string): void => void warnings.push(text);
  try {
    const server = new Server(new Map(), log, () => undefined);
    const store = runInInjectionContext(injector, () =>
      createStore({ ...setup, onError: 'rollback' }, server),
    );
    store.receive([server.copyOf(1)]);
    const [[id], [{ tags }]] = [store.ids(), store.entities()];
    tags.push('pushed');
    void store.update({ id, changes: { tags: [...tags] } });
    server.fail('refuse', () => 'tags');
    server.advance(server.open[0]);
    const isWarned = warnings.some((text) => text.includes('"tags"'));
    demand(
      isWarned || !store.entity(id)?.tags.includes('pushed'),
      3,
      'a pushed tag stays, unannounced',
    );
  } finally {
    injector.destroy();
    globals.ngDevMode = ngDevMode;
    console.warn = warn;
  }
}
