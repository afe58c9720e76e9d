import { PendingTasks } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { memoryStorage } from 'request-store/testing';
import { of, Subject } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { page, settle, tab } from '../offline/tabs.fixture';
import { REFUSED, setup, todo, useVirtualTime } from '../src/todo-store.fixture';
import { RequestTimeline } from './index';

useVirtualTime();

function show(store: unknown) {
  const fixture = TestBed.createComponent(RequestTimeline);
  fixture.componentRef.setInput('store', store);
  fixture.detectChanges();
  const host: HTMLElement = fixture.nativeElement;
  const all = (selector: string) => [...host.querySelectorAll<HTMLElement>(selector)];
  const labels = (role: string) => all(`[role=${role}]`).map((e) => e.getAttribute('aria-label'));
  const pass = (time = 100) => {
    vi.advanceTimersByTime(time);
    fixture.detectChanges();
    // Lets Angular's own scheduler finish.
    vi.advanceTimersByTime(20);
  };
  const select = (index: number) => {
    all('[role=option]')[index].click();
    fixture.detectChanges();
  };
  const detail = (name: string) =>
    all('dt').find((term) => term.textContent === name)?.nextElementSibling?.textContent;
  return { fixture, host, all, labels, pass, select, detail };
}

/** A stand-in for a store, whose events the test writes. */
function source() {
  const events$ = new Subject<object>();
  const tell = (dispatch: number, step: object) =>
    events$.next({ dispatch, operation: 'save', key: dispatch, id: dispatch, ...step });
  return { events$, tell };
}

const SUCCEEDED = { type: 'settled', outcome: { kind: 'succeeded' } };

describe('drawing', () => {
  it('marks a write that the outbox has restored', async () => {
    const storage = memoryStorage();
    const earlier = await tab(storage);
    earlier.store.pause();
    void earlier.edit(1, { title: 'a' });
    await settle();
    storage.reload();
    const { labels, pass } = show(page(storage)().store);
    await settle();
    pass();
    expect(labels('option')).toEqual(['update (restored), running']);
  });

  it('gives each row a lane, and each dispatch a bar with its state', () => {
    const { store, edit, api } = setup();
    const { labels, pass } = show(store);
    edit(2, { title: 'a' });
    edit(1, { title: 'b' });
    edit(1, { title: 'c' });
    store.reload();
    api.update.fail(REFUSED);
    pass();
    expect(labels('group')).toEqual(['Row 2', 'Row 1', 'List']);
    expect(labels('option')).toEqual([
      'update, failed',
      'update, running',
      'update, waiting',
      'reload, running',
    ]);
  });

  it('keeps a created row in one lane when its id arrives', () => {
    const { store, api, edit, lastId } = setup();
    const { labels, pass } = show(store);
    store.create({ title: 'new' });
    store.refresh({ id: lastId() });
    store.cancel(lastId(), 'refresh');
    api.create.answer(todo(9));
    edit(9, { done: true });
    pass();
    expect(labels('group')).toEqual(['Row 9']);
    expect(labels('option')).toHaveLength(3);
  });

  it('splits a bar by the time spent in each phase', () => {
    const store = source();
    const { all, pass, select, host, detail } = show(store);
    store.tell(1, { type: 'dispatched' });
    vi.advanceTimersByTime(100);
    store.tell(1, { type: 'started', attempt: 1 });
    vi.advanceTimersByTime(200);
    store.tell(1, { type: 'retrying', error: new Error('Busy') });
    vi.advanceTimersByTime(400);
    store.tell(1, { type: 'started', attempt: 2 });
    vi.advanceTimersByTime(300);
    store.tell(1, SUCCEEDED);
    pass();
    const parts = all('.bar i:not(.mark)');
    expect(parts.map((part) => `${part.className} ${part.style.width}`)).toEqual([
      'waiting 10%',
      'running 20%',
      'retrying 40%',
      'running 30%',
    ]);
    select(0);
    expect(host.textContent).toContain(
      'waiting 100 ms · running 500 ms · retrying 400 ms · 2 tries',
    );
    expect(detail('Last error')).toContain('Busy');
  });

  it('does not let an idle hour squeeze the bars', () => {
    const store = source();
    const { all, pass } = show(store);
    for (const dispatch of [1, 2]) {
      store.tell(dispatch, { type: 'dispatched' });
      vi.advanceTimersByTime(1000);
      store.tell(dispatch, SUCCEEDED);
      pass(3_600_000);
    }
    expect(all('.bar').map(({ style }) => parseInt(style.width))).toEqual([45, 45]);
  });

  it('draws a request that was already under way', () => {
    const { store, edit, api } = setup();
    edit(1, { title: 'a' });
    const { labels, pass, select, host } = show(store);
    pass();
    api.update.answer(undefined);
    pass();
    select(0);
    expect(labels('option')).toEqual(['update, succeeded']);
    expect(host.textContent).toContain('Began before');
  });

  it('shows no earlier row after a reset', () => {
    const { store, edit } = setup();
    const { labels, pass } = show(store);
    edit(1, { title: 'a' });
    store.reset();
    pass();
    expect(labels('group')).toEqual([]);
  });

  it('clears what has settled, and keeps what is open', () => {
    const { store, edit, api } = setup();
    const { labels, pass, all } = show(store);
    edit(1, { title: 'a' });
    edit(2, { title: 'b' });
    api.update.answer(undefined);
    all('button')[0].click();
    pass();
    expect(labels('group')).toEqual(['Row 2']);
  });
});

