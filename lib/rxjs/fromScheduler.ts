import type { SchedulerLike, Subscription } from 'rxjs';
import { badArgument, checkFunction, checkTime, hasMethod } from '../errors/arguments.js';
import { warnOfExtra } from '../errors/warnings.js';
import {
  type Cancellable,
  type Executor,
  strand,
  type TimeExecutor,
  type VirtualTime,
  virtualTime,
} from '../index.js';

// RxJS hands its delays to native timers, which fire at once when given more than this.
const LONGEST_DELAY: number = 2 ** 31 - 1;

/** Runs `work` through `execute` as our executors do: guarded, and with the caller's `AsyncLocalStorage` store. */
function asJob(work: () => void, execute: Executor['execute']): Cancellable {
  return strand({ execute }).execute(work);
}

class SchedulerClock implements Required<TimeExecutor> {
  private latest: number = -Infinity;
  /** How far the scheduler's time has gone back in all. */
  private setBack: number = 0;
  /** Sorts timed work into `due`, since native timers keep no order between different delays. */
  private readonly sorter: VirtualTime = virtualTime({ startAt: -Number.MAX_VALUE });
  private readonly due: Set<() => void> = new Set();

  constructor(private readonly scheduler: SchedulerLike) {}

  now(): number {
    const time = this.scheduler.now();
    if (time < this.latest) this.setBack += this.latest - time;
    this.latest = time;
    return time + this.setBack;
  }

  wallTime(): number {
    return this.scheduler.now();
  }

  execute(work: () => void): Cancellable {
    checkFunction('execute', 'work', work);
    return asJob(work, (turn) => {
      const action = this.scheduler.schedule(() => turn());
      return { cancel: () => action.unsubscribe() };
    });
  }

  executeAt(time: number, work: () => void): Cancellable {
    checkTime('executeAt', 'time', time);
    checkFunction('executeAt', 'work', work);
    return time === Infinity ? { cancel(): void {} } : asJob(work, (turn) => this.enter(time, turn));
  }

  // Each piece of work has an action of its own, so that it keeps its place among RxJS's work of the same time.
  private enter(time: number, work: () => void): Cancellable {
    let action: Subscription | undefined;
    const place = this.sorter.executeAt(time, () => this.due.add(run));
    const cancel = (): void => {
      place.cancel();
      this.due.delete(run);
      action?.unsubscribe();
    };
    const run = (): void => {
      cancel();
      work();
    };
    const wait = (): void => {
      const delay = Math.min(Math.max(time - this.now(), 0), LONGEST_DELAY);
      action = this.scheduler.schedule(() => (this.now() < time ? wait() : this.runUpTo(time, run)), delay);
    };
    wait();
    return { cancel };
  }

  private runUpTo(time: number, last: () => void): void {
    this.sorter.advanceTo(Math.max(time, this.sorter.now()));
    for (const run of this.due) {
      if (!this.due.has(last)) return;
      run();
    }
  }
}

/**
 * Makes a clock of an RxJS scheduler, so that RxJS's `TestScheduler`, for one, drives our time operators.
 *
 * @example
 * ```ts
 * import { VirtualTimeScheduler } from 'rxjs';
 *
 * const scheduler = new VirtualTimeScheduler();
 * const rang = get(timer(60_000), { clock: fromScheduler(scheduler) });
 * scheduler.flush();
 * [await rang, scheduler.now()]; // => [0, 60_000]
 * ```
 */
export function fromScheduler(scheduler: SchedulerLike): Required<TimeExecutor> {
  warnOfExtra('fromScheduler', arguments, 1);
  if (hasMethod(scheduler, 'schedule') && hasMethod(scheduler, 'now')) return new SchedulerClock(scheduler);
  throw badArgument('fromScheduler', 'scheduler', 'an RxJS scheduler, with schedule and now', scheduler);
}
