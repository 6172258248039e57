import { UNBOUNDED } from '../concepts/protocol.js';
import { fuseSteps } from './FusedSteps.js';
import type { Express, Input } from './parts.js';

/** Takes values past a child that is about to ask for everything, and whose hub passes them on as they are. */
export function fuseOnward(input: Input): void {
  if (input.declared === 'many' && input.asked !== UNBOUNDED) fuseSteps(input.up!, new Onward(input));
}

class Onward implements Express {
  constructor(private readonly input: Input) {}

  value(value: unknown): void {
    const { outlet, origin, cause } = this.input;
    outlet.live = origin.live ?? cause;
    outlet.send(value);
  }
}
