export { RequestTimeline } from './request-timeline';
