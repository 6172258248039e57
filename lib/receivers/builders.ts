import type { Cardinality, None, Single } from '../concepts/cardinality.js';
import type { Handlers, Receiver } from '../concepts/receiver.js';
import { warnOfUnknownHandlers } from '../errors/warnings.js';
import { checkHandlers } from './checkHandlers.js';

/**
 * A receiver for a sender of no value.
 *
 * @example
 * ```ts
 * empty().submit(none({ done: () => console.log('done') }));
 * ```
 */
export function none(handlers: Omit<Handlers<never>, 'value'> = {}): Receiver<unknown, None> {
  return build('none', 'none', handlers);
}

/**
 * A receiver for at most one value. `done` still follows the value, once the run has cleaned up.
 *
 * @example
 * ```ts
 * just(42).submit(single({ value: (answer) => console.log(answer) }));
 * ```
 */
export function single<T>(handlers: Handlers<T> = {}): Receiver<T, Single> {
  return build('single', 'single', handlers);
}

/** A receiver for any number of values. */
export function many<T>(handlers: Handlers<T> = {}): Receiver<T> {
  return build('many', 'many', handlers);
}

/**
 * A receiver that controls demand: `starting` gets the means to request values and to stop.
 *
 * @example
 * ```ts
 * const seen: number[] = [];
 * range(0, Infinity).submit(flow({ starting: (up) => up.request(2), value: (n) => seen.push(n) }));
 * seen; // => [0, 1]
 * ```
 */
export function flow<T>(handlers: Handlers<T> = {}): Receiver<T> {
  return build('flow', 'many', handlers);
}

function build<T>(caller: string, cardinality: Cardinality, handlers: Handlers<T>): Receiver<T> {
  checkHandlers(caller, 'handlers', handlers);
  warnOfUnknownHandlers(caller, handlers);
  return {
    cardinality,
    starting: handlers.starting?.bind(handlers),
    value: handlers.value?.bind(handlers),
    done: handlers.done?.bind(handlers),
    error: handlers.error?.bind(handlers),
    stopped: handlers.stopped?.bind(handlers),
  };
}
