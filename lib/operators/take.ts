import { DONE } from '../concepts/ending.js';
import type { Link, Sink } from '../concepts/protocol.js';
import type { NeutralOperator } from '../concepts/sender.js';
import { checkCount } from '../errors/arguments.js';
import { Stage } from '../senders/Stage.js';
import { stageOperator } from '../senders/stageOperator.js';

class TakeStage<T> extends Stage<T> {
  private unrequested: number;

  constructor(
    out: Sink<T>,
    private left: number,
  ) {
    super(out);
    this.unrequested = left;
  }

  override starting(up: Link): void {
    super.starting(up);
    if (this.left === 0) this.close(DONE);
  }

  value(value: T): void {
    this.send(value);
    if (--this.left === 0) this.close(DONE);
  }

  override request(count: number): void {
    const granted = Math.min(count, this.unrequested);
    if (this.unrequested !== Infinity) this.unrequested -= granted;
    if (granted > 0) this.up.request(granted);
  }
}

/**
 * Passes on the first `count` values, never asking for more. It is done once upstream has wound down.
 *
 * @example
 * ```ts
 * await range(0, Infinity).pipe(take(2), toArray(), get); // => [0, 1]
 * ```
 */
export function take(count: number): NeutralOperator {
  checkCount('take', 'count', count);
  return stageOperator<unknown, never>('take', (out) => new TakeStage(out, count));
}
