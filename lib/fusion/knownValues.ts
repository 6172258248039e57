import { UNBOUNDED } from '../concepts/protocol.js';
import type { BaseSender } from '../senders/BaseSender.js';
import { JustSender } from '../senders/JustSender.js';
import type { Outlet } from '../senders/Outlet.js';
import type { StageSender } from '../senders/stageOperator.js';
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

/** What `get` would give for `sender`, if that is a `just` followed by nothing but `map`. */
export function promiseKnown(sender: unknown): Promise<unknown> | undefined {
  try {
    const value = evaluate(sender);
    return value === UNKNOWN ? undefined : Promise.resolve(value);
  } catch (error) {
    return Promise.reject(error);
  }
}

type Mapped = StageSender<unknown, unknown>;

const UNKNOWN: object = {};

function evaluate(sender: unknown): unknown {
  const project = (sender as Partial<Mapped> | undefined)?.project;
  if (project === undefined) return isKnown(sender) ? sender.value : UNKNOWN;
  const value = evaluate((sender as Mapped).source);
  return value === UNKNOWN ? value : project(value, 0);
}
