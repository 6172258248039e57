import type { OperatorFunction } from 'rxjs';
import { checkBufferOptions, checkFunction, checkIsSender, checkSubmitOptions } from '../errors/arguments.js';
import { warnOfExtra, warnOfUnknownOptions } from '../errors/warnings.js';
import type { BufferOptions, ManySender, Sender, SubmitOptions } from '../index.js';
import { checkObservable } from './checkObservable.js';
import { fromObservable } from './fromObservable.js';
import { toObservable } from './toObservable.js';

/**
 * Makes a step for an RxJS pipe of one of ours. `options` hold the buffer in front of it, as for
 * {@link fromObservable}, and the clock and signal of its runs, as for {@link toObservable}.
 *
 * @example
 * ```ts
 * import { lastValueFrom, of } from 'rxjs';
 *
 * const doubled = of(1, 2, 3).pipe(toRxOperator(mapAsync(async (n) => n * 2, { concurrency: 2 })));
 * await lastValueFrom(doubled); // => 6
 * ```
 */
export function toRxOperator<In, Out>(
  step: (source: ManySender<In>) => Sender<Out, unknown>,
  options: BufferOptions & SubmitOptions = {},
): OperatorFunction<In, Out> {
  checkFunction('toRxOperator', 'step', step);
  checkBufferOptions('toRxOperator', options);
  checkSubmitOptions('toRxOperator', options);
  warnOfUnknownOptions('toRxOperator', options, ['limit', 'overflow', 'clock', 'signal']);
  warnOfExtra('toRxOperator', arguments, 2, 'For several steps, write toRxOperator(pipe(a, b)).');
  return (source) => {
    const { limit, overflow, clock, signal } = options;
    checkObservable('toRxOperator', 'source', source);
    const result = step(fromObservable(source, { limit, overflow }));
    checkIsSender('toRxOperator', 'the result of step', result);
    return toObservable(result, { clock, signal });
  };
}
