// What a sample may use without importing it, unless it is a complete file.
import type { HttpClient } from '@angular/common/http';
import { signalStore, type } from '@ngrx/signals';
import { event } from '@ngrx/signals/events';
import { withEntityRequests, withListRequest, withRequestEntities } from 'request-store';
import type { Observable } from 'rxjs';

export {
  HttpClient,
  HttpContext,
  provideHttpClient,
  withFetch,
  withInterceptors,
} from '@angular/common/http';
export { Component, computed, inject, Injectable, input, signal } from '@angular/core';
export { toObservable, toSignal } from '@angular/core/rxjs-interop';
export { provideClientHydration } from '@angular/platform-browser';
export { patchState, signalStore, withHooks, withMethods, withProps } from '@ngrx/signals';
export {
  injectList,
  injectOffline,
  injectPoll,
  injectView,
  withEntityRequests,
  withListRequest,
  withRequestEntities,
} from 'request-store';
export { RequestTimeline, withReduxDevtools } from 'request-store/devtools';
export { withOutbox } from 'request-store/offline';
export type { Row } from 'request-store';
export {
  ConflictError,
  mergeConflicts,
  restApi,
  trackProgress,
  TRAFFIC_BYPASS,
  TRAFFIC_PRIORITY,
  trafficInterceptor,
} from 'request-store/http';
export {
  createBatcher,
  createGate,
  createScheduler,
  poll,
  retryWithBackoff,
  statedSearch,
  statedStream,
  statedStreamByKey,
} from 'request-store/rx';
export { groupBy, mergeMap, switchMap, tap } from 'rxjs';

export interface Todo {
  id: number;
  title: string;
  done?: boolean;
  archived?: boolean;
  reviews?: string[];
  views?: number;
}
export interface TodoQuery {
  search: string;
}
export interface Job {
  isDone: boolean;
}
interface Edit {
  id: number;
  changes: Partial<Todo>;
}

export declare class TodoApi {
  list(query: TodoQuery, page?: number, cursor?: string | number): Observable<Todo[]>;
  get(id: number): Observable<Todo>;
  getMany(ids: number[]): Observable<Todo[]>;
  create(draft: Omit<Todo, 'id'>): Observable<Todo>;
  patch(id: number, changes: Partial<Todo>): Observable<Todo>;
  save(edit: Edit): Observable<Todo>;
  delete(id: number): Observable<void>;
  deleteAll(chunk: readonly { id: number }[]): Observable<{ id: number }[]>;
  archive(id: number): Observable<Todo>;
  reviews(id: number): Observable<string[]>;
  statsOf(ids: number[]): Observable<{ id: number; views: number }[]>;
  isFree(name: string): Observable<boolean>;
}

export declare const api: TodoApi;
export declare const http: HttpClient;
export declare const auth: { refresh(): Observable<string> };
export declare const saveToken: (token: string) => void;
export declare const url: string;
export declare const ids: number[];
export declare const edits$: Observable<Edit>;
export declare const name$: Observable<string>;
export const edited = event('[Todo] Edited', type<Edit>());

export const TodoStore = signalStore(
  withRequestEntities<Todo>(),
  withListRequest(() => ({ request: (query: TodoQuery) => api.list(query) })),
  withEntityRequests((_, define) => ({
    create: define.create({ request: (draft) => api.create(draft) }),
    update: define.update({ request: (edit) => api.save(edit) }),
    delete: define.delete({ request: ({ id }) => api.delete(id) }),
    refresh: define.read({ request: ({ id }) => api.get(id) }),
  })),
);
export declare const store: InstanceType<typeof TodoStore>;
