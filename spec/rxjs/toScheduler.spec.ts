import fc from 'fast-check';
import * as rx from 'rxjs';
import { eventLoop, inline, microtask, realTime, trampoline, virtualTime } from 'sendrx';
import { toScheduler } from 'sendrx/rxjs';
import { takeUnhandled } from '../support/lostErrors.js';
import { observe } from './support.js';

it('drives RxJS’s time operators exactly as RxJS’s own virtual scheduler does', () => {
  const operators = (ms: number, scheduler: rx.SchedulerLike): rx.OperatorFunction<number, unknown>[] => [
    rx.delay(ms, scheduler),
    rx.debounceTime(ms, scheduler),
    rx.throttleTime(ms, scheduler, { trailing: true }),
    rx.auditTime(ms, scheduler),
    rx.sampleTime(ms + 1, scheduler),
    rx.bufferTime(ms + 1, 2, scheduler),
    rx.timeout({ each: ms + 1, scheduler, with: () => ['late'] }),
    rx.timeInterval(scheduler),
    rx.observeOn(scheduler, ms),
    rx.subscribeOn(scheduler, ms),
  ];
  fc.assert(
    fc.property(fc.array(fc.nat(12)), fc.nat(4), fc.nat(9), (times, ms, pick) => {
      const on = (scheduler: rx.SchedulerLike) =>
        observe(
          rx.from(times).pipe(
            rx.mergeMap((time) => rx.timer(time, scheduler).pipe(rx.map(() => time))),
            operators(ms, scheduler)[pick]!,
            rx.timestamp(scheduler),
          ),
        ).log;
      const [clock, theirs] = [virtualTime(), new rx.VirtualTimeScheduler()];
      const [actual, expected] = [on(toScheduler(clock)), on(theirs)];
      clock.advanceBy(100);
      theirs.flush();
      expect([actual, clock.pending]).toEqual([expected, 0]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

it('tells the wall time, so that a timer for a date is right', () => {
  const clock = virtualTime();
  const scheduler = toScheduler({
    now: () => clock.now(),
    wallTime: () => clock.now() + 5000,
    execute: (work) => clock.execute(work),
    executeAt: (time, work) => clock.executeAt(time, work),
  });
  const { log } = observe(rx.timer(new Date(5030), scheduler).pipe(rx.map(() => clock.now())));
  clock.advanceBy(100);
  expect(log).toEqual([30, 'complete']);
});

it('withdraws work on unsubscribing, and schedules none after that', () => {
  const clock = virtualTime();
  const action = toScheduler(clock).schedule(() => {}, 10) as rx.SchedulerAction<unknown>;
  expect([action instanceof rx.Subscription, clock.pending]).toEqual([true, 1]);
  action.unsubscribe();
  action.schedule(undefined, 10);
  expect(clock.pending).toBe(0);
});

it('lets an action schedule itself with new state, the last call replacing the others', () => {
  const clock = virtualTime();
  const seen: unknown[] = [];
  toScheduler(clock).schedule(
    function (state) {
      seen.push([clock.now(), state]);
      if (state !== 'first') return;
      this.schedule('replaced', 1);
      this.schedule('second', 2);
    },
    10,
    'first',
  );
  clock.advanceBy(100);
  expect(seen).toEqual([
    [10, 'first'],
    [12, 'second'],
  ]);
});

it('ends an action that throws, reports the error, and runs the others', () => {
  const [clock, other] = [virtualTime(), jest.fn()];
  const action = toScheduler(clock).schedule(function () {
    this.schedule(undefined, 1);
    throw 'boom';
  });
  toScheduler(clock).schedule(other);
  clock.advanceBy(10);
  expect([action.closed, takeUnhandled(), other.mock.calls.length]).toEqual([true, ['boom'], 1]);
});

it('treats a negative delay as none, and Infinity as never', () => {
  const clock = virtualTime();
  const ran: number[] = [];
  for (const delay of [Infinity, 2 ** 32, 0, -5]) toScheduler(clock).schedule(() => ran.push(delay), delay);
  clock.advanceBy(2 ** 40);
  expect(ran).toEqual([0, -5, 2 ** 32]);
});

describe.each(Object.entries({ inline, trampoline, microtask, eventLoop, realTime }))(
  'on %s',
  (_name, executor) => {
    it('repeats work 20,000 times on a bounded stack', async () => {
      expect(await rx.lastValueFrom(rx.range(1, 20_000, toScheduler(executor)))).toBe(20_000);
    });

    it('waits out a delay in real time', async () => {
      const start = performance.now();
      await rx.lastValueFrom(rx.timer(5, toScheduler(executor)));
      expect(performance.now() - start).toBeGreaterThanOrEqual(5);
    });
  },
);

it('runs delayed work on a plain executor too', async () => {
  const execute = jest.fn((work: () => void) => microtask.execute(work));
  await rx.lastValueFrom(rx.timer(1, toScheduler({ execute })));
  expect(execute).toHaveBeenCalledTimes(1);
});
