export { type Faults, type FaultyBackend, faultyBackend } from './faulty-backend';
export { type ManualCall, type ManualRequest, manualRequest } from './manual-request';
export { type MemoryStorage, memoryStorage } from './memory-storage';
