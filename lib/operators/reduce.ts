import type { Single } from '../concepts/cardinality.js';
import type { FixedOperator } from '../concepts/sender.js';
import { checkFunction } from '../errors/arguments.js';
import { hubOperator, type Wiring } from '../senders/Relay.js';
import type { UntypedOperator } from '../senders/stageOperator.js';
import { type Accumulator, NO_SEED } from './scan.js';
import { Fold } from './shared/Fold.js';

class Reduce<T, State> extends Fold<T, State> {
  private index: number = 0;

  constructor(
    wiring: Wiring<T, State>,
    private readonly accumulate: Accumulator<State, T>,
    private state: State | typeof NO_SEED,
  ) {
    super(wiring);
  }

  override receive(value: T): void {
    const index = this.index++;
    this.state =
      this.state === NO_SEED ? (value as unknown as State) : this.accumulate(this.state, value, index);
  }

  protected conclude(): void {
    if (this.state !== NO_SEED) this.send(this.state);
  }
}

/** A reduction whose seed is made afresh for each run. */
export function reduceWith<T, State>(
  name: string,
  accumulate: Accumulator<State, T>,
  makeSeed: () => State | typeof NO_SEED,
): UntypedOperator<T, State> {
  return hubOperator<T, State>(name, (wiring) => new Reduce(wiring, accumulate, makeSeed()), 'single');
}

/**
 * Folds all values into one.
 *
 * @example
 * ```ts
 * await range(1, 4).pipe(reduce((sum, n) => sum + n, 0), get); // => 10
 * ```
 */
export function reduce<T, State>(
  accumulate: Accumulator<State, T>,
  seed: State,
): FixedOperator<T, State, Single>;
/** Without a seed, the first value is the first state, and no values give an empty Single. */
export function reduce<T>(accumulate: Accumulator<T, T>): FixedOperator<T, T, Single>;
export function reduce<T, State>(
  accumulate: Accumulator<State, T>,
  ...seed: [State?]
): FixedOperator<T, State, Single> {
  checkFunction('reduce', 'accumulate', accumulate);
  return reduceWith('reduce', accumulate, () => (seed.length > 0 ? (seed[0] as State) : NO_SEED));
}
