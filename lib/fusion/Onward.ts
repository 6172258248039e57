import { UNBOUNDED } from '../concepts/protocol.js';
import { fuseSteps } from './FusedSteps.js';
import type { Express, Gate, Input } from './parts.js';

/** Takes values past a child that is about to ask for everything, and whose hub passes them on as they are. */
export function fuseOnward({ up, outlet, asked, declared }: Input): void {
  if (declared !== 'many' || asked === UNBOUNDED) return;
  const source = fuseSteps(up!, new Onward(outlet));
  // An array that is the input itself may also join a loop which goes on from the hub.
  if (source === up && outlet.shortcut?.gate === outlet) source!.shortcut = outlet.shortcut;
}

class Onward implements Express {
  constructor(private readonly outlet: Gate) {}

  value(value: unknown): void {
    this.outlet.send(value);
  }
}
