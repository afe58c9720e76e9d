import type { Operation } from '../calls/operation';
import { checkInput } from '../calls/inputs';
import { movedOn, type Saves, withSave } from '../rows/saves';
import type { Fields } from '../rows/values';
import type { Journal } from './journal';
import type { Readable } from './mirror';
import { FORMAT, type WriteRecord } from './records';
import { decode } from './values';

declare const ngDevMode: unknown;

/** A write as the app's `migrate` gets it and returns it. */
export interface StoredWrite {
  readonly operation: string;
  readonly input: unknown;
  /** The entity that it was made on, if there was one. */
  readonly base: unknown;
}

/** Something that the outbox could not store, or keeps but cannot read. */
export interface OutboxProblem {
  readonly error: unknown;
  /** The write's input, or the stored record. */
  readonly data: unknown;
}

interface Needs {
  readonly journal: Journal;
  readonly operations: ReadonlyMap<string, Operation>;
  readonly version: number;
  readonly migrate: ((write: StoredWrite, from: number) => StoredWrite) | undefined;
  readonly toEntity: (stored: Fields) => Fields;
}

function refuse(reason: string): never {
  throw new Error(`A stored write is kept, but not sent, because ${reason}. (request-store)`);
}

/** Turns records into today's shapes. It throws, with the cause, for one that it cannot read. */
export function createReader({ journal, operations, version, migrate, toEntity }: Needs): {
  read: (record: WriteRecord) => Readable;
  noteSaved: (record: WriteRecord) => void;
} {
  /** By row: what stored writes have saved, and at which `rev`. */
  const saved = new Map<string, Saves>();
  const lastSaved = new Map<string, WriteRecord>();

  /** Moves a base on to what the owner's own earlier writes have saved since it was seen. */
  const baseOf = ({ base: seen, id, seq, kind }: WriteRecord): Fields | undefined => {
    // Its tab may have shown a draft that another had already saved.
    const base = seen ?? (kind === 'create' ? undefined : journal.createdAs(id));
    return movedOn(base, saved.get(journal.rowOf(id)), seq);
  };

  const noteSaved = (record: WriteRecord): void => {
    const [next] = journal.lineOf(record.id);
    const row = journal.rowOf(record.id);
    if (!next) return void (saved.delete(row), lastSaved.delete(row));
    saved.set(row, withSave(saved.get(row), record, record.rev));
    if (record.rev > (lastSaved.get(row)?.rev ?? 0)) lastSaved.set(row, record);
  };

  const readOn = (record: WriteRecord, stored: Fields | undefined): Omit<Readable, 'known'> => {
    let write: StoredWrite = {
      operation: record.operation,
      input: decode(record.input),
      base: decode(stored),
    };
    if (record.version !== version) {
      if (!migrate)
        refuse(`version ${record.version} of the app stored it. Give withOutbox a "migrate"`);
      write = migrate(write, record.version);
    }
    const { input, base } = write;
    const operation = operations.get(write.operation);
    const advice =
      typeof ngDevMode === 'undefined' || ngDevMode
        ? '. Rename it in "migrate", under a higher "version"'
        : '';
    if (operation?.kind !== record.kind)
      refuse(`the store has no ${record.kind} named "${write.operation}"${advice}`);
    checkInput(operation, input);
    return { operation, input, base: base ? toEntity(base as Fields) : undefined };
  };

  const read = (record: WriteRecord): Readable => {
    if (record.format !== FORMAT)
      refuse('a newer release of the library stored it. Load the newest version of the app');
    if (record.version > version)
      refuse(`version ${record.version} of the app stored it, and this is version ${version}`);
    const moved = baseOf(record);
    const write = readOn(record, moved);
    if (!record.base || moved === record.base) return { ...write, known: write.base };
    const last = lastSaved.get(journal.rowOf(record.id));
    const known = (last?.version === record.version && last.entity) || record.base;
    return { ...write, known: readOn(record, known).base };
  };

  return { read, noteSaved };
}
