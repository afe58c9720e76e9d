import type { Fields, Write } from './schedule';

/** A dispatch: the outcome that the model expects so far, and the one that the store gave. */
export interface Ticket {
  expected?: string;
  actual?: string;
  /** The fields that it set, and how a request with some of them has ended, if not well. */
  names?: readonly string[];
  spoiled?: string;
}

/** A write that the user has asked for, while it is pending and after it has failed. */
export interface Edit {
  readonly operation: Write;
  readonly order: number;
  row: ModelRow;
  /** The row that it was dispatched on. Strategies do not reach across to an adopted second row. */
  readonly queue: ModelRow;
  /** Strategies act among the edits of one group: an operation, or a bulk. */
  readonly group: unknown;
  /** The dispatches of its bulk. */
  readonly bulk?: readonly Ticket[];
  /** The draft, the changes, or an action's arguments. */
  fields: Fields;
  tickets: Ticket[];
  /** For each of the updates that were merged into it, the fields that this one set. */
  parts?: (readonly string[])[];
  /** For one of several that were merged and refused: the dispatches with a field in it. */
  sharers?: readonly Ticket[];
  /** For a failed create: the server may have it, and the user has deleted it. */
  mayDuplicate?: boolean;
  isDeleted?: boolean;
  /** The fields that it sets, fixed when it is sent. */
  sets?: Fields;
  /** The fields that newer writes have set since. Also present if the row went away meanwhile. */
  overtaken?: string[];
  pause?: { until: number };
  key?: string;
  /** Its key was sent before, by an edit that failed. */
  readonly isRepeat?: boolean;
  sentAt?: number;
  /** Whether its row was in doubt at its first try, and what was known of it at the last. */
  wasInDoubt?: boolean;
  sentOn?: Fields;
  tries: number;
  isOnWire?: boolean;
  wasLost?: boolean;
}

export class ModelRow {
  /** What the server is known to hold, and since when. */
  known: Fields | undefined;
  knownAt = 0;
  /** Saved fields that no entity from the server has carried yet. */
  unseen: Fields | undefined;
  doubtAt = 0;
  pending: Edit[] = [];
  failed: Edit[] = [];
  /** Both are the store's to choose, and are learnt from it. */
  key: number | undefined;
  temporaryId: string | undefined;

  constructor(
    public id: number | undefined,
    readonly tag?: string,
  ) {}

  get isDraft(): boolean {
    return this.id === undefined && this.pending.length + this.failed.length > 0;
  }

  get willExist(): boolean {
    return (
      (!!this.known || this.isDraft) &&
      !this.pending.some(({ operation }) => operation === 'delete')
    );
  }
}

export function without(fields: Fields, names: readonly string[] = []): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([name]) => !names.includes(name)));
}

export function changesOf(
  { operation, fields, sets, sentAt, overtaken }: Edit,
  entity: Fields | undefined,
): Fields {
  if (sentAt) return without(sets ?? {}, overtaken);
  if (operation === 'create' || operation === 'update') return fields;
  if (!entity) return {};
  return operation === 'like' ? { likes: Number(entity['likes']) + Number(fields['by']) } : fields;
}

/** The updates that were merged into an edit, each with the fields that it was the last to set. */
export function piecesOf({ fields, parts = [] }: Edit): Fields[] {
  return parts
    .map((own, index) =>
      Object.entries(fields).filter(
        ([name]) =>
          own.includes(name) &&
          !parts
            .slice(index + 1)
            .flat()
            .includes(name),
      ),
    )
    .filter((entries) => entries.length)
    .map((entries) => Object.fromEntries(entries));
}

export function applyEdit(entity: Fields | undefined, edit: Edit): Fields | undefined {
  if (edit.operation === 'create') return edit.fields;
  if (edit.operation === 'delete') return undefined;
  return entity && { ...entity, ...changesOf(edit, entity) };
}

/** What is left of a failed edit once newer ones have set these fields. */
export function leftOf(edit: Edit, names: readonly string[]): Edit[] {
  if (edit.operation === 'stamp') {
    return edit.sets && Object.keys(edit.fields).every((name) => names.includes(name))
      ? []
      : [edit];
  }
  if (edit.operation !== 'update' || !names.some((name) => name in edit.fields)) return [edit];
  const fields = without(edit.fields, names);
  return Object.keys(fields).length ? [{ ...edit, fields, sets: fields, key: undefined }] : [];
}
