import type { None } from '../concepts/cardinality.js';
import type { Link } from '../concepts/protocol.js';
import type { FixedOperator } from '../concepts/sender.js';
import { Stage } from '../senders/Stage.js';
import { stageOperator } from '../senders/stageOperator.js';

class IgnoreElementsStage extends Stage<unknown, never> {
  override starting(up: Link): void {
    super.starting(up);
    up.request(Infinity);
  }

  value(): void {}

  override request(): void {}
}

/** A None that runs upstream to its end, and drops every value. */
export function ignoreElements(): FixedOperator<unknown, never, None> {
  return stageOperator<unknown, never>('ignoreElements', (out) => new IgnoreElementsStage(out), 'none');
}
