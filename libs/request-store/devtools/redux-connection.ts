import { computed, DestroyRef, effect, inject, NgZone, signal, untracked } from '@angular/core';
import { plainFields, snapshotOf, type WatchedStore } from './store-snapshot';

const PERIOD = 1000;
const MAX_ACTIONS = 30;

/** A button of the monitor comes as a `DISPATCH`. */
interface MonitorMessage {
  readonly type: string;
  readonly payload?: { readonly type?: string; readonly status?: boolean };
}

/** What is used of `window.__REDUX_DEVTOOLS_EXTENSION__`. */
export interface ReduxExtension {
  connect(options: { name: string; maxAge: number; features: Record<string, boolean> }): {
    init(state: object, log?: { isPaused: boolean }): void;
    subscribe(listener: (message: MonitorMessage) => void): unknown;
    send(action: { type: string }, state: object): void;
    unsubscribe(): void;
  };
}

/** Reports a store to the extension until the injection context is destroyed. */
export function connectStore(extension: ReduxExtension, name: string, store: WatchedStore): void {
  const zone = inject(NgZone);
  // A list that opens changes no signal that the snapshot has read, but it does begin with a load.
  const loads = signal(0);
  const snapshot = computed(() => (loads(), snapshotOf(store)));
  // The extension listens for the window's messages, which must not start change detection.
  const connection = zone.runOutsideAngular(() =>
    extension.connect({ name, maxAge: 100, features: { pause: true, export: true } }),
  );
  let reported = untracked(snapshot);
  connection.init(reported());

  const leftOut = new Map<string, number>();
  let sentCount = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function send(type: string, fields: object): void {
    reported = untracked(snapshot);
    connection.send({ ...plainFields(fields), type }, reported());
  }

  function report(type: string, fields: object = {}): void {
    timer ??= zone.runOutsideAngular(() => setTimeout(endPeriod, PERIOD));
    if (sentCount++ < MAX_ACTIONS) send(type, fields);
    else leftOut.set(type, (leftOut.get(type) ?? 0) + 1);
  }

  function endPeriod(): void {
    const [count, counts] = [sentCount - MAX_ACTIONS, Object.fromEntries(leftOut)];
    clearTimeout(timer);
    timer = undefined;
    sentCount = 0;
    leftOut.clear();
    if (count > 0) send(`${count} more`, { counts });
  }

  let isPaused = false;
  connection.subscribe(({ type, payload }) => {
    if (type !== 'DISPATCH') return;
    if (payload?.type === 'COMMIT') {
      // The monitor leaves it to the page to empty the log, and forgets a pause when it does.
      reported = untracked(snapshot);
      connection.init(reported(), { isPaused });
    } else if (payload?.type === 'PAUSE_RECORDING') {
      isPaused = !!payload.status;
      // The extension has dropped what was sent meanwhile.
      if (!isPaused) send('resumed', {});
    }
  });

  const events = store.events$.subscribe((event) => {
    if (event.operation === 'load') loads.update((count) => count + 1);
    const step = event.type === 'settled' ? event.outcome.kind : event.type;
    report(`${event.operation} ${step}`, event);
  });
  effect(() => {
    // Once actions are being left out, the period's last one brings the state up to date.
    if (snapshot() !== reported && !leftOut.size) untracked(() => report('changed'));
  });
  inject(DestroyRef).onDestroy(() => {
    events.unsubscribe();
    endPeriod();
    // The extension's own `disconnect` would end every connection of the page.
    connection.unsubscribe();
  });
}
