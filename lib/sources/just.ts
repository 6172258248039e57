import type { SingleSender } from '../concepts/sender.js';
import { expose } from '../senders/BaseSender.js';
import { JustSender } from '../senders/JustSender.js';

/**
 * Sends one value.
 *
 * @example
 * ```ts
 * await get(just(42)); // => 42
 * ```
 */
export function just<T>(value: T): SingleSender<T> {
  return expose(new JustSender(value));
}
