import type { TimeExecutor } from '../concepts/executor.js';
import type { Sink } from '../concepts/protocol.js';
import type { ManySender } from '../concepts/sender.js';
import { checkDuration } from '../errors/arguments.js';
import { Beats } from '../executors/Beats.js';
import { Alarm, clockOf } from '../senders/Alarm.js';
import { Driver } from '../senders/Driver.js';
import { source } from '../senders/source.js';

class Interval extends Driver<number> {
  private readonly alarm: Alarm = new Alarm(this.outlet, () => this.outlet.send(this.sent++));
  private beats: Beats | undefined = undefined;
  private sent: number = 0;

  constructor(
    out: Sink<number>,
    private readonly clock: TimeExecutor,
    private readonly ms: number,
  ) {
    super(out);
  }

  override pull(): void {
    this.beats ??= new Beats(this.clock, this.ms);
    if (this.outlet.ready && !this.alarm.armed) this.alarm.setAt(this.clock, this.beats.next());
  }

  override interrupt(): void {
    this.alarm.cancel();
  }
}

/**
 * Sends 0, 1, 2 and so on, every `ms`, without drift. A beat that finds no demand is skipped; the numbers stay
 * consecutive.
 *
 * @example
 * ```ts
 * await virtualTime().run(interval(1000).pipe(take(3), toArray())); // => [0, 1, 2]
 * ```
 */
export function interval(ms: number): ManySender<number> {
  checkDuration('interval', 'ms', ms);
  return source('many', (out, context) => new Interval(out, clockOf(context), ms));
}
