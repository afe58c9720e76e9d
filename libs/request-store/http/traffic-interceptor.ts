import { HttpContextToken, type HttpInterceptorFn } from '@angular/common/http';
import { EnvironmentInjector, inject, InjectionToken } from '@angular/core';
import { createScheduler, type Scheduler, ɵdescribe, ɵretryAfter } from 'request-store/rx';
import { defer, tap } from 'rxjs';
import { requestMatcher } from './request-matcher';
import { scheduleRequest } from './schedule-request';
import { SharedReads } from './shared-reads';
import { checkTrafficRules, limitsOf, type TrafficRule } from './traffic-rule';

declare const ngDevMode: unknown;

/** A request's priority in its rule's queue. Higher goes first; the default is 0. */
export const TRAFFIC_PRIORITY = /* @__PURE__ */ new HttpContextToken<number>(() => 0);

/** When true, a request is sent at once, takes no slot and is not shared. */
export const TRAFFIC_BYPASS = /* @__PURE__ */ new HttpContextToken<boolean>(() => false);

/** So that one wrong Retry-After cannot stop an app for good. */
const LONGEST_HOLD = 60_000;

const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];

/** One for the app, so that a write through any traffic interceptor is known to them all. */
const SHARED_READS = /* @__PURE__ */ new InjectionToken('SharedReads', {
  providedIn: 'root',
  factory: () => new SharedReads(),
});

/**
 * Limits the requests of `HttpClient`, each by the first rule that matches it.
 *
 * @example
 * provideHttpClient(withInterceptors([trafficInterceptor([{ match: '/api', concurrency: 3 }])]));
 */
export function trafficInterceptor(rules: readonly TrafficRule[]): HttpInterceptorFn {
  if (typeof ngDevMode === 'undefined' || ngDevMode) checkTrafficRules(rules);
  const routes = rules.map((rule) => ({
    matches: requestMatcher(rule.match),
    isShared: rule.share,
    injectScheduler: rule.scheduler ?? schedulerPerInjector(rule),
  }));

  return (request, next) => {
    const { method, context, urlWithParams: url } = request;
    const reads = inject(SHARED_READS);
    const route = routes.find(({ matches }) => matches(request));
    let events$ = route ? defer(() => next(request)) : next(request);

    if (route) {
      const scheduler = route.injectScheduler();
      if (typeof ngDevMode === 'undefined' || ngDevMode) {
        checkScheduler(scheduler, routes.indexOf(route));
      }
      events$ = events$.pipe(tap({ error: (error: unknown) => holdAsAsked(scheduler, error) }));
      if (!context.get(TRAFFIC_BYPASS)) {
        const priority = context.get(TRAFFIC_PRIORITY);
        events$ = scheduleRequest(events$, scheduler, { url, priority });
        if (route.isShared && method === 'GET' && request.body === null)
          events$ = reads.join(scheduler, request, events$);
      }
    }
    return SAFE_METHODS.includes(method) ? events$ : reads.closeAfter(events$);
  };
}

/** A server renders many apps from one config, and their users must not wait for each other. */
function schedulerPerInjector(rule: TrafficRule): () => Scheduler {
  const limits = limitsOf(rule);
  const schedulers = new WeakMap<EnvironmentInjector, Scheduler>();
  return () => {
    const injector = inject(EnvironmentInjector);
    const scheduler = schedulers.get(injector) ?? createScheduler(limits);
    schedulers.set(injector, scheduler);
    return scheduler;
  };
}

function checkScheduler(scheduler: Scheduler, index: number): void {
  if (typeof scheduler?.run === 'function') return;
  throw new TypeError(
    `trafficInterceptor, rule ${index + 1}: "scheduler" must return the result of createScheduler(), but returned ${ɵdescribe(scheduler)}. (request-store)`,
  );
}

function holdAsAsked(scheduler: Scheduler, error: unknown): void {
  const wait = ɵretryAfter(error);
  if (wait) scheduler.holdFor(Math.min(wait, LONGEST_HOLD));
}
