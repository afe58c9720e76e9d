import { hasUnsentEdits } from 'request-store/forms';

interface Store {
  entity(id: never): object | undefined;
  pendingCount(): number;
  failures(): readonly unknown[];
}

/** Whether the store holds changes that a reload or a change of user would drop. */
export function hasUnsavedWork(store: Store): boolean {
  return hasUnsentEdits(store) || store.pendingCount() > 0 || store.failures().length > 0;
}
