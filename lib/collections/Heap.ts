/** An item's place in a {@link Heap}: the lowest `rank` comes first, then the lowest `sequence`. */
export interface Ranked {
  readonly rank: number;
  readonly sequence: number;
}

/** A binary heap. */
export class Heap<T extends Ranked> {
  private items: T[] = [];

  get size(): number {
    return this.items.length;
  }

  peek(): T | undefined {
    return this.items[0];
  }

  push(item: T): void {
    const { items } = this;
    let index = items.length;
    while (index > 0) {
      const parent = items[(index - 1) >> 1]!;
      if (!precedes(item, parent)) break;
      items[index] = parent;
      index = (index - 1) >> 1;
    }
    items[index] = item;
  }

  pop(): T | undefined {
    const first = this.items[0];
    const last = this.items.pop();
    if (last !== first) this.sink(last!, 0);
    return first;
  }

  /** Keeps only the items that `keep` accepts, in linear time. */
  retain(keep: (item: T) => boolean): void {
    this.items = this.items.filter(keep);
    for (let index = (this.items.length >> 1) - 1; index >= 0; index--) this.sink(this.items[index]!, index);
  }

  private sink(item: T, start: number): void {
    const { items } = this;
    let index = start;
    for (let child = 2 * index + 1; child < items.length; child = 2 * index + 1) {
      if (child + 1 < items.length && precedes(items[child + 1]!, items[child]!)) child++;
      if (!precedes(items[child]!, item)) break;
      items[index] = items[child]!;
      index = child;
    }
    items[index] = item;
  }
}

function precedes(a: Ranked, b: Ranked): boolean {
  return a.rank < b.rank || (a.rank === b.rank && a.sequence < b.sequence);
}
