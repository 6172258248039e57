import type { Cardinality } from '../concepts/cardinality.js';
import type { CardinalityOf, ErrorOf, SenderInput, ValueOf } from '../concepts/input.js';
import type { Sender } from '../concepts/sender.js';
import { checkFunction } from '../errors/arguments.js';
import { catchBy } from './shared/Catch.js';

/**
 * On any error, goes on with what `handler` returns. It sees `unknown`, because anything can be thrown.
 *
 * @example
 * ```ts
 * await fail('broken').pipe(catchError(() => just('mended')), get); // => 'mended'
 * ```
 */
export function catchError<I extends SenderInput>(
  handler: (error: unknown) => I,
): <T, C extends Cardinality>(
  source: Sender<T, unknown, C>,
) => Sender<T | ValueOf<I>, ErrorOf<I>, C | CardinalityOf<I>> {
  checkFunction('catchError', 'handler', handler);
  return catchBy('catchError', () => handler);
}

/** pushmi's name for {@link catchError}. */
export const switchOnError: typeof catchError = catchError;