describe('details', () => {
  it("shows the input and error, and the row's confirmed value beside the pending ones", () => {
    const { store, edit, api } = setup();
    const { pass, select, detail } = show(store);
    edit(1, { title: 'refused' });
    edit(1, { title: 'next' });
    api.update.fail(REFUSED);
    pass();
    select(0);
    expect(detail('Input')).toContain('title: "refused"');
    expect(detail('Error')).toContain('status: 422');
    expect(detail('Confirmed')).toContain('title: "t1"');
    expect(detail('Pending')).toMatch(/^update, running: .*"next"/s);
    expect(detail('On screen')).toContain('title: "next"');
  });

  it('has one tab stop, and moves the selection with the arrow keys', () => {
    const { store, edit } = setup();
    const { pass, all, detail } = show(store);
    for (const id of [1, 2, 3]) edit(id, { done: true });
    pass();
    expect(all('[tabindex="0"]')).toHaveLength(1);
    all('[tabindex="0"]')[0].focus();
    const seen = ['ArrowUp', 'Home', 'ArrowLeft', 'End', 'Escape'].map((key) => {
      document.activeElement?.dispatchEvent(new KeyboardEvent('keydown', { key }));
      pass();
      return detail('Input')?.match(/id: (\d)/)?.[1];
    });
    expect(seen).toEqual(['2', '1', '1', '3', undefined]);
  });

  it('shows markup as text', () => {
    const store = source();
    const { pass, select, detail, all, labels } = show(store);
    const markup = '<img src=x>';
    store.tell(1, { type: 'dispatched', id: markup, operation: markup, input: markup });
    pass();
    select(0);
    expect(detail('Input')).toBe(`"${markup}"`);
    expect(labels('group')).toEqual([`Row ${markup}`]);
    expect(all('img')).toEqual([]);
  });

  const cycle: Record<string, unknown> = {};
  cycle['self'] = cycle;
  const trap = {
    get field() {
      throw new Error('No');
    },
  };
  const wide = Array.from({ length: 6 }).reduce((inner) => Array(1000).fill(inner), 'leaf');

  it.each([
    ['a cycle', cycle, 'self: [circular]'],
    ['a file', { file: new File(['abc'], 'a.png') }, 'File "a.png" (3 bytes)'],
    ['a getter that throws', trap, 'field: [unreadable]'],
    ['a map with a bigint', new Map([['size', 1n]]), '1n'],
    ['an invalid date', new Date(NaN), 'Invalid Date'],
    ['a long text', 'x'.repeat(1e6), 'x…'],
    ['a huge tree', wide, '…'],
  ])('prints %s briefly', (_, input, expected) => {
    const store = source();
    const { pass, select, detail } = show(store);
    store.tell(1, { type: 'dispatched', input });
    pass();
    select(0);
    expect(detail('Input')).toContain(expected);
    expect(detail('Input')?.length).toBeLessThan(10_000);
  });
});

