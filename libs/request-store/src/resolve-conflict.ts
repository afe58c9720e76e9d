import { untracked } from '@angular/core';
import { ɵConflictError as ConflictError, ɵdescribe as describe } from 'request-store/rx';
import type { Call } from './calls/call';
import { CANCELLED, IGNORED, type Outcome, SUCCEEDED } from './calls/outcome';
import { WRITE } from './rows/marks';
import { nameOf, pathsOf, unwritten } from './rows/patches';
import { stillWanted } from './rows/remainder';
import type { EntityId } from './rows/row-state';
import { isPlain } from './rows/values';
import type { Failed } from './rows/work';
import { all, revise } from './rows/work-tree';
import { partsOf, type StoreParts } from './store/core';

type Side = 'mine' | 'theirs';

/** One side for every field in conflict, or a side for each name in `ConflictError.fields`. */
export type ConflictChoices = Side | Readonly<Partial<Record<string, Side>>>;

/**
 * Settles a row's conflicts field by field. It saves the fields chosen as `'mine'` and those that
 * were not in conflict, and drops those chosen as `'theirs'`. A field with no choice stays in
 * conflict. The promise never rejects.
 *
 * @example
 * resolveConflict(store, 1, { title: 'mine', quantity: 'theirs' });
 */
export function resolveConflict<Id extends EntityId>(
  store: { readonly retry: (id: Id) => Promise<Outcome> },
  id: NoInfer<Id>,
  choices: ConflictChoices,
): Promise<Outcome> {
  const parts = partsOf(store, 'resolveConflict');
  const outcomes = untracked(() => parts.activity.step(() => resolve(parts, id, choices)));
  return Promise.all(outcomes).then(
    (ended) => ended.find(({ kind }) => kind !== 'succeeded') ?? ended.at(-1) ?? SUCCEEDED,
  );
}

function resolve(
  { table, activity, seams, queue, retries }: StoreParts,
  id: EntityId,
  choices: ConflictChoices,
): (Outcome | Promise<Outcome>)[] {
  const row = table.find(id);
  const conflicts = all(row?.state.failures, WRITE).filter(
    ({ error }) => error instanceof ConflictError,
  );
  // Another tab may have settled it a moment ago.
  const problem = problemWith(choices, conflicts.length ? conflicts.flatMap(namesIn) : undefined);
  if (problem) {
    const error = new TypeError(`resolveConflict() ${problem}. (request-store)`);
    console.error(error);
    return [{ kind: 'failed', error }];
  }
  if (!row || !conflicts.length) return [IGNORED];
  if (activity.isDestroyed) return [CANCELLED];

  seams.dispatching$.next(id);
  const sideOf = (name: string): Side | undefined =>
    typeof choices === 'string'
      ? choices
      : Object.hasOwn(choices, name)
        ? choices[name]
        : undefined;
  const calls: Call[] = [];
  const outcomes: Promise<Outcome>[] = [];
  const staying = new Map<number, Failed | undefined>();
  for (const failure of stillWanted(row.state, row.view, conflicts)) {
    const { send, stay } = divide(failure, sideOf);
    staying.set(failure.order, stay);
    if (send) outcomes.push(new Promise((end) => calls.push(retries.toCall(row, send, end))));
  }
  const failures = revise(row.state.failures, conflicts, ({ order }) => staying.get(order));
  table.commit(row, { ...row.state, failures });
  for (const call of calls) queue.accept(call);
  calls.forEach(queue.feed);
  table.sweep(row);
  return outcomes;
}

function namesIn({ error }: Failed): string[] {
  return Object.keys((error as ConflictError).fields);
}

function problemWith(choices: unknown, known: readonly string[] | undefined): string | undefined {
  const isSide = (side: unknown): boolean => side === 'mine' || side === 'theirs';
  if (isSide(choices)) return undefined;
  if (!isPlain(choices))
    return `needs 'mine', 'theirs' or an object of them by field, but got ${describe(choices)}`;
  for (const [name, side] of Object.entries(choices)) {
    if (side === undefined) continue;
    if (!isSide(side)) return `needs 'mine' or 'theirs' for "${name}", but got ${describe(side)}`;
    if (known && !known.includes(name))
      return `got a choice for "${name}", which is not in conflict. Choose for "${[...new Set(known)].join('", "')}"`;
  }
  return undefined;
}

/** What to send of a failure, and what stays in conflict. */
function divide(
  failure: Failed,
  sideOf: (name: string) => Side | undefined,
): { readonly send?: Failed; readonly stay?: Failed } {
  const { kind, changes = {}, isDeep } = failure;
  const names = namesIn(failure);
  const open = names.filter((name) => !sideOf(name));
  const error = new ConflictError((failure.error as ConflictError).fields).ɵwithout(
    names.filter(sideOf),
  );
  const paths = pathsOf(changes, isDeep);

  // A delete cannot be done in part, and neither can a write that conflicts over a field it lacks.
  if (kind !== 'update' || names.some((name) => !paths.map(nameOf).includes(name))) {
    if (names.some((name) => sideOf(name) === 'theirs')) return {};
    return open.length ? { stay: { ...failure, error } } : { send: failure };
  }
  const only = (keeps: (name: string) => boolean): Failed | undefined => {
    const others = paths.filter((path) => !keeps(nameOf(path)));
    return others.length < paths.length
      ? { ...failure, changes: unwritten(changes, others, isDeep), error }
      : undefined;
  };
  return {
    send: only((name) => !names.includes(name) || sideOf(name) === 'mine'),
    stay: only((name) => open.includes(name)),
  };
}
