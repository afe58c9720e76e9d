export type { Bulk, BulkOptions, BulkProgress, BulkResult, ChunkResult } from './bulk/bulk';
export { injectLeaveWarning } from './inject-leave-warning';
export { injectList, type ListRef } from './inject-list';
export { injectOffline } from './inject-offline';
export { injectPoll, type PollRef } from './inject-poll';
export { injectView, type ViewRef } from './inject-view';
export type { ListContext } from './list/list-options';
export type { Page } from './list/page';
export type { Define, OperationDefinition, RequestContext } from './calls/define';
export type { Failure, FailuresSignal } from './calls/failures';
export type { Following } from './store/follow';
export type { Outcome } from './calls/outcome';
export type { RequestEvent } from './calls/request-event';
export { type ConflictChoices, resolveConflict } from './resolve-conflict';
export type { Row } from './rows/row';
export type { EntityId } from './rows/row-state';
export type { Status } from './rows/status';
export {
  type EntityRequestsFeature,
  type OperationMethod,
  withEntityRequests,
} from './with-entity-requests';
export { type ListRequestFeature, withListRequest } from './with-list-request';
export { type RequestEntitiesFeature, withRequestEntities } from './with-request-entities';
export { type RequestResetFeature, withRequestReset } from './with-request-reset';
export {
  type FieldAccess as ɵFieldAccess,
  fieldAccess as ɵfieldAccess,
} from './store/field-access';
export type { RowHold as ɵRowHold, Saved as ɵSaved } from './store/row-holds';
export type { RowWrite as ɵRowWrite, RowWrites as ɵRowWrites } from './store/row-writes';
export {
  attachOutbox as ɵattachOutbox,
  type OutboxOptions as ɵOutboxOptions,
  type OutboxState as ɵOutboxState,
} from './attach-outbox';
export type { OutboxStorage as ɵOutboxStorage } from './outbox/storage';