describe('cost', () => {
  it('draws the last 100 dispatches of a bulk of 10,000, and the selected one', () => {
    const rows = Array.from({ length: 10_000 }, (_, id) => todo(id));
    const { store, edit } = setup({ rows, update: { request: () => of(undefined) } });
    const { labels, pass, select, detail } = show(store);
    edit(0, { title: 'kept' });
    pass();
    select(0);
    store.update.many(rows.slice(1).map(({ id }) => ({ id, changes: { done: true } })));
    vi.runAllTimers();
    pass();
    expect(store.pendingCount()).toBe(0);
    expect(labels('option')).toEqual(Array(100).fill('update, succeeded'));
    expect(labels('group').at(-1)).toBe('Row 9999');
    expect(detail('Input')).toContain('kept');
  }, 60_000);

  it('holds no more memory after 2,000 jobs than after 200', async () => {
    const { store, events } = setup({ like: { request: () => of(undefined) } });
    const { pass } = show(store);
    const payloads: WeakRef<object>[] = [];
    class Payload {}
    const heldAfter = async (jobs: number) => {
      while (payloads.length < jobs) {
        const payload = new Payload();
        payloads.push(new WeakRef(payload));
        store.like({ id: 1, payload });
      }
      pass();
      events.length = 0;
      // A WeakRef keeps its target until the task that made it is over.
      await vi.advanceTimersByTimeAsync(0);
      (gc as () => void)();
      return payloads.filter((payload) => payload.deref()).length;
    };
    expect([await heldAfter(200), await heldAfter(2000)]).toEqual([100, 100]);
  }, 60_000);

  it('bounds a bar that is retried without end', () => {
    const store = source();
    const { all, pass } = show(store);
    for (let attempt = 1; attempt < 500; attempt++) {
      store.tell(1, { type: 'started', attempt });
      store.tell(1, { type: 'retrying' });
    }
    pass();
    expect(all('.bar i')).toHaveLength(21);
  });

  it('runs no timer while nothing happens, even with work paused', () => {
    const { store, edit, api } = setup();
    const { pass } = show(store);
    edit(1, { done: true });
    api.update.answer(undefined);
    pass(1000);
    expect(vi.getTimerCount()).toBe(0);
    store.pause();
    edit(2, { done: true });
    pass(11_000);
    expect(vi.getTimerCount()).toBe(0);
  });

  it('leaves the app stable while a bar grows', async () => {
    const store = source();
    const { fixture, pass, all } = show(store);
    const add = vi.spyOn(TestBed.inject(PendingTasks), 'add');
    store.tell(1, { type: 'dispatched' });
    pass();
    const before = parseFloat(all('.bar')[0].style.width);
    pass();
    expect(parseFloat(all('.bar')[0].style.width)).toBeGreaterThan(before);
    await vi.advanceTimersByTimeAsync(0);
    expect(fixture.isStable()).toBe(true);
    expect(add).not.toHaveBeenCalled();
  });

  it('lets go of a store when given another, and when destroyed', () => {
    const [first, second] = [source(), source()];
    const { fixture, pass, labels } = show(first);
    first.tell(1, { type: 'dispatched' });
    fixture.componentRef.setInput('store', second);
    pass();
    second.tell(2, { type: 'dispatched' });
    pass();
    expect(labels('group')).toEqual(['Row 2']);
    fixture.destroy();
    vi.advanceTimersByTime(20);
    expect([first.events$.observed, second.events$.observed]).toEqual([false, false]);
    expect(vi.getTimerCount()).toBe(0);
  });
});

it('names the fix when the store has no events', () => {
  expect(() => show({})).toThrow('Add withRequestEntities()');
});
