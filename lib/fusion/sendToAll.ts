import { UNBOUNDED } from '../concepts/protocol.js';
import type { OutletPart } from './parts.js';

/**
 * Sends `value` through each of `outlets` from `start` on, for as long as they have an express and want everything.
 * Returns the index of the first that does not.
 */
export function sendToAll(outlets: readonly OutletPart[], value: unknown, start: number): number {
  const unbounded = UNBOUNDED;
  let index = start;
  for (; index < outlets.length; index++) {
    const outlet = outlets[index]!;
    const { express } = outlet;
    // `isOpenWide`, spelt out, because V8 checks an import at every call.
    if (express === undefined || outlet.demand !== unbounded || outlet.sending || outlet.closed) break;
    outlet.sending = true;
    express.value(value);
    outlet.sending = false;
    if (outlet.stale) outlet.drain();
  }
  return index;
}
