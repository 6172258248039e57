import type { Sink } from '../concepts/protocol.js';
import type { Operator } from '../concepts/sender.js';
import { checkFunction } from '../errors/arguments.js';
import type { Step } from '../fusion/parts.js';
import { Stage } from '../senders/Stage.js';
import { stageOperator } from '../senders/stageOperator.js';

/** Makes the next state of a fold from the last, and a value. */
export type Accumulator<State, T, Next = State> = (state: State, value: T, index: number) => Next;

class ScanStage<T, State> extends Stage<T, State> implements Step<'scan'> {
  readonly role = 'scan' as const;
  index: number = 0;
  state: State;
  /** Without a seed, the first value is the first state. */
  readonly seeded: boolean;

  constructor(
    out: Sink<State>,
    readonly callback: Accumulator<State, T>,
    seed: readonly [State?],
  ) {
    super(out);
    this.state = seed[0] as State;
    this.seeded = seed.length > 0;
  }

  value(value: T): void {
    try {
      this.send(this.advance(value, this.index++));
    } catch (error) {
      this.fail(error);
    }
  }

  advance(value: T, index: number): State {
    const { callback, state } = this;
    return (this.state =
      index > 0 || this.seeded ? callback(state, value, index) : (value as unknown as State));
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
  return stageOperator<T, State>('scan', (out) => new ScanStage(out, accumulate, seed));
}
