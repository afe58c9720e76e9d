// What a row's pending and failed writes mean for one of its fields.
import type { ɵRowWrite as RowWrite, ɵRowWrites as RowWrites } from 'request-store';
import { ConflictError, fieldErrors } from 'request-store/http';
import { isSame, leavesOf, overlap, type Path, valueAt } from './paths';

/** One of the server's messages, and the path of the value that it is about. */
export interface Message {
  readonly path: Path;
  readonly text: string;
}

/** What a write replaces as a whole: its fields, or if it is deep, their leaves. */
export function partsOf({ changes = {}, isDeep }: RowWrite): Path[] {
  return isDeep ? leavesOf(changes) : Object.keys(changes).map((key) => [key]);
}

function conflictAt({ error }: RowWrite, part: Path): ConflictError['fields'][string] | undefined {
  const name = part.join('.');
  return error instanceof ConflictError && Object.hasOwn(error.fields, name)
    ? error.fields[name]
    : undefined;
}

/** What the user saw at one part of a write. After a conflict, the write's own base is theirs. */
export function startOf(write: RowWrite, part: Path): unknown {
  const conflict = conflictAt(write, part);
  return conflict ? conflict.base : valueAt(write.base, part);
}

export function sets(write: RowWrite, path: Path): boolean {
  return partsOf(write).some((part) => {
    if (!overlap(part, path)) return false;
    if (part.length >= path.length) return true;
    // A shallow write carries the whole object, with the fields that it leaves as they are.
    const before = valueAt(startOf(write, part), path.slice(part.length));
    return !isSame(valueAt(write.changes, path), before);
  });
}

export function isInConflict(write: RowWrite, path: Path): boolean {
  return partsOf(write).some((part) => overlap(part, path) && conflictAt(write, part));
}

/** The messages that name the field or a part of it. ASP.NET Core capitalises the names. */
export function messagesOf({ kind, error, input, changes }: RowWrite, field: Path): Message[] {
  const prefix = `${field.join('.')}.`.toLowerCase();
  return Object.entries(fieldErrors(error)).flatMap(([name, texts]) => {
    if (!`${name}.`.toLowerCase().startsWith(prefix)) return [];
    const path = [...field];
    for (const step of name.slice(prefix.length).split('.').filter(Boolean)) {
      const keys = Object.keys(valueAt(changes, path) ?? {});
      path.push(keys.find((key) => key.toLowerCase() === step.toLowerCase()) ?? step);
    }
    // An edit of a failed draft goes into the failure, which keeps its error.
    if (kind === 'create' && !isSame(valueAt(input, path), valueAt(changes, path))) return [];
    return texts.map((text) => ({ path, text }));
  });
}

/** Whether a failed write set the field, or was refused because of it. */
export function concerns(failed: RowWrite, path: Path): boolean {
  return (failed.kind !== 'create' && sets(failed, path)) || messagesOf(failed, path).length > 0;
}

/** A write that the server turned down for its content, so that only another edit can help. */
export function isRefused({ error }: RowWrite): boolean {
  return [400, 409, 422].includes(valueAt(error, ['status']) as number);
}

export function pendingOn(row: RowWrites | undefined, path: Path): RowWrite | undefined {
  return row?.pending.filter((write) => sets(write, path)).at(-1);
}

/** The field's last failure, unless a newer value is on its way. */
export function failureOn(row: RowWrites | undefined, path: Path): RowWrite | undefined {
  const failed = row?.failed.filter((write) => concerns(write, path)).at(-1);
  return failed && failed.order > (pendingOn(row, path)?.order ?? 0) ? failed : undefined;
}

/** Whether the store holds a value of the user's for the field, on its way or as a failure. */
export function isOnRecord({ pending, failed }: RowWrites, path: Path): boolean {
  return [...pending, ...failed].some((write) =>
    partsOf(write).some((part) => overlap(part, path)),
  );
}

/** The failed create of a row that the server does not have, unless it is on its way again. */
export function failedDraftOf(row: RowWrites | undefined): RowWrite | undefined {
  if (!row || row.confirmed || row.pending.length) return undefined;
  return row.failed.filter(({ kind }) => kind === 'create').at(-1);
}
