import type { HttpRequest } from '@angular/common/http';
import {
  createScheduler,
  type Scheduler,
  type SchedulerOptions,
  ɵcheckOptions,
  ɵdescribe,
} from 'request-store/rx';
import { isMatch } from './request-matcher';

export interface TrafficRule extends SchedulerOptions {
  /** A path prefix of whole segments, a pattern for the URL with its parameters, or a predicate. */
  readonly match: string | RegExp | ((request: HttpRequest<unknown>) => boolean);
  /** Lets equal GETs that overlap in time share one request. */
  readonly share?: boolean;
  /** Gives the app's own scheduler, in place of the limits. Runs in an injection context for each request. */
  readonly scheduler?: () => Scheduler;
}

/** A rule's options for its scheduler. */
export function limitsOf(rule: TrafficRule): SchedulerOptions {
  const limits = Object.entries(rule).filter(
    ([name, value]) => value !== undefined && !['match', 'share', 'scheduler'].includes(name),
  );
  return Object.fromEntries(limits);
}

/** Throws, with the rule's number and the fix, if a rule cannot be used. */
export function checkTrafficRules(rules: readonly TrafficRule[]): void {
  if (!Array.isArray(rules)) {
    throw new TypeError(
      `trafficInterceptor: the rules must be an array, such as [{ match: '/api', concurrency: 3 }], but got ${ɵdescribe(rules)}. (request-store)`,
    );
  }
  rules.forEach((rule: TrafficRule, index) => {
    const owner = `trafficInterceptor, rule ${index + 1}`;
    ɵcheckOptions(
      owner,
      rule,
      (is) => ({
        match: [
          isMatch,
          `a prefix such as '/api' or 'https://example.com/api' with no ? or #, a RegExp or a function`,
        ],
        share: is.boolean,
        scheduler: [is.function[0], 'a function that returns a scheduler'],
        ...is.scheduler(owner),
      }),
      ['match'],
    );
    const [limit] = Object.keys(limitsOf(rule));
    if (rule.scheduler && limit) {
      throw new TypeError(
        `${owner}: "${limit}" has no effect beside "scheduler". Pass it to createScheduler instead. (request-store)`,
      );
    }
    // Limits that contradict each other fail now, not at the first request.
    createScheduler(limitsOf(rule));
  });
}
