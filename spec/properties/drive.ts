import fc from 'fast-check';
import { virtualTime } from 'sendrx';
import { probe } from 'sendrx/testing';
import { takeDropped, takeUnhandled } from '../support/lostErrors.js';
import { promisesSettled } from '../support/run.js';
import { build, type Plan, World } from './pipelines.js';

const demand = fc.constantFrom(0, 1, 1, 2, 5, Infinity);
const sometime = (max: number) => fc.option(fc.nat(max), { nil: undefined, freq: 2 });

/** How a receiver behaves, and where faults strike. */
export const scripts = fc.record(
  {
    initial: demand,
    inCallback: fc.constantFrom(0, 0, 1, 3),
    later: fc.array(demand, { maxLength: 8 }),
    stopAtValue: sometime(5),
    stopAtCall: sometime(15),
    throwAtCall: sometime(15),
  },
  { noNullPrototype: true },
);

type Script = typeof scripts extends fc.Arbitrary<infer S> ? S : never;

/** Runs a plan by a script, one tick of virtual time to each later request, and then stops it and lets it wind down. */
export async function drive(plan: Plan, script: Script) {
  // What a failed try left behind must not mislead the shrinking.
  takeDropped();
  takeUnhandled();
  const controller = new AbortController();
  const world = new World({
    throwAt: script.throwAtCall,
    stopAt: script.stopAtCall,
    stop: () => controller.abort(),
  });
  const sender = build(plan, world);
  const clock = virtualTime();
  let received = 0;
  let callsAtEnding: number | undefined;
  const run = probe(sender, {
    clock,
    signal: controller.signal,
    request: script.initial,
    onValue(value, up) {
      if (controller.signal.aborted) throw new Error('A value came after the abort');
      world.log.push(`received ${value}`);
      if (received++ === script.stopAtValue) up.stop();
      else if (script.inCallback > 0) up.request(script.inCallback);
    },
    isCleanedUp() {
      callsAtEnding = world.calls;
      return world.open === 0;
    },
  });
  for (const count of script.later) {
    if (count > 0) run.request(count);
    await promisesSettled();
    clock.advanceBy(1);
  }
  run.stop();
  for (let tick = 0; tick < 100 && run.ending === undefined; tick++) {
    await promisesSettled();
    clock.advanceBy(1);
  }
  await promisesSettled();
  return { sender, world, run, clock, callsAtEnding, dropped: takeDropped(), unhandled: takeUnhandled() };
}
