import type { Link } from '../concepts/protocol.js';
import { fastPaths } from './fastPaths.js';
import {
  type AnyStep,
  type Express,
  isOpenWide,
  isOutlet,
  type OutletPart,
  type Shortcut,
  type Step,
} from './parts.js';

/** Returns the outlet above `upstream`, having given it a faster way to `end`, if only steps lie between them. */
export function fuseSteps(upstream: Link, end: Express): OutletPart | undefined {
  let link = upstream;
  while ((link as Partial<AnyStep>).role) link = (link as AnyStep).up;
  if (!fastPaths.enabled || !isOutlet(link) || link.discards !== undefined) return undefined;
  link.express = link === upstream ? end : (link.shortcut = new FusedSteps(link, upstream, end));
  return link;
}

/**
 * Does the work of any row of steps in one method. A call from stage to stage has met every class of stage, so V8
 * must look its target up each time. This method meets only three.
 */
class FusedSteps implements Express, Shortcut {
  constructor(
    private readonly outlet: OutletPart,
    private readonly last: Link,
    private readonly end: Express,
  ) {}

  sendItems(outlet: OutletPart, items: readonly unknown[], index: number): number {
    if (!isOpenWide(outlet)) return index;
    outlet.sending = true;
    try {
      while (index < items.length && !outlet.closed) this.value(items[index++]);
      return index;
    } finally {
      outlet.sending = false;
    }
  }

  value(value: unknown): void {
    let step = this.outlet.out as AnyStep;
    try {
      for (; ; step = step.out as AnyStep) {
        const index = step.index++;
        const { callback } = step as Step<'map' | 'filter'>;
        if (step.role === 'map') value = callback(value, index);
        else if (step.role === 'scan') value = step.advance(value, index);
        else if (!callback(value, index)) return this.outlet.request(1);
        if (step.verdict !== undefined) return;
        if (step === this.last) return this.end.value(value);
      }
    } catch (error) {
      step.fail(error);
    }
  }
}
