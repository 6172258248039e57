import { DONE } from '../concepts/ending.js';
import type { Sink } from '../concepts/protocol.js';
import { Outlet } from '../senders/Outlet.js';

/** Reads an array as demand allows. Unlike an iterator, it knows that it is done without being asked. */
export class ArraySource<T> extends Outlet<T> {
  private index: number = 0;

  constructor(
    out: Sink<T>,
    private readonly items: readonly T[],
  ) {
    super(out);
  }

  protected override pull(): void {
    const { items } = this;
    while (this.index < items.length && this.ready) this.send(items[this.index++] as T);
    if (this.index >= items.length) this.close(DONE);
  }
}
