import '@angular/compiler';
import {
  type DestroyableInjector,
  DOCUMENT,
  Injector,
  NgZone,
  PendingTasks,
  PLATFORM_ID,
  ɵChangeDetectionScheduler as ChangeDetectionScheduler,
  ɵINJECTOR_SCOPE as INJECTOR_SCOPE,
  ɵNoopNgZone as NoopNgZone,
} from '@angular/core';

export interface Host {
  readonly injector: DestroyableInjector;
  /** What holds Angular's stability. */
  readonly tasks: ReadonlySet<object>;
}

/** An injector for a store under test, which costs far less than a TestBed. */
export function createHost(defaultView: object | null = null): Host {
  const tasks = new Set<object>();
  const add = (): (() => void) => {
    const end = (): void => void tasks.delete(end);
    tasks.add(end);
    return end;
  };
  const injector = Injector.create({
    providers: [
      { provide: INJECTOR_SCOPE, useValue: 'root' },
      { provide: NgZone, useValue: new NoopNgZone() },
      { provide: PendingTasks, useValue: { add } },
      { provide: ChangeDetectionScheduler, useValue: { notify: () => undefined } },
      { provide: PLATFORM_ID, useValue: 'browser' },
      { provide: DOCUMENT, useValue: { defaultView } },
    ],
  });
  return { injector, tasks };
}
