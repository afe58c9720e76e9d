import {
  type ApplicationRef,
  createEnvironmentInjector,
  type EnvironmentInjector,
  type Type,
} from '@angular/core';

export type Id = number | string;

export interface Todo {
  readonly id: Id;
  readonly title: string;
  readonly done: boolean;
  /** Only the server raises it, so it shows that an answer was applied. */
  readonly revision: number;
}

export interface Edit {
  readonly id: Id;
  readonly changes: { readonly title: string };
}

export interface Api {
  list(): Promise<Todo[]>;
  save(edit: Edit): Promise<Todo>;
}

/** What a row component would hold. `entity` and `isPending` read signals. */
export interface RowView {
  entity(): Todo | undefined;
  isPending(): boolean;
  edit(changes: Edit['changes']): void;
  close?(): void;
}

export interface Subject {
  /** Whether an edit shows before its answer. */
  readonly isOptimistic: boolean;
  load(): Promise<unknown>;
  count(): number;
  entities(): readonly Todo[];
  open(id: Id, index: number): RowView;
  destroy(): void;
}

export type CreateSubject = (api: Api, app: ApplicationRef) => Subject;

/** Provides a store as a component would. */
export function provide<T>(Store: Type<T>, app: ApplicationRef): [T, EnvironmentInjector] {
  const injector = createEnvironmentInjector([Store], app.injector);
  return [injector.get(Store), injector];
}
