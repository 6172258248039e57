import { DONE } from '../concepts/ending.js';
import type { Sink } from '../concepts/protocol.js';
import { Stage } from './Stage.js';

/** What a step does with the result of its callback: sends it, or passes the value on if it is truthy. */
export type StepKind = 'map' | 'filter';

/**
 * A stage that does nothing but call a function for each value. Operators that are made of one get the fast path of
 * `fusion/sendItems.ts`.
 */
export class Step<In, Out = In> extends Stage<In, Out> {
  index: number = 0;

  constructor(
    out: Sink<Out>,
    readonly kind: StepKind,
    readonly callback: (value: In, index: number) => unknown,
  ) {
    super(out);
  }

  value(value: In): void {
    const { callback, kind } = this;
    try {
      const result = callback(value, this.index++);
      if (kind === 'filter' && !result) {
        if (!this.unbounded && this.verdict === undefined) this.up.request(1);
        return;
      }
      // `send`, spelt out, so that a long row takes one stack frame for each step.
      const next = (kind === 'map' ? result : value) as Out;
      if (this.verdict === undefined) this.deliver.call(this.out, next);
      else this.discard(next);
    } catch (error) {
      // The function of a `map` has taken the value over.
      if (kind === 'filter') this.discard(value);
      this.fail(error);
    }
  }

  /** Ends as done at `value`, which it may send first. The callback of a filter returns the result. */
  finish(value: In & Out, isSent: boolean): false {
    if (isSent) this.send(value);
    else this.discard(value);
    this.close(DONE);
    return false;
  }
}
