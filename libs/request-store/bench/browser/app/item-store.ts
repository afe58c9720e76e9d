import { signalStore } from '@ngrx/signals';
import { withEntityRequests, withRequestEntities } from 'request-store';
import { ROW_COUNT } from './probe';

export interface Item {
  id: number;
  title: string;
  saves: number;
}

/** The server's side. Only it counts `saves`, so an optimistic value cannot pass for an answer. */
export const saved: Item[] = Array.from({ length: ROW_COUNT }, (_, id) => ({
  id,
  title: `Item ${id}`,
  saves: 0,
}));

async function save(id: number, changes: Partial<Item>): Promise<Item> {
  await new Promise((resolve) => setTimeout(resolve, 10));
  saved[id] = { ...saved[id], ...changes, saves: saved[id].saves + 1 };
  return { ...saved[id] };
}

export const ItemStore = signalStore(
  { providedIn: 'root' },
  withRequestEntities<Item>(),
  withEntityRequests((_, define) => ({
    update: define.update({ request: ({ id, changes }) => save(Number(id), changes) }),
  })),
);
