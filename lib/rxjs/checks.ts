import {
  badArgument,
  checkChoice,
  checkClock,
  checkCount,
  checkObject,
  hasMethod,
} from '../errors/arguments.js';
import type { BufferOptions, SubmitOptions } from '../index.js';

// The core checks these too, but its messages would name a function that the user never called.

/** Throws unless `value` has the shape of a sender. */
export function checkIsSender(caller: string, parameter: string, value: unknown): void {
  if (hasMethod(value, 'submit') && hasMethod(value, 'pipe')) return;
  throw badArgument(caller, parameter, 'a sender', value);
}

/** Throws unless `value` can be subscribed to, directly or through an interop key. */
export function checkObservable(caller: string, parameter: string, value: unknown): void {
  const keys = ['subscribe', '@@observable', Symbol.observable];
  if (keys.some((key) => key !== undefined && hasMethod(value, key))) return;
  throw badArgument(caller, parameter, 'an observable', value);
}

/** Throws unless `options` describe a buffer. */
export function checkBufferOptions(caller: string, options: BufferOptions): void {
  checkObject(caller, 'options', options);
  const { limit = 0, overflow = 'error' } = options;
  checkCount(caller, 'limit', limit);
  checkChoice(caller, 'overflow', overflow, ['error', 'dropOldest', 'dropNewest']);
}

/** Throws unless `options` describe the surroundings of a run. */
export function checkSubmitOptions(caller: string, options: SubmitOptions): void {
  checkObject(caller, 'options', options);
  if (options.clock !== undefined) checkClock(caller, 'clock', options.clock);
  if (options.signal === undefined || hasMethod(options.signal, 'addEventListener')) return;
  throw badArgument(caller, 'signal', 'an AbortSignal', options.signal);
}
