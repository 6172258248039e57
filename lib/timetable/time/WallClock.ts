import { type Cancellable, type TimeExecutor, virtualTime } from '../../index.js';
import { type TimeScale, Wakeup } from './Wakeup.js';

// No platform tells a program that its clock was set or that it slept, so it has to look.
const LOOK_EVERY: number = 1000;
// Two clocks are never read at quite the same instant.
const READING_ERROR: number = 10;

/** Runs work at times since the epoch, on a clock whose own deadlines ignore the system clock and sleep. */
export class WallClock implements TimeScale {
  /** The wall time less the clock's own, as last seen. */
  private skew: number;
  /** The wall time that each piece of work waits for. */
  private readonly waiting: Map<Wakeup, number> = new Map();
  /** Absent on virtual time, whose two readings cannot part: a simulated year would be 31 million looks. */
  private readonly lookout: Wakeup | undefined;

  /** @param onSetBack Called when the wall time is found to have gone back. */
  constructor(
    private readonly clock: Required<TimeExecutor>,
    private readonly onSetBack: () => void,
  ) {
    this.skew = this.measureSkew();
    this.lookout = isVirtual(clock) ? undefined : new Wakeup(clock, () => this.look());
  }

  now(): number {
    return this.clock.wallTime();
  }

  toWallTime(clockTime: number): number {
    this.followChanges();
    return clockTime + this.skew;
  }

  toClockTime(wallTime: number): number {
    this.followChanges();
    return wallTime - this.skew;
  }

  executeAt(time: number, work: () => void): Cancellable {
    const wakeup: Wakeup = new Wakeup(this.clock, () => {
      // At least a millisecond on, so that a rounding error cannot hold time still.
      if (this.now() < time) return this.realign(Math.min(this.measureSkew(), this.skew - 1));
      this.remove(wakeup);
      work();
    });
    this.followChanges();
    if (this.waiting.size === 0) this.lookLater();
    this.waiting.set(wakeup, time);
    wakeup.set(time - this.skew);
    return { cancel: () => this.remove(wakeup) };
  }

  /** Moves all waiting work, if the wall time has jumped. */
  private followChanges(): void {
    const skew = this.measureSkew();
    if (Math.abs(skew - this.skew) > READING_ERROR) this.realign(skew);
  }

  private remove(wakeup: Wakeup): void {
    wakeup.cancel();
    if (this.waiting.delete(wakeup) && this.waiting.size === 0) this.lookout?.cancel();
  }

  private look(): void {
    this.lookLater();
    this.followChanges();
  }

  private lookLater(): void {
    this.lookout?.set(this.clock.now() + LOOK_EVERY);
  }

  private realign(skew: number): void {
    const wentBack = skew < this.skew - READING_ERROR;
    this.skew = skew;
    for (const [wakeup, time] of this.waiting) wakeup.set(time - skew);
    if (wentBack) this.onSetBack();
  }

  // In this order, a pause between the two readings makes work late and not early.
  private measureSkew(): number {
    return this.clock.wallTime() - this.clock.now();
  }
}

function isVirtual(clock: TimeExecutor): boolean {
  const { now, wallTime } = virtualTime();
  return clock.now === now && clock.wallTime === wallTime;
}
