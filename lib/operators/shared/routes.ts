import type { Sink } from '../../concepts/protocol.js';
import { Child } from '../../senders/Child.js';
import type { Hub } from '../../senders/Hub.js';
import type { Outlet } from '../../senders/Outlet.js';

/** A last stage that passes its values on to receivers of its own, as a shared run does. */
export interface BranchingSink {
  branches(): readonly Sink<never>[];
}

/** The last stage after `start`, which identifies its run. */
export function endOf(start: Sink<never>): Sink<never> {
  let sink = start;
  while (sink.out !== undefined) sink = sink.out;
  return sink;
}

/** The inputs of hubs that the values of `start` pass through, on their way to any receiver. */
export function inputsAfter(start: Sink<never>): Child<unknown>[] {
  const inputs: Child<unknown>[] = [];
  const sinks = new Set<Sink<never> & Partial<BranchingSink>>([start]);
  for (const sink of sinks) {
    for (const next of sink.branches?.() ?? (sink.out === undefined ? [] : [sink.out])) sinks.add(next);
    if (sink instanceof Child) inputs.push(sink);
  }
  return inputs;
}

/** The outlet of the first hub that the values of both `one` and `other` pass through. */
export function junctionOf(one: Sink<never>, other: Sink<never>): Outlet<unknown> | undefined {
  const ofOther = new Set(inputsAfter(other).map(({ outlet }) => outlet));
  return inputsAfter(one).find(({ outlet }) => ofOther.has(outlet))?.outlet;
}

/** Those of `starts` whose values first meet another's at an input that waits for that other, as one of a `zip` does. */
export function waitingForOthers(starts: readonly Sink<never>[]): Set<Sink<never>> {
  const routes = starts.map(inputsAfter);
  const passing = new Map<Outlet<unknown>, number>();
  for (const { outlet } of routes.flat()) passing.set(outlet, (passing.get(outlet) ?? 0) + 1);
  const meetings = routes.map((route) => route.find(({ outlet }) => passing.get(outlet)! > 1));
  return new Set(starts.filter((_start, index) => meetings[index] && isHeldBack(meetings[index])));
}

/** Whether `input` may be left without demand until another input of its hub has sent something. */
export function isHeldBack(input: Child<unknown>): boolean {
  return (input.outlet.driver as Hub<unknown>).holdsBack?.(input) ?? false;
}
