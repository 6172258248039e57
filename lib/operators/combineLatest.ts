import type { Cardinality } from '../concepts/cardinality.js';
import type { SenderInput, ValuesOf } from '../concepts/input.js';
import type { Untyped } from '../senders/BaseSender.js';
import type { Child } from '../senders/Child.js';
import { source } from '../senders/source.js';
import { toSenders } from '../sources/from.js';
import { Merge } from './merge.js';
import { type Combined, largestFound, largestStated } from './shared/combining.js';
import { LatestValues } from './shared/LatestValues.js';

class CombineLatest extends Merge<unknown, unknown[]> {
  private readonly latest: LatestValues = new LatestValues(this.inputs.length);

  override receive(value: unknown, lane: Child<unknown>): void {
    this.latest.set(lane.index, value);
    if (this.latest.complete) this.send(this.latest.copy());
  }

  override cardinality(): Cardinality {
    return largestFound(this.lanes);
  }
}

/**
 * Sends an array of the latest value of each input whenever one of them sends, once they all have.
 *
 * @example
 * ```ts
 * await combineLatest([just('a'), range(1, 2)]).pipe(toArray(), get); // => [['a', 1], ['a', 2]]
 * ```
 */
export function combineLatest<Inputs extends readonly SenderInput[]>(
  inputs: readonly [...Inputs],
): Combined<ValuesOf<Inputs>, Inputs> {
  const senders = toSenders('combineLatest', inputs);
  return source<unknown[]>(
    largestStated(senders),
    (out, context) => new CombineLatest(out, context, senders),
  ) as Untyped<never>;
}
