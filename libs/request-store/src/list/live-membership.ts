import type { TableRow } from '../rows/row';
import type { Table } from '../rows/table';
import { type ListParts, Membership } from './membership';

/** Takes added rows out of a list, and releases those that nothing else keeps. */
export function dropAdded(
  table: Table,
  { added, revision }: Membership,
  rows = [...added.keys()],
): void {
  for (const row of rows) added.delete(row);
  revision.bump();
  for (const row of rows) table.sweep(row);
}

/** The membership of an `injectList`, which can close, and whose rows can enter by `where`. */
export class LiveMembership extends Membership {
  hasWhere = false;

  override mayLack(row: TableRow): boolean {
    return !this.hasWhere && super.mayLack(row);
  }

  destroy({ table, memberships }: Pick<ListParts, 'table' | 'memberships'>): void {
    this.life.unsubscribe();
    table.keepers.delete(this.isShown);
    memberships.delete(this);
    dropAdded(table, this);
  }

  isAdded(row: TableRow): boolean {
    return this.added.size > 0 && this.added.has(row);
  }

  /** When the answer on screen was asked for. */
  get since(): number {
    return this.shown?.since ?? Infinity;
  }

  /** Whether the answer on screen may have left rows on other pages. */
  get hasOtherPages(): boolean {
    const { total, rows } = this.shown ?? {};
    return (total ?? 0) > (rows?.size ?? 0);
  }

  /** Says whether the server's total may lack an added row. */
  markNew(row: TableRow, isNew: boolean): void {
    const added = this.added.get(row);
    if (!added || added.isNew === isNew) return;
    added.isNew = isNew;
    this.revision.bump();
  }
}
