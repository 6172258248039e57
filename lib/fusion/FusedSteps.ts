import type { Link } from '../concepts/protocol.js';
import { fastPaths } from './fastPaths.js';
import { type AnyStep, type Express, type Gate, isGate } from './parts.js';

/** If nothing but steps lies between `upstream` and an outlet, gives that an express to `end`, and returns it. */
export function fuseSteps(upstream: Link, end: Express): Gate | undefined {
  let link = upstream;
  while ((link as Partial<AnyStep>).role) link = (link as AnyStep).up;
  if (!fastPaths.enabled || !isGate(link)) return undefined;
  link.express = link === upstream ? end : new FusedSteps(link, upstream, end);
  return link;
}

/**
 * Does the work of any row of steps in one method. A call from stage to stage has met every class of stage, so V8
 * must look its target up each time; these calls have met three.
 */
class FusedSteps implements Express {
  constructor(
    private readonly gate: Gate,
    private readonly last: Link,
    private readonly end: Express,
  ) {}

  value(value: unknown): void {
    let step = this.gate.out as AnyStep;
    try {
      for (; ; step = step.out as AnyStep) {
        const index = step.index++;
        if (step.role === 'scan') {
          const { callback } = step;
          value = step.state = index > 0 || step.seeded ? callback(step.state, value, index) : value;
        } else {
          const { callback } = step;
          if (step.role === 'map') value = callback(value, index);
          else if (!callback(value, index)) return this.gate.request(1);
        }
        if (step.verdict !== undefined) return;
        if (step === this.last) return this.end.value(value);
      }
    } catch (error) {
      step.fail(error);
    }
  }
}
