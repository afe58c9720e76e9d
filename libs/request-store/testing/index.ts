export {
  type Faults,
  type FaultyBackend,
  faultyBackend,
  type FaultyBackendOptions,
} from './faulty-backend';
export { type ManualCall, type ManualRequest, manualRequest } from './manual-request';
