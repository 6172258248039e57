import { DONE } from '../concepts/ending.js';
import type { Sink } from '../concepts/protocol.js';
import type { Operator } from '../concepts/sender.js';
import { checkFunction, checkObject } from '../errors/arguments.js';
import { warnOfUnknownOptions } from '../errors/warnings.js';
import { Stage } from '../senders/Stage.js';
import { stageOperator } from '../senders/stageOperator.js';

/** Options of {@link takeWhile}. */
export interface TakeWhileOptions {
  /** Whether the value that fails the test is passed on too. */
  readonly inclusive?: boolean | undefined;
}

class TakeWhileStage<T> extends Stage<T> {
  private index: number = 0;

  constructor(
    out: Sink<T>,
    private readonly predicate: (value: T, index: number) => unknown,
    private readonly inclusive: boolean,
  ) {
    super(out);
  }

  value(value: T): void {
    try {
      const passes = this.predicate(value, this.index++);
      if (passes || this.inclusive) this.send(value);
      else this.discard(value);
      if (!passes) this.close(DONE);
    } catch (error) {
      this.discard(value);
      this.fail(error);
    }
  }
}

/** Passes values on until one fails `predicate`. It is done once upstream has wound down. */
export function takeWhile<T, S extends T>(predicate: (value: T, index: number) => value is S): Operator<T, S>;
/**
 * Passes values on until one fails `predicate`.
 *
 * @example
 * ```ts
 * await range(0, 9).pipe(takeWhile((n) => n < 2, { inclusive: true }), toArray(), get); // => [0, 1, 2]
 * ```
 */
export function takeWhile<T>(
  predicate: (value: T, index: number) => unknown,
  options?: TakeWhileOptions,
): Operator<T>;
export function takeWhile<T>(
  predicate: (value: T, index: number) => unknown,
  options: TakeWhileOptions = {},
): Operator<T> {
  checkFunction('takeWhile', 'predicate', predicate);
  checkObject('takeWhile', 'options', options);
  warnOfUnknownOptions('takeWhile', options, ['inclusive']);
  const { inclusive = false } = options;
  return stageOperator<T, T>('takeWhile', (out) => new TakeWhileStage(out, predicate, inclusive));
}
