import type { CallOptions } from '../calls/call';

/**
 * What a form's update was made on, by its input. A form calls the store's own method, which an
 * app may have wrapped, and that method takes nothing but the input.
 */
export const editBases = /* @__PURE__ */ new WeakMap<object, CallOptions>();
