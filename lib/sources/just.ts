import { DONE } from '../concepts/ending.js';
import type { Sink } from '../concepts/protocol.js';
import type { SingleSender } from '../concepts/sender.js';
import { Outlet } from '../senders/Outlet.js';
import { source } from '../senders/source.js';

class Just<T> extends Outlet<T> {
  constructor(
    out: Sink<T>,
    private readonly value: T,
  ) {
    super(out);
  }

  protected override pull(): void {
    if (!this.ready) return;
    this.send(this.value);
    this.close(DONE);
  }
}

/**
 * Sends one value.
 *
 * @example
 * ```ts
 * await get(just(42)); // => 42
 * ```
 */
export function just<T>(value: T): SingleSender<T> {
  return source('single', (out) => new Just(out, value));
}
