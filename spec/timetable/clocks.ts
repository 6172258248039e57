import { virtualTime } from 'sendrx';

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const iso = (time: number | Date) => new Date(time).toISOString().replace(':00.000', '');

/** Virtual time with the faults of a real machine: its system clock can be set, and its event loop can stall. */
export function machine(startAt = '2030-01-01T00:00Z') {
  const inner = virtualTime();
  let stalled = 0;
  let skew = Date.parse(startAt);
  // Work that was queued before a stall is queued again, so that it runs as soon as the stall is over.
  const waiting = new Set<{ arm(): void }>();
  const clock = {
    now: () => inner.now() + stalled,
    wallTime: () => clock.now() + skew,
    execute: (work: () => void) => clock.executeAt(clock.now(), work),
    executeAt(time: number, work: () => void) {
      let job: { cancel(): void } | undefined;
      const entry = {
        arm() {
          job?.cancel();
          job = inner.executeAt(time - stalled, () => (waiting.delete(entry), work()));
        },
        cancel: () => void (waiting.delete(entry), job!.cancel()),
      };
      waiting.add(entry);
      entry.arm();
      return entry;
    },
    advanceBy: (ms: number) => inner.advanceBy(ms),
    pending: () => inner.pending,
    /** Setting the system clock, or, forwards, a sleep. */
    jump: (ms: number) => void (skew += ms),
    stall(ms: number) {
      stalled += ms;
      for (const entry of waiting) entry.arm();
    },
  };
  return clock;
}

/** Virtual time that has no `wallTime`. */
export function withoutCalendar(inner = virtualTime()) {
  return {
    now: () => inner.now(),
    execute: (work: () => void) => inner.execute(work),
    executeAt: (time: number, work: () => void) => inner.executeAt(time, work),
  };
}
