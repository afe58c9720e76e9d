import type { TableRow } from '../rows/row';
import type { Table } from '../rows/table';

const searches = new WeakMap<Table, { found?: TableRow[] }>();

const isBusy = ({ state }: TableRow): unknown => state.pending ?? state.failures ?? state.lag;

/**
 * The rows that have work or lag, and perhaps some that no longer do. A table is searched again only
 * once such a row has changed, so lists that open together share one search.
 */
export function busyRows(table: Table): TableRow[] {
  const search = searches.get(table) ?? {};
  if (!searches.has(table)) {
    searches.set(table, search);
    table.changed$.subscribe(({ row }) => {
      if (search.found && isBusy(row)) search.found = undefined;
    });
    table.cleared$.subscribe(() => (search.found = undefined));
  }
  return (search.found ??= table.rows().filter(isBusy)).filter(
    (row) => table.find(row.currentId) === row,
  );
}
