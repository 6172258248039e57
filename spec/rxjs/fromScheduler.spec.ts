import { AsyncLocalStorage } from 'node:async_hooks';
import * as rx from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { debounceTime, delay, get, interval, range, take, timeout, TimeoutError, toArray, via } from 'sendrx';
import { fromScheduler, toObservable, toRxOperator } from 'sendrx/rxjs';
import { takeUnhandled } from '../support/lostErrors.js';
import { run } from '../support/run.js';

/** A scheduler whose time and timers the test works by hand, as unruly as native ones. */
function byHand() {
  const timers: { delay: number; fire: () => void; action: rx.Subscription }[] = [];
  const scheduler = {
    time: 1000,
    timers,
    now: () => scheduler.time,
    schedule(fire: () => void, delay = 0) {
      timers.push({ delay, fire, action: new rx.Subscription() });
      return timers.at(-1)!.action;
    },
  };
  return scheduler;
}

it('lets TestScheduler drive our operators in a marble test', () => {
  const scheduler = new TestScheduler((actual, expected) => expect(actual).toEqual(expected));
  const clock = fromScheduler(scheduler);
  scheduler.run(({ cold, expectObservable, expectSubscriptions }) => {
    const source = cold('-a-b-----c----|');
    expectObservable(source.pipe(toRxOperator(debounceTime(3), { clock }))).toBe('------b-----c-|');
    expectObservable(source.pipe(toRxOperator(timeout(4), { clock }))).toBe(
      '-a-b---#',
      undefined,
      new TimeoutError(4),
    );
    expectObservable(source.pipe(toRxOperator(delay(2), { clock })), '----!').toBe('---a');
    expectSubscriptions(source.subscriptions).toBe(['^-------------!', '^------!', '^---!']);
    expectObservable(toObservable(interval(1000).pipe(take(2)), { clock })).toBe('1s a 999ms (b|)', {
      a: 0,
      b: 1,
    });
  });
});

it('keeps our work and RxJS’s in one order of time, then of submission', () => {
  const scheduler = new rx.VirtualTimeScheduler();
  const clock = fromScheduler(scheduler);
  const order: string[] = [];
  clock.executeAt(10, () => order.push('ours 1'));
  scheduler.schedule(() => order.push('theirs'), 10);
  clock.executeAt(10, () => order.push('ours 2'));
  clock.executeAt(-5, () => order.push('overdue'));
  clock.execute(() => order.push('now'));
  scheduler.flush();
  expect(order).toEqual(['overdue', 'now', 'ours 1', 'theirs', 'ours 2']);
});

it('takes cancelled work off the scheduler, and puts none there for Infinity', () => {
  const scheduler = new rx.VirtualTimeScheduler();
  const clock = fromScheduler(scheduler);
  const jobs = [clock.execute(() => {}), clock.executeAt(5, () => {}), clock.executeAt(Infinity, () => {})];
  expect(scheduler.actions).toHaveLength(2);
  for (const job of jobs) job.cancel();
  expect(scheduler.actions).toHaveLength(0);
});

it('reports work that throws, which costs other work nothing', () => {
  const scheduler = new rx.VirtualTimeScheduler();
  const [clock, other] = [fromScheduler(scheduler), jest.fn()];
  clock.execute(() => {
    throw 1;
  });
  clock.executeAt(1, () => {
    throw 2;
  });
  clock.executeAt(1, other);
  scheduler.flush();
  expect([takeUnhandled(), other.mock.calls.length]).toEqual([[1, 2], 1]);
});

it('gives work the AsyncLocalStorage store of whoever scheduled it', () => {
  const [scheduler, storage] = [new rx.VirtualTimeScheduler(), new AsyncLocalStorage()];
  const seen: unknown[] = [];
  storage.run('a', () => fromScheduler(scheduler).execute(() => seen.push(storage.getStore())));
  storage.run('b', () => fromScheduler(scheduler).executeAt(1, () => seen.push(storage.getStore())));
  scheduler.flush();
  expect(seen).toEqual(['a', 'b']);
});

describe('on a scheduler with native timers', () => {
  it('waits again when a timer fires early', () => {
    const [scheduler, work] = [byHand(), jest.fn()];
    fromScheduler(scheduler).executeAt(1010, work);
    scheduler.time = 1009;
    scheduler.timers[0]!.fire();
    expect([work.mock.calls.length, scheduler.timers[1]!.delay]).toEqual([0, 1]);
    scheduler.time = 1010;
    scheduler.timers[1]!.fire();
    expect(work).toHaveBeenCalledTimes(1);
  });

  it('runs earlier work first when timers fire out of order', () => {
    const scheduler = byHand();
    const clock = fromScheduler(scheduler);
    const order: number[] = [];
    for (const time of [1010, 1020, 1030]) clock.executeAt(time, () => order.push(time));
    scheduler.time = 1030;
    scheduler.timers[1]!.fire();
    expect([order, scheduler.timers.map(({ action }) => action.closed)]).toEqual([
      [1010, 1020],
      [true, true, false],
    ]);
  });

  it('splits a delay that is too long for one timer', () => {
    const scheduler = byHand();
    fromScheduler(scheduler).executeAt(1000 + 2 ** 31 + 9, () => {});
    scheduler.time += 2 ** 31 - 1;
    scheduler.timers[0]!.fire();
    expect(scheduler.timers.map(({ delay }) => delay)).toEqual([2 ** 31 - 1, 10]);
  });

  it('never goes back, though its wall time does', () => {
    const scheduler = byHand();
    const clock = fromScheduler(scheduler);
    const times = [1000, 400, 410].map((time) => ((scheduler.time = time), [clock.now(), clock.wallTime()]));
    expect(times).toEqual([
      [1000, 1000],
      [1000, 400],
      [1010, 410],
    ]);
  });
});

describe.each(['asyncScheduler', 'asapScheduler', 'queueScheduler'] as const)('on %s', (name) => {
  it('runs our timers', async () => {
    expect(
      await get(interval(1).pipe(take(3), delay(0), toArray()), { clock: fromScheduler(rx[name]) }),
    ).toEqual([0, 1, 2]);
  });

  it('serves as an executor', async () => {
    expect((await run(range(0, 5).pipe(via(fromScheduler(rx[name]))))).values).toEqual([0, 1, 2, 3, 4]);
  });
});
