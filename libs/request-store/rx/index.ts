export { createBatcher } from './create-batcher';
export { createGate, type Gate } from './create-gate';
export { poll, type PollOptions } from './poll';
export { statedSearch } from './stated-search';
export { statedStream, type StreamState } from './stated-stream';
export { type KeyedState, statedStreamByKey } from './stated-stream-by-key';
export { createScheduler } from './create-scheduler';
export {
  QueueError,
  type Scheduler,
  type SchedulerOptions,
  type SchedulerState,
} from './scheduler';
export { type RetryOptions, retryWithBackoff } from './retry-with-backoff';
export type { Strategy } from './strategy';

// Shared with the other entry points. The ɵ marks them as no part of the public API.
export { copy as ɵcopy, equal as ɵequal, sameFields as ɵsameFields } from './by-value';
export {
  checkOptions as ɵcheckOptions,
  describe as ɵdescribe,
  type Rule as ɵRule,
  rules as ɵrules,
} from './check-options';
export { checkRequested as ɵcheckRequested, firstAnswer as ɵfirstAnswer } from './first-answer';
export type { LaneCall as ɵLaneCall, LaneReport as ɵLaneReport } from './lane';
export { lanes as ɵlanes } from './lanes';
export { isLostAnswer as ɵisLostAnswer } from './lost-answer';
export { checkPoll as ɵcheckPoll } from './poll';
export { idle as ɵidle } from './stated-stream';
export { schedulerRules as ɵschedulerRules } from './scheduler';
export { retryAfter as ɵretryAfter } from './retry-after';
export { retrying as ɵretrying, retryRule as ɵretryRule } from './retry-with-backoff';
