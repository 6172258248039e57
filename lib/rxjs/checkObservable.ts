import { badArgument, hasMethod } from '../errors/arguments.js';

/** Throws unless `value` can be subscribed to, directly or through an interop key. */
export function checkObservable(caller: string, parameter: string, value: unknown): void {
  const keys = ['subscribe', '@@observable', Symbol.observable];
  if (keys.some((key) => key !== undefined && hasMethod(value, key))) return;
  throw badArgument(caller, parameter, 'an observable', value);
}
