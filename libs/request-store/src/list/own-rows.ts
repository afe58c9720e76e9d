import type { ListParts } from './membership';

/**
 * Puts created and received rows in the store's own list, which has no way to tell whether they
 * fit its query. `hasList` is false in a store that loads none: then all rows belong on screen.
 */
export function admitOwnRows(
  { table, seams, membership }: Pick<ListParts, 'table' | 'seams' | 'membership'>,
  hasList: () => boolean,
): void {
  seams.accepted$.subscribe(({ operation, row, order }) => {
    if (operation.kind === 'create') membership.add(row, order, 'created', operation.at);
  });
  seams.settled$.subscribe(({ call: { operation, row }, outcome }) => {
    if (outcome.kind !== 'succeeded') return;
    if (operation.kind === 'create') membership.add(row, table.tick(), 'created', operation.at);
    else if (!hasList() && row.state.confirmed) membership.add(row, table.tick(), 'received');
  });
  seams.received$.subscribe(({ rows, since }) => {
    for (const row of rows) membership.add(row, since, 'received');
  });
}
