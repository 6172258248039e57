/** An item that remembers where it is in its {@link Roster}, or -1. */
export interface Enlisted {
  place: number;
}

/**
 * An unordered set for items that come and go quickly. A `Set` would do, but the tables that it outgrows keep its
 * former items alive until a full collection, which costs more than all else in a tiny task.
 */
export class Roster<T extends Enlisted> {
  private readonly items: T[] = [];

  get size(): number {
    return this.items.length;
  }

  add(item: T): void {
    item.place = this.items.push(item) - 1;
  }

  delete(item: T): void {
    if (item.place < 0) return;
    const last = this.items.pop()!;
    if (last !== item) this.items[(last.place = item.place)] = last;
    item.place = -1;
  }

  toArray(): T[] {
    return [...this.items];
  }
}
