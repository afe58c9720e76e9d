import type { HttpInterceptorFn } from '@angular/common/http';
import { inject } from '@angular/core';
import { userHeader } from '../../../contract/board';
import { Session } from './session';

/** Names whoever is signed in as the request leaves, so a write must not outlast its user. */
export const userInterceptor: HttpInterceptorFn = (request, next) =>
  next(
    request.url.startsWith('/api/board/')
      ? request.clone({ setHeaders: { [userHeader]: inject(Session).user() } })
      : request,
  );
