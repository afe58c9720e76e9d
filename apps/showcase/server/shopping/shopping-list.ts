import { join } from 'node:path';
import type { Item, ItemDraft } from '../../contract/shopping';
import { DataFile } from '../data-file';
import { IdempotentWrites } from '../idempotent-writes';
import { type StoredList, storedListSchema } from './shopping-schemas';

/**
 * One list for everybody. A browser's waiting writes name its ids, versions and idempotency keys,
 * and may arrive after a restart. So with a `folder`, all three are kept on disk.
 */
export class ShoppingList {
  readonly items = new Map<number, Item>();
  creates = new IdempotentWrites<Item>();
  private lastId = 0;
  private readonly file?: DataFile<StoredList>;

  constructor(folder?: string) {
    if (folder) this.file = new DataFile(join(folder, 'shopping.json'), storedListSchema);
    this.restore(this.file?.read() ?? freshList());
  }

  /** Stores all that `change` does in one write, such as an item and its key, or undoes it all. */
  transaction<T>(change: () => T): T {
    const before = this.snapshot();
    try {
      const result = change();
      this.file?.write(this.snapshot());
      return result;
    } catch (error) {
      this.restore(before);
      throw error;
    }
  }

  reset(): void {
    this.transaction(() => this.restore(freshList()));
  }

  add(draft: ItemDraft): Item {
    return this.save({ ...draft, id: ++this.lastId, version: 0 });
  }

  /** Stores the item under its next version. */
  save(item: Item): Item {
    const saved = { ...item, version: item.version + 1 };
    this.items.set(saved.id, saved);
    return saved;
  }

  private snapshot(): StoredList {
    return { lastId: this.lastId, items: [...this.items.values()], creates: this.creates.all() };
  }

  private restore({ lastId, items, creates }: StoredList): void {
    this.lastId = lastId;
    this.items.clear();
    for (const item of items) this.items.set(item.id, item);
    this.creates = new IdempotentWrites(creates);
  }
}

function freshList(): StoredList {
  const items = ['Apples', 'Bread', 'Coffee', 'Milk'].map((name, index) => ({
    name,
    quantity: 1,
    isBought: false,
    id: index + 1,
    version: 1,
  }));
  // The file was deleted while a browser still waits to remove item 5: no new item may get that id.
  return { lastId: Date.now(), items, creates: [] };
}
