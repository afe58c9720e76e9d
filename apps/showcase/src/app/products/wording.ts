interface Wording {
  readonly busy: string;
  readonly done: string;
  readonly failed: string;
}

const saving = { busy: 'Saving', done: 'Saved', failed: 'Could not save.' };
const deleting = { busy: 'Deleting', done: 'Deleted', failed: 'Could not delete.' };

/** What a row says of each operation of the store. */
export const wording: Record<string, Wording> = {
  create: { busy: 'Adding', done: 'Added', failed: 'Could not add.' },
  update: saving,
  autosave: saving,
  bulkUpdate: saving,
  delete: deleting,
  bulkDelete: deleting,
  restock: { busy: 'Restocking', done: 'Restocked', failed: 'Could not restock.' },
  refresh: { busy: 'Checking', done: 'Checked', failed: 'Could not check this product.' },
};
