import type { NeutralOperator } from '../concepts/sender.js';
import { checkDuration } from '../errors/arguments.js';
import { TimeoutError } from '../errors/errors.js';
import { hubOperator, type Wiring } from '../senders/Relay.js';
import { TimedRelay } from '../senders/TimedRelay.js';

class Timeout<T> extends TimedRelay<T> {
  constructor(
    wiring: Wiring<T, T>,
    private readonly ms: number,
  ) {
    super(wiring);
  }

  override receive(value: T): void {
    this.alarm.cancel();
    this.outlet.send(value);
    this.countDown();
  }

  protected ring(): void {
    this.outlet.fail(new TimeoutError(this.ms));
  }

  override pull(): void {
    super.pull();
    this.countDown();
  }

  // A None needs no demand to make progress, so it is always being waited for.
  private countDown(): void {
    if (this.alarm.armed || this.outlet.closed) return;
    if (this.outlet.room() > 0 || this.cardinality() === 'none') this.alarm.setAfter(this.clock, this.ms);
  }
}

/**
 * Fails with {@link TimeoutError} if upstream is silent for `ms` while there is demand. Upstream is stopped, and
 * has cleaned up, before the error arrives.
 *
 * @example
 * ```ts
 * const patient = never().pipe(timeout(100), catchWhen(TimeoutError, ({ ms }) => just(`gave up at ${ms}`)));
 * await virtualTime().run(patient); // => 'gave up at 100'
 * ```
 */
export function timeout(ms: number): NeutralOperator<TimeoutError> {
  checkDuration('timeout', 'ms', ms);
  return hubOperator<unknown, never>('timeout', (wiring) => new Timeout(wiring, ms));
}
