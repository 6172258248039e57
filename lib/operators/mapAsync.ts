import type { Operator } from '../concepts/sender.js';
import { checkFunction } from '../errors/arguments.js';
import { AsyncCalls } from '../senders/AsyncCalls.js';
import { concurrencyOf, type ConcurrencyOptions } from '../senders/concurrency.js';
import { hubOperator } from '../senders/Relay.js';

/** Options of {@link mapAsync}. The default concurrency is 1. */
export interface MapAsyncOptions extends ConcurrencyOptions {
  /** Whether results keep the order of their values, the default. A result then keeps its slot while it waits. */
  readonly ordered?: boolean | undefined;
  /** Whether a stop waits for the running calls to settle. By default it aborts their signals and moves on. */
  readonly awaitAbort?: boolean | undefined;
}

/**
 * Calls an asynchronous function for each value, and sends the results. It asks for values only as slots free up.
 * A stop or the first failure aborts the calls that are running.
 *
 * @example
 * ```ts
 * await range(1, 3).pipe(mapAsync(async (n) => n * 2, { concurrency: 2 }), toArray(), get); // => [2, 4, 6]
 * ```
 */
export function mapAsync<In, Out>(
  call: (value: In, signal: AbortSignal) => Out | PromiseLike<Out>,
  options: MapAsyncOptions = {},
): Operator<In, Out> {
  checkFunction('mapAsync', 'call', call);
  const concurrency = concurrencyOf('mapAsync', options, 1);
  const settings = { concurrency, ordered: options.ordered ?? true, awaitAbort: options.awaitAbort ?? false };
  return hubOperator<In, Out>('mapAsync', (wiring) => new AsyncCalls(wiring, call, settings));
}
