import type { Handlers } from '../concepts/receiver.js';
import { badArgument, checkObject, checkOptionalFunction } from '../errors/arguments.js';

/** Throws unless `handlers` is an object whose handlers are functions. */
export function checkHandlers(caller: string, parameter: string, handlers: Handlers<never>): void {
  checkObject(caller, parameter, handlers);
  const { starting, value, done, error, stopped } = handlers;
  checkOptionalFunction(caller, 'starting', starting);
  checkOptionalFunction(caller, 'value', value);
  checkOptionalFunction(caller, 'done', done);
  checkOptionalFunction(caller, 'error', error);
  checkOptionalFunction(caller, 'stopped', stopped);
  // An RxJS observer would otherwise be accepted, and hear nothing.
  if (!value && !done && ('next' in handlers || 'complete' in handlers)) {
    throw badArgument(caller, parameter, 'written with value and done, not next and complete', handlers);
  }
}
