import { fastPaths } from '../senders/fastPaths.js';
import type { Outlet } from '../senders/Outlet.js';
import { Step } from '../senders/Step.js';

// V8 inlines a callback only at a call site that has met no other, and `Step.value` is one
// site for all callbacks. The loop below has a site for each place in a row of steps, whatever their kinds.

/** The most values that the loop takes in one call: V8 compiles a function better than a loop that it is in the middle of. */
export const BLOCK: number = 2048;

type AnyStep = Step<unknown>;

/** The steps that follow an outlet. Only as many are there as its length says. */
type Row = AnyStep[] & Record<0 | 1 | 2 | 3 | 4 | 5 | 6 | 7, AnyStep>;

/**
 * Sends `items`, from `start` on, if they go to steps of which everything is wanted. Returns the index of the next.
 * What a callback throws is left to fail the outlet, which comes to the same as failing its step.
 */
export function sendItems(outlet: Outlet<unknown>, items: readonly unknown[], start: number): number {
  const row = rowOf(outlet);
  if (row === undefined) return start;
  let index = start;
  outlet.sending = true;
  try {
    while (index < items.length && !outlet.closed) index = sendBlock(outlet, row, items, index);
  } finally {
    outlet.sending = false;
  }
  return index;
}

/** The first eight steps after `outlet`, if the fast path applies to them. */
export function rowOf(outlet: Outlet<unknown>): Row | undefined {
  if (!(outlet.out instanceof Step && outlet.ready && outlet.discards === undefined && fastPaths.enabled))
    return undefined;
  const row: AnyStep[] = [];
  for (let step: unknown = outlet.out; step instanceof Step && row.length < 8; step = step.out)
    row.push(step as AnyStep);
  // Demand then needs no counting: a `take` among them asks for less, but stops the outlet when it has had that.
  return row.at(-1)!.unbounded ? (row as Row) : undefined;
}

function sendBlock(outlet: Outlet<unknown>, row: Row, items: readonly unknown[], start: number): number {
  const { length: count, 0: s0, 1: s1, 2: s2, 3: s3, 4: s4, 5: s5, 6: s6, 7: s7 } = row;
  const f0 = s0.callback;
  const f1 = s1?.callback;
  const f2 = s2?.callback;
  const f3 = s3?.callback;
  const f4 = s4?.callback;
  const f5 = s5?.callback;
  const f6 = s6?.callback;
  const f7 = s7?.callback;
  const { out } = row.at(-1)!;
  const limit = start + BLOCK;
  let index = start;
  while (index < limit && index < items.length && outlet.ending === undefined) {
    let value = items[index++];
    let result: unknown;
    steps: {
      result = f0(value, s0.index++);
      if (s0.kind === 'map') value = result;
      else if (!result) continue;
      if (outlet.ending !== undefined) break;
      if (count === 1) break steps;
      result = f1(value, s1.index++);
      if (s1.kind === 'map') value = result;
      else if (!result) continue;
      if (outlet.ending !== undefined) break;
      if (count === 2) break steps;
      result = f2(value, s2.index++);
      if (s2.kind === 'map') value = result;
      else if (!result) continue;
      if (outlet.ending !== undefined) break;
      if (count === 3) break steps;
      result = f3(value, s3.index++);
      if (s3.kind === 'map') value = result;
      else if (!result) continue;
      if (outlet.ending !== undefined) break;
      if (count === 4) break steps;
      result = f4(value, s4.index++);
      if (s4.kind === 'map') value = result;
      else if (!result) continue;
      if (outlet.ending !== undefined) break;
      if (count === 5) break steps;
      result = f5(value, s5.index++);
      if (s5.kind === 'map') value = result;
      else if (!result) continue;
      if (outlet.ending !== undefined) break;
      if (count === 6) break steps;
      result = f6(value, s6.index++);
      if (s6.kind === 'map') value = result;
      else if (!result) continue;
      if (outlet.ending !== undefined) break;
      if (count === 7) break steps;
      result = f7(value, s7.index++);
      if (s7.kind === 'map') value = result;
      else if (!result) continue;
      if (outlet.ending !== undefined) break;
    }
    out.value(value);
  }
  return index;
}
