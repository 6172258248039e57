import type { CardinalityOf, ErrorOf, SenderInput } from '../concepts/input.js';
import type { Operator } from '../concepts/sender.js';
import { checkFunction } from '../errors/arguments.js';
import { warnOfUnknownOptions } from '../errors/warnings.js';
import { type BaseSender, checkSender } from '../senders/BaseSender.js';
import { concurrencyOf, type ConcurrencyOptions } from '../senders/concurrency.js';
import { hubOperator } from '../senders/Relay.js';
import { just } from '../sources/just.js';
import { concat } from './concat.js';
import { concatMap } from './concatMap.js';
import type { Accumulator } from './scan.js';
import { MergeMap } from './shared/MergeMap.js';
import { scanningProject } from './shared/scanning.js';

class MergeScan<T, State> extends MergeMap<T, State> {
  // A synchronous inner that is waiting for demand has not made its last state yet, so the next is made in its turn.
  protected override innerFor(value: T): BaseSender<State> | undefined {
    const { project } = this;
    if (!this.inners.leading) return super.innerFor(value);
    const index = this.index++;
    const onRequest = concat([just(value)]).pipe(
      concatMap(() => project(value, index) as SenderInput<State>),
    );
    return checkSender('mergeScan', 'inner', onRequest);
  }
}

/**
 * {@link scan}, where `accumulate` returns a sender. Each of its values is sent, and is the state from then on. The
 * senders run side by side; with `{ concurrency: 1 }`, each starts from the last state of the one before.
 *
 * @example
 * ```ts
 * const totals = range(1, 3).pipe(mergeScan(async (sum, n) => sum + n, 0, { concurrency: 1 }));
 * await totals.pipe(toArray(), get); // => [1, 3, 6]
 * ```
 *
 * @see {@link switchScan}
 */
export function mergeScan<T, State, I extends SenderInput<State>>(
  accumulate: Accumulator<State, T, I>,
  seed: State,
  options: ConcurrencyOptions = {},
): Operator<T, State, ErrorOf<I>, CardinalityOf<I>> {
  checkFunction('mergeScan', 'accumulate', accumulate);
  const concurrency = concurrencyOf('mergeScan', options, Infinity);
  warnOfUnknownOptions('mergeScan', options, ['concurrency']);
  return hubOperator<T, State>(
    'mergeScan',
    (wiring) =>
      new MergeScan(wiring, 'mergeScan', scanningProject('mergeScan', accumulate, seed), concurrency),
  );
}
