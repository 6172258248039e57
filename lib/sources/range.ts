import { DONE } from '../concepts/ending.js';
import type { Sink } from '../concepts/protocol.js';
import type { ManySender } from '../concepts/sender.js';
import { checkCount, checkNumber } from '../errors/arguments.js';
import { Outlet } from '../senders/Outlet.js';
import { source } from '../senders/source.js';

class Range extends Outlet<number> {
  private index: number = 0;

  constructor(
    out: Sink<number>,
    private readonly first: number,
    private readonly count: number,
  ) {
    super(out);
  }

  protected override pull(): void {
    while (this.index < this.count && this.ready) this.send(this.first + this.index++);
    if (this.index === this.count) this.close(DONE);
  }
}

/**
 * Sends `count` consecutive numbers from `start`. `count` may be `Infinity`.
 *
 * @example
 * ```ts
 * await range(5, 3).pipe(toArray(), get); // => [5, 6, 7]
 * ```
 */
export function range(start: number, count: number): ManySender<number> {
  checkNumber('range', 'start', start, 'a finite number', Number.isFinite);
  checkCount('range', 'count', count);
  return source('many', (out) => new Range(out, start, count));
}
