// A call as its row sees it: pending work, or a failure.
import type { TableRow } from '../rows/row';
import { equal, type Fields, merged } from '../rows/values';
import type { Failed, Pending } from '../rows/work';
import { all } from '../rows/work-tree';
import type { Call } from './call';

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

export function toWork(call: Call, place = call.order): Pending {
  const { order, input } = call;
  const { name, kind, optimistic } = call.operation;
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
    isShown: !!optimistic,
    phase: 'queued',
    overwritten: undefined,
    progress: undefined,
    call,
  };
}

export function toFailure(call: Call, error: unknown): Failed {
  const { input, idempotencyKey } = call;
  const { kind, strategy, onError } = call.operation;
  const replaces = strategy === 'latest' || strategy === 'switch';
  const { order, operation, project, changes = call.first?.projected } = toWork(call);
  return {
    order,
    place: order,
    operation,
    kind,
    project,
    changes,
    isShown: onError === 'keep',
    input,
    error,
    idempotencyKey,
    // A failed update goes field by field instead.
    isReplacedBy: (later) =>
      kind === 'create' || (kind === 'action' && (replaces || areEqualButForId(input, later))),
  };
}
