import type { NeutralOperator } from '../concepts/sender.js';
import { checkPeriod } from '../errors/arguments.js';
import { warnOfExtra } from '../errors/warnings.js';
import { Beats } from '../executors/Beats.js';
import { hubOperator } from '../senders/Relay.js';
import { Thinning } from './shared/Thinning.js';

class SampleTime<T> extends Thinning<T> {
  private beats: Beats | undefined = undefined;

  protected ring(): void {
    this.candidate.send();
  }

  override pull(): void {
    super.pull();
    if (!this.alarm.armed)
      this.alarm.setAt(this.clock, (this.beats ??= new Beats(this.clock, this.ms)).next());
  }
}

/**
 * Every `ms`, sends the newest value if there has been one since the last time.
 *
 * @example
 * ```ts
 * await virtualTime().run(interval(10).pipe(take(6), sampleTime(24), toArray())); // => [1, 3]
 * ```
 */
export function sampleTime(ms: number): NeutralOperator {
  checkPeriod('sampleTime', 'ms', ms);
  warnOfExtra('sampleTime', arguments, 1);
  return hubOperator<unknown, never>('sampleTime', (wiring) => new SampleTime(wiring, ms));
}
