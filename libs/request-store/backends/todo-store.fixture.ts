import { signalStore, withProps } from '@ngrx/signals';
import { withEntityRequests, withListRequest, withRequestEntities } from 'request-store';
import { type Dialect, restApi } from 'request-store/http';

export interface Todo {
  id: number | string;
  title: string;
  done: boolean;
}

/** The store that a user would write. Only the URL and the dialect differ between servers. */
export const todoStore = (url: string, dialect: Dialect) =>
  signalStore(
    { providedIn: 'root' },
    withRequestEntities<Todo>(),
    withProps(() => ({ api: restApi<Todo>(url, { dialect, pageSize: 3 }) })),
    withListRequest(({ api }) => ({ request: api.list })),
    withEntityRequests(({ api }, define) => ({
      create: define.create({ request: api.create }),
      update: define.update({ request: api.update }),
      delete: define.delete({ request: api.delete }),
    })),
  );
