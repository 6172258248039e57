import { DONE, type Ending } from '../concepts/ending.js';
import { SLACK } from '../concepts/liveness.js';
import type { ManySender, Sender } from '../concepts/sender.js';
import { checkCount } from '../errors/arguments.js';
import type { BaseSender } from '../senders/BaseSender.js';
import { hubOperator, Relay, type Wiring } from '../senders/Relay.js';

class Repeat<T> extends Relay<T> {
  private readonly source: BaseSender<T>;
  private endedAtOnce: boolean = false;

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

  // A run may start work at once, as a task does, so the next starts only when its values are wanted.
  override pull(): void {
    if (this.upcoming === undefined) return super.pull();
    if (this.input !== undefined && !this.mayRestart()) return;
    super.pull();
    this.endedAtOnce = this.input!.state === 'ended';
  }

  // A live source must not be missed. But one that ends as soon as it starts would run without end.
  private mayRestart(): boolean {
    const room = this.outlet.room();
    if (room > 0 || this.cardinality() === 'none') return true;
    return this.outlet.live !== undefined && (!this.endedAtOnce || room > -SLACK);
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
