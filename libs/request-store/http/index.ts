export { fieldErrors } from './field-errors';
export { restApi } from './rest-api';
export type { RestApi, RestParams } from './rest-api.types';
export { trackProgress } from './track-progress';
export { TRAFFIC_BYPASS, TRAFFIC_PRIORITY, trafficInterceptor } from './traffic-interceptor';
export type { TrafficRule } from './traffic-rule';
