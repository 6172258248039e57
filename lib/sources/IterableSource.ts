import { DONE } from '../concepts/ending.js';
import type { Sink } from '../concepts/protocol.js';
import { Outlet } from '../senders/Outlet.js';

/** Reads an iterable as demand allows. */
export class IterableSource<T> extends Outlet<T> {
  /** Unset once the iterator has finished or thrown, when it needs no `return`. */
  private iterator: Iterator<T> | undefined = undefined;

  constructor(
    out: Sink<T>,
    private readonly iterable: Iterable<T>,
  ) {
    super(out);
  }

  protected override begin(): void {
    this.iterator = this.iterable[Symbol.iterator]();
  }

  protected override pull(): void {
    while (this.ready) {
      const iterator = this.iterator!;
      this.iterator = undefined;
      const step = iterator.next();
      if (step.done) return this.close(DONE);
      this.iterator = iterator;
      this.send(step.value);
    }
  }

  protected override release(): void {
    this.iterator?.return?.();
  }
}
