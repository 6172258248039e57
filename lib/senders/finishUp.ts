import type { Holder } from '../concepts/discards.js';
import type { Context } from '../concepts/protocol.js';
import { BaseSender } from './BaseSender.js';
import { waitFor } from './foreign.js';
import { connectInner } from './StackBreak.js';

/** Waits for what a user's clean-up returned. A sender is run to its end, out of reach of any stop. */
export function finishUp(outlet: Holder, result: unknown, context: Context): void {
  if (!(result instanceof BaseSender)) return waitFor(outlet, result);
  outlet.hold();
  connectInner(
    result,
    {
      starting: (up) => up.request(Infinity),
      value(): void {},
      end(ending): void {
        if (ending.kind === 'error') outlet.fail(ending.error);
        outlet.letGo();
      },
    },
    context,
  );
}
