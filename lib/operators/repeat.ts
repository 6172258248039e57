import { DONE, type Ending } from '../concepts/ending.js';
import type { ManySender, Sender } from '../concepts/sender.js';
import { checkCount } from '../errors/arguments.js';
import type { BaseSender } from '../senders/BaseSender.js';
import { hubOperator, Relay, type Wiring } from '../senders/Relay.js';
import { mayRunAgain } from './shared/mayRunAhead.js';

class Repeat<T> extends Relay<T> {
  private readonly source: BaseSender<T>;

  constructor(
    wiring: Wiring<T, T>,
    private left: number,
  ) {
    super(wiring);
    this.source = wiring.source;
  }

  override childEnded(ending: Ending): void {
    if (ending.kind === 'done' && --this.left > 0) this.upcoming = this.source;
    else this.outlet.close(ending);
  }

  override begin(): void {
    if (this.left === 0) this.outlet.close(DONE);
  }

  // A run may start work at once, as a task does, so the next starts only when its values are wanted. But a live
  // source must not be missed.
  protected override awaitsDemand(): boolean {
    const { outlet } = this;
    if (this.input === undefined) return false;
    if (outlet.room() > 0 || this.cardinality() === 'none') return false;
    return outlet.live === undefined || !mayRunAgain(outlet, this.input);
  }
}

/**
 * Runs upstream `count` times in all, each time once the last run is done and has cleaned up.
 *
 * @example
 * ```ts
 * await just('ha').pipe(repeat(3), toArray(), get); // => ['ha', 'ha', 'ha']
 * ```
 */
export function repeat(count: number = Infinity): <T, E>(source: Sender<T, E>) => ManySender<T, E> {
  checkCount('repeat', 'count', count);
  return hubOperator<unknown, never>('repeat', (wiring) => new Repeat(wiring, count), 'many');
}
