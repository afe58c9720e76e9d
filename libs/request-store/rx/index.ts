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
export { checkOptions as ɵcheckOptions } from './check-options';
export { describe as ɵdescribe } from './describe';
export { firstAnswer as ɵfirstAnswer } from './first-answer';
export { lanes as ɵlanes } from './lanes';
export { isLostAnswer as ɵisLostAnswer } from './lost-answer';
export { retryAfter as ɵretryAfter } from './retry-after';
export { retrying as ɵretrying } from './retry-with-backoff';
export { createSlots as ɵcreateSlots } from './slots';
export { ConflictError as ɵConflictError } from './conflict-error';
