// A call as its row sees it: pending work, or a failure.
import { isNamed, isRefusal } from '../answers/read-error';
import { ANY } from '../rows/marks';
import { joinPatches, pathsOf, withPath } from '../rows/patches';
import { isDraft } from '../rows/row-state';
import { workOf } from '../rows/transitions';
import type { TableRow } from '../rows/row';
import { equal, type Fields, merged } from '../rows/values';
import { type Base, type Failed, layOver, type Pending } from '../rows/work';
import { all } from '../rows/work-tree';
import type { Call } from './call';
import { partsOfCall } from './pieces';

export function callOf(work: Pending): Call {
  return work.call as Call;
}

/** The row's calls that have one of `marks`, in order. */
export function callsOn({ state }: TableRow, marks: number): Call[] {
  return all(state.pending, marks).map(callOf);
}

export function areEqualButForId(a: unknown, b: unknown): boolean {
  return equal(merged(a as Fields, { id: 0 }), merged(b as Fields, { id: 0 }));
}

/** The confirmed value with all the work ahead of a call laid over it. */
export function valueUnder({ row: { state }, order }: Call): Fields | undefined {
  return all(state.pending, ANY, workOf(state, order).place).reduce(layOver, state.confirmed);
}

/** The input of two calls that become one: the later, for updates with the changes of both. */
export function joinInputs(earlier: Call, { operation, input }: Call): Fields {
  if (operation.kind !== 'update') return input;
  const [first, second] = [earlier.input['changes'], input['changes']] as Fields[];
  const changes = operation.deep
    ? joinPatches(first, second, valueUnder(earlier) ?? {})
    : merged(first, second);
  return merged(input, { changes });
}

/** The base of two updates that become one: for each field, what the user saw before first setting it. */
export function joinBases({ base, input, operation }: Call, later: Call): Base {
  const seen = base.entity;
  if (!seen || seen === later.base.entity) return base;
  const paths = pathsOf(input['changes'] as Fields, operation.deep);
  const entity = paths.reduce((joined, path) => withPath(joined, seen, path), later.base.entity);
  return { entity, at: base.at };
}

export function toWork(call: Call, place = call.order): Pending {
  const { order, input } = call;
  const { name, kind, optimistic, deep } = call.operation;
  const changes =
    kind === 'create' ? input : kind === 'update' ? (input['changes'] as Fields) : undefined;
  const project =
    typeof optimistic === 'function'
      ? (entity: Fields): Fields | undefined => {
          try {
            return optimistic(input, entity);
          } catch {
            // It is called once more on sending, and a throw there fails this call.
            return undefined;
          }
        }
      : undefined;
  return {
    order,
    place,
    operation: name,
    kind,
    changes,
    project,
    isDeep: !!deep,
    isShown: !!optimistic,
    phase: 'queued',
    overwritten: undefined,
    progress: undefined,
    call,
  };
}

export function toFailure(call: Call, error: unknown): Failed {
  const { input, lostTries, isRepeat, row } = call;
  const isConflict = isNamed(error, 'ConflictError');
  // A server would answer the same key with the same refusal. But an earlier try may have counted.
  const isFinal = (isRefusal(error) && !lostTries && !isRepeat) || isConflict;
  const { kind, strategy, onError } = call.operation;
  const parts = partsOfCall(call);
  const replaces = strategy === 'latest' || strategy === 'switch';
  // Later writes are weighed against an action's changes, also if it never got as far as a try.
  const under = !call.first && kind === 'action' && valueUnder(call);
  const {
    order,
    operation,
    project,
    isDeep,
    changes = under ? project?.(under) : call.first?.projected,
  } = toWork(call);
  return {
    order,
    place: order,
    operation,
    kind,
    project,
    changes,
    isDeep,
    // The error names the values that were read, so a retry overwrites those and no later ones.
    base:
      isConflict && call.isSent
        ? { entity: call.sentOn, at: Math.max(row.state.freshAt, call.first?.at ?? 0) }
        : call.base,
    // An edit or a delete of a failed draft shows wherever that draft does.
    isShown: onError === 'keep' || (kind !== 'create' && isDraft(row.state)),
    parts: parts.length > 1 ? parts : undefined,
    input,
    error,
    idempotencyKey: isFinal ? undefined : call.idempotencyKey,
    // A failed update goes field by field instead.
    isReplacedBy: (later) =>
      kind === 'create' || (kind === 'action' && (replaces || areEqualButForId(input, later))),
  };
}
