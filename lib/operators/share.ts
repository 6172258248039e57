import { isLiveSupply } from '../concepts/liveness.js';
import type { Context, Sink } from '../concepts/protocol.js';
import type { NeutralOperator } from '../concepts/sender.js';
import { type BaseSender, checkSender } from '../senders/BaseSender.js';
import { source } from '../senders/source.js';
import { type Shared, ShareMember } from './shared/SharedRun.js';

/** `share`, with a replay of the last `replaySize` values. */
export function shareWith(name: string, replaySize: number): NeutralOperator {
  return (input) => {
    const shared: Shared<never> = {
      source: checkSender(name, 'source', input) as BaseSender<never>,
      replaySize,
      run: undefined,
    };
    const { cardinality, supply } = shared.source;
    const makeMember = (out: Sink<never>, context: Context): ShareMember<never> =>
      new ShareMember(out, context, shared);
    return source<never>(cardinality, makeMember, isLiveSupply(supply) ? supply : 'pausable');
  };
}

/**
 * Lets receivers share one run of the source. The first starts it, with its own clock and context; the last to leave
 * stops it, and waits for it to wind down. A pausable source waits for a receiver that is 256 values behind, and
 * receivers that join it in the same tick all get it from its first value. A live source waits for nobody.
 *
 * @example
 * ```ts
 * const ticks = interval(10).pipe(take(3), share());
 * await virtualTime().run(whenAll([ticks.pipe(count()), ticks.pipe(last())])); // => [3, 2]
 * ```
 */
export function share(): NeutralOperator {
  return shareWith('share', 0);
}
