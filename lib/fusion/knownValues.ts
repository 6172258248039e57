import { UNBOUNDED } from '../concepts/protocol.js';
import type { BaseSender } from '../senders/BaseSender.js';
import { JustSender } from '../senders/JustSender.js';
import type { Outlet } from '../senders/Outlet.js';
import { StageSender } from '../senders/stageOperator.js';
import { fastPaths } from './fastPaths.js';

// A `just` has no effects and nothing to clean up, so where its value is wanted at once there is no need to run it.

/** Whether `input` is a `just`, whose value may be taken without a run. */
export function isKnown(input: unknown): input is JustSender<unknown> {
  return input instanceof JustSender && fastPaths.enabled;
}

/** Sends the value of `sender` if it is known and everything is wanted. Returns whether it did. */
export function sendKnown(sender: BaseSender<unknown>, outlet: Outlet<unknown>): boolean {
  if (!isKnown(sender) || outlet.demand !== UNBOUNDED || !outlet.ready) return false;
  outlet.send(sender.value);
  return true;
}

/** Whether `sender` is a `just` followed by nothing but `map`. */
export function isKnownOnceMapped(sender: unknown): boolean {
  while (sender instanceof StageSender && sender.project !== undefined) sender = sender.source;
  return isKnown(sender);
}

/** What `get` would give for such a sender. */
export function promiseKnown(sender: unknown): Promise<unknown> {
  try {
    return Promise.resolve(evaluate(sender));
  } catch (error) {
    return Promise.reject(error);
  }
}

function evaluate(sender: unknown): unknown {
  if (!(sender instanceof StageSender)) return (sender as JustSender<unknown>).value;
  const { project, source } = sender;
  return project!(evaluate(source), 0);
}
