import { type ApplicationRef, isDevMode } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { ItemList } from './item-list';
import { refreshed } from './item-row';
import { ItemStore, saved } from './item-store';
import { ROW_COUNT } from './probe';

/** Angular has no public hook for the start of change detection in a production build. */
function stampChangeDetection(app: ApplicationRef): void {
  const internals = app as unknown as { _tick(): void };
  const tick = internals._tick.bind(app);
  internals._tick = () => {
    console.timeStamp('tick');
    tick();
    console.timeStamp('ticked');
  };
}

function check(): void {
  const elements = document.querySelectorAll('app-item-row');
  if (elements.length !== ROW_COUNT) throw new Error(`The page has ${elements.length} rows.`);
  saved.forEach(({ title, saves }, index) => {
    const shown = Array.from(elements[index].children, (cell) => cell.textContent).join();
    const expected = [title, saves, 'Saved'].join();
    if (shown !== expected) throw new Error(`Row ${index} shows "${shown}", not "${expected}".`);
  });
}

async function start(): Promise<void> {
  if (isDevMode()) throw new Error('This is not a production build.');
  const app = await bootstrapApplication(ItemList);
  const store = app.injector.get(ItemStore);
  const painted = async (): Promise<void> => {
    await app.whenStable();
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  };
  stampChangeDetection(app);
  store.receive(structuredClone(saved));
  await painted();

  window.probe = {
    check,
    editOne: async () => {
      refreshed.clear();
      await store.update({ id: 5, changes: { title: 'Edited alone' } });
      await painted();
      if (saved[5].title !== 'Edited alone') throw new Error('The edit was not saved.');
      return refreshed.size;
    },
    editAll: async () => {
      const before = saved.map(({ saves }) => saves);
      const inputs = saved.map(({ id }) => ({ id, changes: { title: `Edited ${id}` } }));
      // A task of the page's own, as a click would be.
      await new Promise((resolve) => setTimeout(resolve));
      const { succeeded } = await store.update.many(inputs, { concurrency: 50 }).result;
      await painted();
      const right = saved.filter(
        ({ id, title, saves }) => title === `Edited ${id}` && saves === before[id] + 1,
      );
      if (succeeded.length !== ROW_COUNT || right.length !== ROW_COUNT) {
        throw new Error(
          `${succeeded.length} edits succeeded, and ${right.length} were saved once.`,
        );
      }
    },
  };
}

void start();
