import { inject } from '@angular/core';
import { signalStore, withHooks, withProps } from '@ngrx/signals';
import {
  injectLeaveWarning,
  withEntityRequests,
  withListRequest,
  withRequestEntities,
  withRequestReset,
} from 'request-store';
import { restApi } from 'request-store/http';
import type { Column } from '../../../contract/board';
import { idempotencyHeader } from '../../../contract/product';
import { Connection } from '../network/connection';
import { hasUnsavedWork } from '../unsaved-work';
import { Session } from './session';

const timeout = 6000;

export const ColumnStore = signalStore(
  { providedIn: 'root' },
  withProps(() => ({ _api: restApi<Column>('/api/board/columns', { idempotencyHeader }) })),
  withRequestEntities<Column>({ pauseWhen: () => inject(Connection).isOffline }),
  withListRequest(({ _api }) => ({ request: _api.list, retry: 2, timeout })),
  withEntityRequests(({ _api }, define) => ({
    // A refused column stays, with its cards. They follow once it is saved.
    create: define.create({ request: _api.create, onError: 'keep', idempotent: true, timeout }),
    update: define.update({ request: _api.update, timeout }),
    refresh: define.read({ request: _api.read, retry: 2, timeout }),
  })),
  withRequestReset(() => inject(Session).user),
  withHooks({ onInit: (store) => injectLeaveWarning(() => hasUnsavedWork(store)) }),
);
