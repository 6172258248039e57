import { fastPaths } from './fastPaths.js';
import { isOpenWide, type OutletPart, type Recipe } from './parts.js';

// A `just` has no effects and nothing to clean up, so where its value is wanted at once there is no need to run it.

/** Whether `sender` is a `just`, whose value may be taken without a run. `just(undefined)` takes the usual way. */
export function isKnown(sender: Recipe): boolean {
  return sender.upstream === undefined && sender.known !== undefined && fastPaths.enabled;
}

/** Sends the value of `sender` if it is known and everything is wanted. Returns whether it did. */
export function sendKnown(sender: Recipe, outlet: OutletPart): boolean {
  if (!isKnown(sender) || !isOpenWide(outlet)) return false;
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
  const { upstream } = sender;
  if (upstream === undefined) return isKnown(sender) ? sender.known : UNKNOWN;
  const project = sender.known as ((value: unknown, index: number) => unknown) | undefined;
  if (project === undefined) return UNKNOWN;
  const value = isKnown(upstream) ? upstream.known : evaluate(upstream);
  return value === UNKNOWN ? value : project(value, 0);
}
