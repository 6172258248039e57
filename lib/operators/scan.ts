import type { Sink } from '../concepts/protocol.js';
import type { Operator } from '../concepts/sender.js';
import { checkFunction } from '../errors/arguments.js';
import { Stage } from '../senders/Stage.js';
import { stageOperator } from '../senders/stageOperator.js';

/** Stands for a seed that was not given: the first value takes its place. */
export const NO_SEED: unique symbol = /* @__PURE__ */ Symbol('no seed');

/** Makes the next state of a fold from the last, and a value. */
export type Accumulator<State, T, Next = State> = (state: State, value: T, index: number) => Next;

class ScanStage<T, State> extends Stage<T, State> {
  private index: number = 0;

  constructor(
    out: Sink<State>,
    private readonly accumulate: Accumulator<State, T>,
    private state: State | typeof NO_SEED,
  ) {
    super(out);
  }

  value(value: T): void {
    const index = this.index++;
    try {
      this.state =
        this.state === NO_SEED ? (value as unknown as State) : this.accumulate(this.state, value, index);
      this.send(this.state);
    } catch (error) {
      this.fail(error);
    }
  }
}

/**
 * Sends the running state of a fold after each value.
 *
 * @example
 * ```ts
 * await range(1, 3).pipe(scan((sum, n) => sum + n, 0), toArray(), get); // => [1, 3, 6]
 * ```
 */
export function scan<T, State>(accumulate: Accumulator<State, T>, seed: State): Operator<T, State>;
/** Without a seed, the first value is the first state. */
export function scan<T>(accumulate: Accumulator<T, T>): Operator<T>;
export function scan<T, State>(accumulate: Accumulator<State, T>, ...seed: [State?]): Operator<T, State> {
  checkFunction('scan', 'accumulate', accumulate);
  const initial = seed.length > 0 ? (seed[0] as State) : NO_SEED;
  return stageOperator<T, State>('scan', (out) => new ScanStage(out, accumulate, initial));
}
