export { RequestTimeline } from './request-timeline';
export { withReduxDevtools } from './with-redux-devtools';
