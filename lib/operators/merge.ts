import type { ErrorOf, SenderInput, ValueOf } from '../concepts/input.js';
import type { Context, Sink } from '../concepts/protocol.js';
import type { ManySender } from '../concepts/sender.js';
import type { BaseSender } from '../senders/BaseSender.js';
import type { Child } from '../senders/Child.js';
import { source } from '../senders/source.js';
import { toSenders } from '../sources/from.js';
import { type Lane, Merger } from './shared/Merger.js';

/** Starts all of `inputs`, and is done when they all are. */
export class Merge<In, Out = In> extends Merger<In, Out> {
  protected readonly lanes: Lane<In>[] = [];

  constructor(
    out: Sink<Out>,
    context: Context,
    protected readonly inputs: readonly BaseSender<In>[],
  ) {
    super(out, context);
  }

  receive(value: In, _lane: Child<In>): void {
    this.send(value as unknown as Out);
  }

  protected admitted(lane: Lane<In>): void {
    this.lanes.push(lane);
  }

  protected expectsMore(): boolean {
    return false;
  }

  protected override begin(): void {
    for (const [index, input] of this.inputs.entries()) {
      if (this.closed || this.postponed !== undefined) return;
      this.admit(input, index);
    }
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
  return source<never>('many', (out, context) => new Merge(out, context, senders));
}
