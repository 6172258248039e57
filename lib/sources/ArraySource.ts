import { DONE } from '../concepts/ending.js';
import type { Sink } from '../concepts/protocol.js';
import type { Listed } from '../fusion/parts.js';
import { Driver } from '../senders/Driver.js';

/** Reads an array as demand allows. Unlike an iterator, it knows that it is done without being asked. */
export class ArraySource<T> extends Driver<T> implements Listed {
  readonly role = 'array' as const;
  index: number = 0;

  constructor(
    out: Sink<T>,
    readonly items: readonly T[],
  ) {
    super(out);
  }

  override pull(): void {
    const { outlet, items } = this;
    let index = outlet.shortcut?.sendItems(outlet, items, this.index) ?? this.index;
    while (index < items.length && outlet.ready) outlet.send(items[index++] as T);
    this.index = index;
    if (index >= items.length) outlet.close(DONE);
  }

  override release(): void {
    this.outlet.discards?.takeRest(this.items, this.index, this.outlet);
  }
}
