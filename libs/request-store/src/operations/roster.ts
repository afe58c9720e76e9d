/**
 * A set whose items know their own place. A `Set` that keeps filling and emptying makes a new
 * table every few steps, and those tables keep finished requests from the garbage collector.
 */
export class Roster<Item extends { place: number }> {
  private readonly items: Item[] = [];

  add(item: Item): void {
    item.place = this.items.push(item) - 1;
  }

  delete(item: Item): boolean {
    const { items } = this;
    if (items[item.place] !== item) return false;
    const last = items.pop() as Item;
    if (last !== item) items[(last.place = item.place)] = last;
    return true;
  }

  toArray(): Item[] {
    return this.items.slice();
  }
}
