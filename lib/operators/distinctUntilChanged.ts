import type { Operator } from '../concepts/sender.js';
import { checkFunction, checkOptionalFunction } from '../errors/arguments.js';
import { filterWith } from './filter.js';

/**
 * Drops values that equal the last one passed on: by `===`, or by `equal`.
 *
 * @example
 * ```ts
 * await from([1, 1, 2, 1]).pipe(distinctUntilChanged(), toArray(), get); // => [1, 2, 1]
 * ```
 */
export function distinctUntilChanged<T>(equal?: (previous: T, current: T) => boolean): Operator<T>;
/** Compares the keys of values, in place of the values. */
export function distinctUntilChanged<T, Key>(
  equal: ((previous: Key, current: Key) => boolean) | undefined,
  keyOf: (value: T) => Key,
): Operator<T>;
export function distinctUntilChanged<T>(
  equal: (previous: unknown, current: unknown) => boolean = (previous, current) => previous === current,
  keyOf?: (value: T) => unknown,
): Operator<T> {
  checkFunction('distinctUntilChanged', 'equal', equal);
  checkOptionalFunction('distinctUntilChanged', 'keyOf', keyOf);
  return filterWith<T>('distinctUntilChanged', () => {
    let previous: unknown;
    return (value, index) => {
      const key = keyOf ? keyOf(value) : value;
      if (index > 0 && equal(previous, key)) return false;
      previous = key;
      return true;
    };
  });
}
