import type { Operator } from '../concepts/sender.js';
import { Stage } from '../senders/Stage.js';
import { stageOperator } from '../senders/stageOperator.js';

class PairwiseStage<T> extends Stage<T, [T, T]> {
  private hasPrevious: boolean = false;
  private previous: T | undefined = undefined;

  value(value: T): void {
    const { hasPrevious, previous } = this;
    this.hasPrevious = true;
    this.previous = value;
    if (hasPrevious) this.send([previous as T, value]);
    else this.up.request(1);
  }
}

/**
 * Sends each value after the first together with the one before it.
 *
 * @example
 * ```ts
 * await range(1, 3).pipe(pairwise(), toArray(), get); // => [[1, 2], [2, 3]]
 * ```
 */
export function pairwise<T>(): Operator<T, [T, T]> {
  return stageOperator<T, [T, T]>('pairwise', (out) => new PairwiseStage(out));
}
