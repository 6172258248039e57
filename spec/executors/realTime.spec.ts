import fc from 'fast-check';
import {
  debounceTime,
  eventLoop,
  get,
  interval,
  realTime,
  scheduleAfter,
  subject,
  take,
  timer,
} from 'sendrx';
import { probe } from 'sendrx/testing';
import { runModule } from '../support/programs.js';
import { quietCheckExecutor as checkExecutor } from '../testing/quietCheckExecutor.js';
import { onNativeTimers } from './nativeTimers.js';

const DAY = 86_400_000;
const onRealTime = { clock: realTime, request: Infinity };

describe.each([
  ['on time', 0],
  ['1 ms late', 1],
  ['7 ms late', 7],
  ['1.5 ms early', -1.5],
])('on native timers that fire %s', (_name, skew) => {
  it('work runs by deadline, then by submission, never early, and no later than the timers make it', () => {
    const job = fc.record({
      time: fc.integer({ min: -8, max: 120 }).map((n) => n / 4),
      cancel: fc.boolean(),
    });
    const property = fc.property(fc.array(job, { maxLength: 80, size: 'max' }), (jobs) =>
      onNativeTimers(skew, (platform) => {
        const ran: { index: number; lateBy: number }[] = [];
        const handles = jobs.map(({ time }, index) =>
          realTime.executeAt(time, () => ran.push({ index, lateBy: realTime.now() - Math.max(time, 0) })),
        );
        jobs.forEach(({ cancel }, index) => cancel && handles[index]!.cancel());
        platform.advanceBy(100);
        const due = [...jobs.keys()]
          .filter((index) => !jobs[index]!.cancel)
          .sort((a, b) => jobs[a]!.time - jobs[b]!.time);
        expect(ran.map(({ index }) => index)).toEqual(due);
        expect(ran.filter(({ lateBy }) => lateBy < 0 || lateBy > Math.max(skew, 0) + 1)).toEqual([]);
        expect(platform.pending).toBe(0);
      }),
    );
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  it.each([2 ** 31 - 1, 2 ** 31, 30 * DAY, 3650 * DAY])(
    'a timer of %d ms fires then, and not at once',
    (ms) =>
      onNativeTimers(skew, (platform) => {
        const run = probe(timer(ms), onRealTime);
        platform.advanceTo(ms - 0.1);
        expect(run.values).toEqual([]);
        platform.advanceTo(ms + 10);
        expect(run.values).toEqual([0]);
      }),
  );

  it('500 beats of interval(10) end within one beat of 5,000 ms', () =>
    onNativeTimers(skew, (platform) => {
      const run = probe(interval(10).pipe(take(500)), onRealTime);
      platform.advanceTo(10_000);
      expect(run.values).toHaveLength(500);
      expect(run.signals.at(-1)!.time).toBeGreaterThanOrEqual(5000);
      expect(run.signals.at(-1)!.time).toBeLessThan(5010);
    }));
});

it('keeps one native timer for any amount of work, none for Infinity, and none once all is cancelled', () =>
  onNativeTimers(0, (platform) => {
    realTime.executeAt(Infinity, () => {});
    expect(platform.pending).toBe(0);
    const jobs = Array.from({ length: 1000 }, (_, n) => realTime.executeAt(2000 - n, () => {}));
    expect(platform.pending).toBe(1);
    for (const job of jobs) job.cancel();
    expect(platform.pending).toBe(0);
  }));

it('lets work cancel other work that is due, and add more', () =>
  onNativeTimers(0, (platform) => {
    const order: string[] = [];
    realTime.executeAt(5, () => {
      doomed.cancel();
      realTime.executeAt(6, () => order.push('added'));
    });
    const doomed = realTime.executeAt(5, () => order.push('doomed'));
    platform.advanceTo(6);
    expect(order).toEqual(['added']);
  }));

it('is never early on the real timers', async () => {
  const lateness = Array.from({ length: 100 }, (_, n) => {
    const deadline = realTime.now() + n * 0.37;
    return new Promise<number>((resolve) =>
      realTime.executeAt(deadline, () => resolve(performance.now() - deadline)),
    );
  });
  expect(Math.min(...(await Promise.all(lateness)))).toBeGreaterThanOrEqual(0);
});

it('is the clock of a run that names none', async () => {
  expect(await get(scheduleAfter(1))).toBe(realTime);
});

it('gives the platform no delay that it would warn of', async () => {
  const result = await runModule(`
    import { get, timer } from 'sendrx';
    const month = timer(${30 * DAY}).submit(() => console.log('fired'));
    await get(timer(5));
    await new Promise((resolve) => setTimeout(resolve, 5));
    month.stop();`);
  expect(result).toEqual({ code: 0, stdout: '', stderr: '' });
});

it('refuses a time that is none', () => {
  expect(() => realTime.executeAt(NaN, () => {})).toThrow(RangeError);
  expect(() => realTime.executeAt(new Date() as never, () => {})).toThrow(
    'executeAt: time must be a time in milliseconds',
  );
  expect(() => realTime.executeAt(Infinity, 1 as never)).toThrow('executeAt: work must be a function');
});

describe("under jest's fake timers", () => {
  beforeEach(() => void jest.useFakeTimers());
  afterEach(() => void jest.useRealTimers());

  // Fake timers know only whole milliseconds, so deadlines are told apart only to that.
  it('keeps the rules, but for the order within a millisecond', async () => {
    await checkExecutor(() => realTime, {
      drive: () => jest.advanceTimersByTime(1),
      ordered: true,
      skip: [10],
    });
    const ran: number[][] = [];
    const start = realTime.now();
    [3, 1.5, 3, 1].forEach((ms, index) =>
      realTime.executeAt(start + ms, () => ran.push([index, realTime.now() - start])),
    );
    jest.advanceTimersByTime(3);
    expect(ran).toEqual([
      [3, 1],
      [1, 2],
      [0, 3],
      [2, 3],
    ]);
  });

  it('moves time operators exactly', () => {
    const keys = subject<string>();
    const run = probe(keys.pipe(debounceTime(300)), onRealTime);
    keys.value('a');
    jest.advanceTimersByTime(299);
    expect(run.values).toEqual([]);
    jest.advanceTimersByTime(1);
    expect(run.values).toEqual(['a']);
  });

  it('fires a timer of 30 days on day 30', () => {
    const run = probe(timer(30 * DAY), onRealTime);
    jest.advanceTimersByTime(30 * DAY - 1);
    expect(run.values).toEqual([]);
    jest.advanceTimersByTime(1);
    expect(run.values).toEqual([0]);
  });

  it.each([DAY, -DAY])('moves nothing but wallTime when the system clock jumps by %d ms', (jump) => {
    const [now, wallTime] = [realTime.now(), realTime.wallTime()];
    const run = probe(timer(1000), onRealTime);
    jest.setSystemTime(Date.now() + jump);
    expect([realTime.now(), realTime.wallTime()]).toEqual([now, wallTime + jump]);
    jest.advanceTimersByTime(999);
    expect(run.values).toEqual([]);
    jest.advanceTimersByTime(1);
    expect(run.values).toEqual([0]);
  });

  it('works with runAllTimers, and leaves no timer after a stop', () => {
    const work = jest.fn();
    eventLoop.execute(work);
    timer(DAY).submit(work);
    interval(5).submit(work).stop();
    jest.runAllTimers();
    expect([work.mock.calls.length, jest.getTimerCount()]).toEqual([2, 0]);
  });

  it('goes on after clearAllTimers, without the work that was cleared', () => {
    const cleared = probe(timer(5), onRealTime);
    jest.clearAllTimers();
    const run = probe(timer(10), onRealTime);
    jest.advanceTimersByTime(10);
    expect([cleared.values, run.values]).toEqual([[], [0]]);
  });

  it('keeps real work real and fake work fake, when the timers are swapped', async () => {
    const fake = probe(timer(1), onRealTime);
    jest.useRealTimers();
    const real = get(timer(5));
    jest.useFakeTimers();
    expect(await real).toBe(0);
    expect(fake.values).toEqual([]);
  });
});

describe("on Node's timers", () => {
  it('sets one timer for timeouts that follow each other, and clears it after the last', async () => {
    const result = await runModule(`
      import { get, task, timeout } from 'sendrx';
      const { setTimeout: set, clearTimeout: clear } = globalThis;
      globalThis.setTimeout = (...all) => (console.log('set'), set(...all));
      globalThis.clearTimeout = (timer) => (console.log('cleared'), clear(timer));
      for (let n = 0; n < 100; n++) await task(async () => n).pipe(timeout(${DAY}), get);
      setImmediate(() => console.log('next turn'));`);
    expect(result).toEqual({ code: 0, stdout: 'set\ncleared\nnext turn\n', stderr: '' });
  });

  it.each([20, 200])('keeps the process alive for work in %d ms that follows cancelled work', async (ms) => {
    const result = await runModule(`
      import { timer } from 'sendrx';
      timer(100).submit(() => console.log('cancelled')).stop();
      timer(${ms}).submit(() => console.log('fired'));`);
    expect(result).toEqual({ code: 0, stdout: 'fired\n', stderr: '' });
  });
});
