import type { SenderInput } from '../concepts/input.js';
import { checkFunction } from '../errors/arguments.js';
import { catchEnding, type CatchOperator } from './shared/Catch.js';

/**
 * If upstream ends as stopped of its own accord, goes on with what `handler` returns. A stop from downstream is
 * not caught.
 *
 * @example
 * ```ts
 * await stopped().pipe(catchStopped(() => just('cancelled')), get); // => 'cancelled'
 * ```
 */
export function catchStopped<I extends SenderInput>(handler: () => I): CatchOperator<never, I> {
  checkFunction('catchStopped', 'handler', handler);
  return catchEnding('catchStopped', (ending) => (ending.kind === 'stopped' ? handler : undefined));
}
