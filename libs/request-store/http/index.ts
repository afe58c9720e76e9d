export { restApi } from './rest-api';
export type { RestApi, RestApiOptions, RestParams } from './rest-api.types';
