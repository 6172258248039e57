import type { Cardinality } from '../concepts/cardinality.js';
import type { ErrorOf, SenderInput, ValueOf } from '../concepts/input.js';
import { DERIVED, isLiveSupply, liveIn, supplyOf } from '../concepts/liveness.js';
import type { Context, Sink } from '../concepts/protocol.js';
import type { ManySender } from '../concepts/sender.js';
import type { BaseSender } from '../senders/BaseSender.js';
import { Child } from '../senders/Child.js';
import { Hub } from '../senders/Hub.js';
import { source } from '../senders/source.js';
import { toSenders } from '../sources/from.js';
import { largestFound } from './shared/combining.js';
import { Merger, type MergerOptions } from './shared/Merger.js';

/** Starts all of `inputs`, and is done when they all are. */
export class Merge<In, Out = In> extends Hub<Out> {
  private readonly merger: Merger<In>;
  private readonly lanes: Child<In>[] = [];

  constructor(
    out: Sink<Out>,
    context: Context,
    private readonly inputs: readonly BaseSender<In>[],
    options: MergerOptions<In> = {},
  ) {
    super(out, context);
    this.merger = new Merger(this.children, options);
  }

  override cardinality(): Cardinality {
    return largestFound(this.lanes);
  }

  override begin(): void {
    const { inputs, lanes, outlet } = this;
    // Beside a live input, values in memory go out at once. Else its values would overtake them.
    const cause = isLiveSupply(supplyOf(inputs)) ? DERIVED : undefined;
    for (const [index, input] of inputs.entries()) {
      if (outlet.closed || outlet.postponed !== undefined) return;
      const lane = new Child(this.children, this.merger, index);
      lanes.push(lane);
      this.merger.admit(input, input.supply === 'ready' ? cause : undefined, lane);
    }
    // An input such as `defer` shows only now that it is live.
    if (!this.merger.leading || !lanes.some((lane) => lane.state === 'running' && liveIn(lane.pace())))
      return;
    for (const lane of lanes) if (lane.supply === 'ready') lane.cause = DERIVED;
  }

  override pull(): void {
    this.merger.pull(false);
  }
}

/**
 * Runs all inputs side by side, and sends their values as they come. The first failure stops the rest.
 *
 * @example
 * ```ts
 * await merge([range(0, 2), ['a']]).pipe(toArray(), get); // => [0, 1, 'a']
 * ```
 */
export function merge<Inputs extends readonly SenderInput[]>(
  inputs: readonly [...Inputs],
): ManySender<ValueOf<Inputs[number]>, ErrorOf<Inputs[number]>> {
  const senders = toSenders<never>('merge', inputs);
  return source<never>('many', (out, context) => new Merge(out, context, senders), supplyOf(senders));
}
