import { UNBOUNDED } from '../concepts/protocol.js';
import { fuseSteps } from './FusedSteps.js';
import type { Express, Input, OutletPart } from './parts.js';

/** Takes values past a child that is about to ask for everything, and whose hub passes them on as they are. */
export function fuseOnward({ up, outlet, asked, declared }: Input): void {
  if (declared === 'many' && asked !== UNBOUNDED) fuseSteps(up!, new Onward(outlet));
}

class Onward implements Express {
  constructor(private readonly outlet: OutletPart) {}

  value(value: unknown): void {
    this.outlet.send(value);
  }
}
