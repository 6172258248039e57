import { DERIVED, liveIn } from '../concepts/liveness.js';
import type { NeutralOperator } from '../concepts/sender.js';
import { checkDuration } from '../errors/arguments.js';
import { TimeoutError } from '../errors/errors.js';
import { hubOperator, sameSupplyForSingle, type Wiring } from '../senders/Relay.js';
import { TimedRelay } from '../senders/TimedRelay.js';

class Timeout<T> extends TimedRelay<T> {
  private wasWanted: boolean = false;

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
    this.outlet.live = liveIn(this.pace()) && DERIVED;
    if (this.wasWanted || this.outlet.live !== undefined) this.outlet.fail(new TimeoutError(this.ms));
  }

  override pull(): void {
    // If upstream has been waiting for this request, the silence until now was not its own.
    if (this.alarm.armed && !this.wasWanted && this.isWanted && !liveIn(this.pace())) this.alarm.cancel();
    super.pull();
    this.countDown();
  }

  // A None needs no demand to make progress, so it is always being waited for.
  private get isWanted(): boolean {
    return this.outlet.room() > 0 || this.cardinality() === 'none';
  }

  private countDown(): void {
    if (this.outlet.closed) return;
    this.wasWanted = this.isWanted;
    if (this.alarm.armed) return;
    if (this.wasWanted || this.outlet.live || liveIn(this.pace())) this.alarm.setAfter(this.clock, this.ms);
  }
}

/**
 * Fails with {@link TimeoutError} if upstream is silent for `ms`. For a pausable source, only time with demand counts.
 * Upstream is stopped, and has cleaned up, before the error arrives.
 *
 * @example
 * ```ts
 * const patient = never().pipe(timeout(100), catchWhen(TimeoutError, ({ ms }) => just(`gave up at ${ms}`)));
 * await virtualTime().run(patient); // => 'gave up at 100'
 * ```
 */
export function timeout(ms: number): NeutralOperator<TimeoutError> {
  checkDuration('timeout', 'ms', ms);
  return hubOperator<unknown, never>(
    'timeout',
    (wiring) => new Timeout(wiring, ms),
    undefined,
    sameSupplyForSingle,
  );
}
