import { UNBOUNDED } from '../concepts/protocol.js';
import { fastPaths } from './fastPaths.js';
import type { Gate, Recipe } from './parts.js';

// A `just` has no effects and nothing to clean up, so where its value is wanted at once there is no need to run it.

/** Whether `sender` is a `just`, whose value may be taken without a run. One of `undefined` is not told apart. */
export function isKnown(sender: Recipe): boolean {
  return sender.source === undefined && sender.known !== undefined && fastPaths.enabled;
}

/** Sends the value of `sender` if it is known and everything is wanted. Returns whether it did. */
export function sendKnown(sender: Recipe, outlet: Gate): boolean {
  if (!isKnown(sender) || outlet.demand !== UNBOUNDED || !outlet.ready) return false;
  outlet.send(sender.known);
  return true;
}

/** What `get` would give for `sender`, if that is a `just` followed by nothing but `map`. */
export function promiseKnown(sender: Recipe): Promise<unknown> | undefined {
  try {
    const value = evaluate(sender);
    return value === UNKNOWN ? undefined : Promise.resolve(value);
  } catch (error) {
    return Promise.reject(error);
  }
}

const UNKNOWN: object = {};

function evaluate(sender: Recipe): unknown {
  const { source, known } = sender;
  if (source === undefined || known === undefined) return isKnown(sender) ? known : UNKNOWN;
  const value = isKnown(source) ? source.known : evaluate(source);
  return value === UNKNOWN ? value : (known as (value: unknown, index: number) => unknown)(value, 0);
}
