import type { LiveSource, Origin } from '../concepts/liveness.js';
import { UNBOUNDED } from '../concepts/protocol.js';
import { fuseSteps } from './FusedSteps.js';
import type { Express, Input, OutletPart } from './parts.js';

/** Takes values past a child that is about to ask for everything, and whose hub passes them on as they are. */
export function fuseOnward({ up, outlet, origin, asked, declared, cause }: Input): void {
  if (declared === 'many' && asked !== UNBOUNDED) fuseSteps(up!, new Onward(outlet, origin, cause));
}

class Onward implements Express {
  constructor(
    private readonly outlet: OutletPart,
    private readonly origin: Origin,
    private readonly cause: LiveSource | undefined,
  ) {}

  value(value: unknown): void {
    const { outlet } = this;
    const live = this.origin.live ?? this.cause;
    if (outlet.live !== live) outlet.live = live;
    outlet.send(value);
  }
}
