import type { NeutralOperator } from '../concepts/sender.js';
import { checkFunction } from '../errors/arguments.js';
import { finishUp } from '../senders/finishUp.js';
import type { Cleanup } from '../senders/Producer.js';
import { hubOperator, Relay, sameSupply, type Wiring } from '../senders/Relay.js';

class Finalize<T> extends Relay<T> {
  constructor(
    wiring: Wiring<T, T>,
    private readonly cleanup: Cleanup,
  ) {
    super(wiring);
  }

  override release(): void {
    finishUp(this.outlet, this.cleanup.call(undefined), this.context);
  }
}

/**
 * Calls `cleanup` once upstream has wound down, however it ended, and passes the ending on only after that. If it
 * returns a promise or a sender, that is waited for.
 *
 * @example
 * ```ts
 * const log: string[] = [];
 * await just(1).pipe(finalize(async () => log.push('closed')), get);
 * log; // => ['closed']
 * ```
 */
export function finalize(cleanup: Cleanup): NeutralOperator {
  checkFunction('finalize', 'cleanup', cleanup);
  return hubOperator<unknown, never>(
    'finalize',
    (wiring) => new Finalize(wiring, cleanup),
    undefined,
    sameSupply,
  );
}
