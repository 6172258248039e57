import type { Sender } from '../concepts/sender.js';
import { BaseSender } from './BaseSender.js';

/**
 * Whether `value` is a sender. What {@link from} can make one of, such as a promise or an observable, is not.
 *
 * @example
 * ```ts
 * [isSender(just(1)), isSender(Promise.resolve(1))]; // => [true, false]
 * ```
 */
export function isSender(value: unknown): value is Sender<unknown, unknown> {
  return value instanceof BaseSender;
}
