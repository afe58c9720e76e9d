export { type OutboxFeature, provideOutboxStorage, withOutbox } from './with-outbox';
