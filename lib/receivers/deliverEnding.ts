import type { Ending } from '../concepts/ending.js';
import type { Handlers } from '../concepts/receiver.js';
import { reportUnhandled } from '../errors/hooks.js';

/** Calls the handler that `ending` is for, and returns what that returns. */
export function deliverEnding(handlers: Handlers<never>, ending: Ending): unknown {
  if (ending.kind !== 'error') return handlers[ending.kind]?.();
  return handlers.error ? handlers.error(ending.error) : reportUnhandled(ending.error);
}
