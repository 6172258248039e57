import type { SenderInput } from '../concepts/input.js';
import { checkFunction } from '../errors/arguments.js';
import { catchBy, type CatchOperator } from './shared/Catch.js';

/**
 * On any error, goes on with what `handler` returns. It sees `unknown`, because anything can be thrown.
 *
 * @example
 * ```ts
 * await fail('broken').pipe(catchError(() => just('mended')), get); // => 'mended'
 * ```
 */
export function catchError<I extends SenderInput>(handler: (error: unknown) => I): CatchOperator<unknown, I> {
  checkFunction('catchError', 'handler', handler);
  return catchBy('catchError', () => handler);
}

/** pushmi's name for {@link catchError}. */
export const switchOnError: typeof catchError = catchError;
