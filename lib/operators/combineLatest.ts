import type { SenderInput, ValuesOf } from '../concepts/input.js';
import { supplyOf } from '../concepts/liveness.js';
import type { Context, Sink } from '../concepts/protocol.js';
import type { BaseSender, Untyped } from '../senders/BaseSender.js';
import { source } from '../senders/source.js';
import { toSenders } from '../sources/from.js';
import { Merge } from './merge.js';
import { type Combined, largestStated } from './shared/combining.js';
import { LatestValues } from './shared/LatestValues.js';

class CombineLatest extends Merge<unknown, unknown[]> {
  private readonly latest: LatestValues;

  constructor(out: Sink<unknown[]>, context: Context, inputs: readonly BaseSender<unknown>[]) {
    super(out, context, inputs, { onValue: (value, index) => this.receive(value, index) });
    this.latest = new LatestValues(inputs.length, this.outlet);
  }

  override release(): void {
    this.latest.release();
  }

  private receive(value: unknown, index: number): void {
    const { latest } = this;
    latest.set(index, value);
    if (latest.complete) this.outlet.send(latest.copy());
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
    supplyOf(senders),
  ) as Untyped<never>;
}
