import type { NeutralOperator } from '../concepts/sender.js';
import { checkCount } from '../errors/arguments.js';
import { shareWith } from './share.js';

/**
 * {@link share}, where a new receiver first gets the last `count` values. The source stops when the last receiver
 * leaves; but once it is done, later receivers get the replay without running it again.
 *
 * @example
 * ```ts
 * let runs = 0;
 * const cached = task(async () => ++runs).pipe(shareReplay(1));
 * [await get(cached), await get(cached)]; // => [1, 1]
 * ```
 */
export function shareReplay(count: number = Infinity): NeutralOperator {
  checkCount('shareReplay', 'count', count, 1);
  return shareWith('shareReplay', count);
}
