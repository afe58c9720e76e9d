export { statedStream, type StreamState } from './stated-stream';
export { type KeyedOptions, type KeyedState, statedStreamByKey } from './stated-stream-by-key';
export type { Strategy } from './strategy';

// Shared with the other entry points. The ɵ marks them as no part of the public API.
export {
  checkOptions as ɵcheckOptions,
  describe as ɵdescribe,
  type Rule as ɵRule,
  rules as ɵrules,
} from './check-options';
export type { LaneCall as ɵLaneCall, LaneReport as ɵLaneReport } from './lane';
export { lanes as ɵlanes } from './lanes';
export { isLostAnswer as ɵisLostAnswer } from './lost-answer';
