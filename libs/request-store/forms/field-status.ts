// What a row's pending and failed writes mean for one of its fields.
import type { ɵRowWrite as RowWrite, ɵRowWrites as RowWrites } from 'request-store';
import { fieldErrors } from 'request-store/http';
import { isSame, type Path, valueAt } from './paths';

export function sets({ changes, isDeep }: RowWrite, path: Path, row: RowWrites): boolean {
  if (!changes || !Object.hasOwn(changes, path[0])) return false;
  if (path.length === 1) return true;
  // A shallow write carries the whole object, with the fields that it leaves as they are.
  if (!isDeep) return !isSame(valueAt(changes, path), valueAt(row.confirmed, path));
  const isRemoved = path.some((_, depth) => valueAt(changes, path.slice(0, depth)) === null);
  return isRemoved || valueAt(changes, path) !== undefined;
}

/** The messages that name the field or a part of it. ASP.NET Core capitalises the names. */
export function messagesOf({ kind, error, input, changes }: RowWrite, path: Path): string[] {
  // An edit of a failed draft goes into the failure, which keeps its error.
  if (kind === 'create' && !isSame(valueAt(input, path), valueAt(changes, path))) return [];
  const prefix = `${path.join('.')}.`.toLowerCase();
  return Object.entries(fieldErrors(error)).flatMap(([name, messages]) =>
    `${name}.`.toLowerCase().startsWith(prefix) ? messages : [],
  );
}

/** Whether a failed write set the field, or was refused because of it. */
export function concerns(failed: RowWrite, path: Path, row: RowWrites): boolean {
  const isSet = failed.kind !== 'create' && sets(failed, path, row);
  return isSet || messagesOf(failed, path).length > 0;
}

/** An update that the server turned down for its content, so that only another edit can help. */
export function isRefused({ kind, error }: RowWrite): boolean {
  return kind === 'update' && [400, 409, 422].includes(valueAt(error, ['status']) as number);
}

export function pendingOn(row: RowWrites | undefined, path: Path): RowWrite | undefined {
  return row?.pending.filter((write) => sets(write, path, row)).at(-1);
}

/** The field's last failure, unless a newer value is on its way. */
export function failureOn(row: RowWrites | undefined, path: Path): RowWrite | undefined {
  const failed = row?.failed.filter((write) => concerns(write, path, row)).at(-1);
  return failed && failed.order > (pendingOn(row, path)?.order ?? 0) ? failed : undefined;
}
