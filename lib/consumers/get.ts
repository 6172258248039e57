import type { Single } from '../concepts/cardinality.js';
import type { ResultOf, Sender, SubmitOptions } from '../concepts/sender.js';
import { promiseResult } from './result.js';

/**
 * Runs a Single and promises its value, or a None and promises `undefined`. The promise settles after clean-up.
 * It rejects with {@link EmptyError} if a Single has no value, and when stopped with the signal's reason or else
 * {@link StoppedError}.
 *
 * @example
 * ```ts
 * await just(42).pipe(map(String), get); // => '42'
 * ```
 */
export function get<T, C extends Single>(
  sender: Sender<T, unknown, C>,
  options?: SubmitOptions,
): Promise<ResultOf<T, C>> {
  return promiseResult('get', sender, options, (result) => result.unwrap() as ResultOf<T, C>);
}
