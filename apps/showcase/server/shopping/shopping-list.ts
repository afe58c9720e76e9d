import type { Item, ItemDraft } from '../../contract/shopping';

/** One list for everybody. */
export class ShoppingList {
  readonly items = new Map<number, Item>();
  private lastId = 0;

  constructor() {
    this.reset();
  }

  reset(): void {
    this.items.clear();
    this.lastId = 0;
    for (const name of ['Apples', 'Bread', 'Coffee', 'Milk']) {
      this.add({ name, quantity: 1, isBought: false });
    }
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
}
