import fc from 'fast-check';
import { readFile } from 'node:fs/promises';
import * as sx from 'sendrx';
import { takeUnhandled } from '../support/lostErrors.js';
import { promisesSettled } from '../support/run.js';

const DAY = 86_400_000;

it.each([
  [undefined, 0],
  [-5, -5],
  [new Date('2030-01-01T00:00Z'), 1_893_456_000_000],
])('with startAt %p, starts at %d', (startAt, time) => {
  const clock = sx.virtualTime({ startAt });
  expect([clock.now(), clock.wallTime(), clock.pending]).toEqual([time, time, 0]);
});

describe('advancing by hand', () => {
  it('runs each piece of work at its own time, by deadline and then submission, however the steps fall', () => {
    const job = fc.record({ time: fc.nat(30), cancel: fc.boolean() });
    const property = fc.property(
      fc.array(job, { maxLength: 100, size: 'max' }),
      fc.array(fc.nat(9)),
      (jobs, steps) => {
        const clock = sx.virtualTime();
        const ran: number[][] = [];
        const handles = jobs.map(({ time }, index) =>
          clock.executeAt(time, () => ran.push([clock.now(), index])),
        );
        jobs.forEach(({ cancel }, index) => cancel && handles[index]!.cancel());
        const due = jobs
          .flatMap(({ time, cancel }, index) => (cancel ? [] : [[time, index]]))
          .sort((a, b) => a[0]! - b[0]!);
        for (const step of [...steps, 30]) {
          clock.advanceBy(step);
          expect(ran).toEqual(due.filter(([time]) => time! <= clock.now()));
          expect(clock.pending).toBe(due.length - ran.length);
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  it('runs nothing until it is told to', async () => {
    const [clock, work] = [sx.virtualTime(), jest.fn()];
    clock.execute(work);
    await promisesSettled();
    expect(work).not.toHaveBeenCalled();
    clock.advanceBy(0);
    expect(work).toHaveBeenCalledTimes(1);
  });

  it('includes work that falls due on the way, and never goes back for overdue work', () => {
    const [clock, times] = [sx.virtualTime(), [] as number[]];
    const note = () => times.push(clock.now());
    clock.executeAt(5, () => [8, 2, 11].forEach((time) => clock.executeAt(time, note)));
    clock.advanceTo(10);
    expect([times, clock.now(), clock.pending]).toEqual([[5, 8], 10, 1]);
  });

  it('never runs work for Infinity, nor counts it', () => {
    const [clock, work] = [sx.virtualTime(), jest.fn()];
    clock.executeAt(Infinity, work);
    clock.advanceTo(Number.MAX_VALUE);
    expect([work.mock.calls, clock.pending]).toEqual([[], 0]);
  });

  it('is refused from inside work, which costs the clock nothing', () => {
    const [clock, work] = [sx.virtualTime(), jest.fn()];
    clock.executeAt(1, () => clock.advanceBy(100));
    clock.executeAt(2, work);
    clock.advanceBy(2);
    expect(takeUnhandled()).toEqual([
      new sx.SendrxError('Virtual time cannot be advanced by work that it is running'),
    ]);
    expect([work.mock.calls.length, clock.now()]).toEqual([1, 2]);
  });
});

describe('run', () => {
  it('jumps to each deadline, and no further than the ending', async () => {
    const clock = sx.virtualTime();
    clock.executeAt(40 * DAY, () => {});
    expect(await clock.run(sx.timer(30 * DAY))).toBe(0);
    await promisesSettled();
    expect([clock.now(), clock.pending]).toEqual([30 * DAY, 1]);
  });

  it('lets a long chain of promises settle before time moves', async () => {
    const slowToSettle = sx.task(async () => {
      for (let left = 1000; left > 0; left--) await null;
      return 'settled';
    });
    expect(await sx.virtualTime().run(slowToSettle.pipe(sx.timeout(1)))).toBe('settled');
  });

  it('runs async code that waits on the same clock', async () => {
    const clock = sx.virtualTime();
    const sleep = (ms: number) => sx.get(sx.timer(ms), { clock });
    await clock.run(sx.range(1, 3).pipe(sx.forEach((days) => sleep(days * DAY))));
    expect(clock.now()).toBe(6 * DAY);
  });

  it('goes on after real I/O, but does not hold time back for it', async () => {
    const read = sx.task(() => readFile(__filename));
    expect(await sx.virtualTime().run(read.pipe(sx.concatMap(() => sx.timer(DAY))))).toBe(0);
    const stuck = sx.task(() => new Promise(() => {}));
    await expect(sx.virtualTime().run(stuck.pipe(sx.timeout(DAY)))).rejects.toThrow(sx.TimeoutError);
  });

  it('serves several runs at once, on one time line', async () => {
    const clock = sx.virtualTime();
    const endOf = (ms: number) => clock.run(sx.timer(ms)).then(() => clock.now());
    expect(await Promise.all([endOf(30), endOf(10), endOf(0), clock.run(sx.just(1))])).toEqual([
      30, 10, 0, 1,
    ]);
  });

  it('ends as get does', async () => {
    const clock = sx.virtualTime();
    expect(await clock.run(sx.empty())).toBeUndefined();
    await expect(clock.run(sx.fail('oops'))).rejects.toBe('oops');
    await expect(clock.run(sx.just(1).pipe(sx.filter(() => false)))).rejects.toThrow(sx.EmptyError);
    const controller = new AbortController();
    clock.executeAt(5, () => controller.abort('enough'));
    await expect(clock.run(sx.timer(10), { signal: controller.signal })).rejects.toBe('enough');
    expect([clock.now(), clock.pending]).toEqual([5, 0]);
  });

  it('works under fake timers', async () => {
    jest.useFakeTimers();
    try {
      expect(await sx.virtualTime().run(sx.timer(DAY))).toBe(0);
    } finally {
      jest.useRealTimers();
    }
  });
});

it.each<[(clock: sx.VirtualTime) => unknown, ErrorConstructor, string]>([
  [() => sx.virtualTime(5 as never), TypeError, 'virtualTime: options'],
  [() => sx.virtualTime({ startAt: Infinity }), RangeError, 'virtualTime: startAt'],
  [() => sx.virtualTime({ startAt: new Date(NaN) }), RangeError, 'virtualTime: startAt'],
  [() => sx.virtualTime({ startAt: null as never }), TypeError, 'virtualTime: startAt'],
  [(clock) => clock.advanceBy(-1), RangeError, 'advanceBy: ms'],
  [(clock) => clock.advanceBy(Infinity), RangeError, 'advanceBy: ms'],
  [(clock) => clock.advanceBy('1' as never), TypeError, 'advanceBy: ms'],
  [(clock) => clock.advanceTo(9), RangeError, 'advanceTo: time must be finite, and 10 or later, but got 9'],
  [(clock) => clock.executeAt(NaN, () => {}), RangeError, 'executeAt: time'],
  [(clock) => clock.run(sx.interval(1) as never), TypeError, 'run: sender must be a None or a Single'],
])('refuses bad arguments at the call (%#)', (call, kind, message) => {
  const clock = sx.virtualTime({ startAt: 10 });
  expect(() => call(clock)).toThrow(kind);
  expect(() => call(clock)).toThrow(message);
});
