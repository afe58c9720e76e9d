import { HttpClient, type HttpHandler } from '@angular/common/http';
import { DestroyRef, EnvironmentInjector } from '@angular/core';

// Angular marks an injector as destroyed before it runs any onDestroy hook, and then refuses to run
// interceptors in it. It has no public way to keep them, and a write must not go out without them.
// So this file, and no other, reads private fields. Should they change, such a write fails loudly.

interface Handler extends HttpHandler {
  readonly injector?: unknown;
  readonly backend?: Handler;
  readonly destroyRef?: unknown;
}

interface InjectorFields extends EnvironmentInjector {
  readonly records?: Map<unknown, unknown>;
  readonly parent?: unknown;
}

/** For each injector that is watched, its stand-in once it is destroyed. */
const standIns = /* @__PURE__ */ new WeakMap<object, object | undefined>();

export interface LastingClient {
  readonly isDestroyed: () => boolean;
  /** The client itself or, once its injector is destroyed, one with the same interceptors. */
  readonly get: () => HttpClient;
}

/** Lets writes go out while and after the injector of `http` is destroyed. */
export function lastingClient(http: HttpClient): LastingClient {
  const { handler } = http as unknown as { handler?: Handler };
  const injector = handler?.injector;
  watch(injector);
  const isDestroyed = (): boolean => injector instanceof EnvironmentInjector && injector.destroyed;
  return {
    isDestroyed,
    get: () => (handler && isDestroyed() ? new HttpClient(revive(handler)) : http),
  };
}

function watch(injector: unknown): void {
  if (!(injector instanceof EnvironmentInjector) || injector.destroyed || standIns.has(injector))
    return;
  standIns.set(injector, undefined);
  // After its hooks, an injector forgets its services.
  injector.get(DestroyRef).onDestroy(() => void usable(injector));
  watch((injector as InjectorFields).parent);
}

function usable(injector: unknown): unknown {
  if (!(injector instanceof EnvironmentInjector) || !injector.destroyed) return injector;
  const { records, parent } = injector as InjectorFields;
  const standIn: object =
    standIns.get(injector) ??
    Object.create(injector, {
      _destroyed: { value: false },
      records: { value: new Map(records) },
      parent: { get: () => usable(parent) },
    });
  standIns.set(injector, standIn);
  return standIn;
}

function revive(handler: Handler): Handler {
  const { injector, backend, destroyRef } = handler;
  // The fetch backend would drop the answer's body.
  if (destroyRef) return Object.create(handler, { destroyRef: { value: { destroyed: false } } });
  if (!injector || !backend) return handler;
  return Object.create(handler, {
    injector: { value: usable(injector) },
    backend: { value: revive(backend) },
    chain: { value: null, writable: true },
  });
}
