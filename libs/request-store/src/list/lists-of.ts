import type { Lists } from './lists';
import type { ListParts } from './membership';

/** The lists of each store that has `withListRequest`. */
export const listsOf = new WeakMap<ListParts, Lists>();
