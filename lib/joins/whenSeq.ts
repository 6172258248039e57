import type { ErrorOf } from '../concepts/input.js';
import type { SingleSender } from '../concepts/sender.js';
import { warnOfExtra } from '../errors/warnings.js';
import type { Joinable, Joined, LeavesOf } from './shape.js';
import { joinAll } from './whenAll.js';

/**
 * {@link whenAll}, one at a time: each sender starts once the one before has ended and cleaned up.
 *
 * @example
 * ```ts
 * const clock = virtualTime();
 * await clock.run(whenSeq([timer(10), timer(20)]));
 * clock.now(); // => 30
 * ```
 */
export function whenSeq<const Shape extends object>(
  shape: Shape & Joinable<Shape>,
): SingleSender<Joined<Shape>, ErrorOf<LeavesOf<Shape>>> {
  warnOfExtra('whenSeq', arguments, 1, 'Put all the inputs in one array.');
  return joinAll('whenSeq', shape, 1);
}
