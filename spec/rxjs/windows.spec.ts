import * as rx from 'rxjs';
import * as s from 'sendrx';
import { rxOperator, toScheduler } from 'sendrx/rxjs';
import { probe } from 'sendrx/testing';
import { testPairs, type TheirKit } from '../differential/compare.js';
import { takeDropped } from '../support/lostErrors.js';
import { counted, errorOf, resources, run, timeline, valuesOf } from '../support/run.js';

type Split = rx.OperatorFunction<number, rx.Observable<number>>;

const all = { request: Infinity };
const collect = <T>(inner: rx.Observable<T>) => inner.pipe(rx.toArray());
const pairs = rxOperator(rx.windowCount<number>(2));
const byParity = rxOperator(rx.groupBy((n: number) => n % 2));
const inPairs = [[0, 1], [2, 3], []];

describe('the subscribers of RxJS’s windows and groups are demand', () => {
  describe.each<[string, s.ManySender<number>]>([
    ['a range', s.range(0, 4)],
    ['an interval', s.interval(1).pipe(s.take(4))],
    ['an observable', s.from(rx.range(0, 4))],
  ])('over %s', (_name, source) => {
    it.each<[string, (windows: s.ManySender<rx.Observable<number>>) => s.ManySender<number[]>]>([
      ['concatMap', s.concatMap(collect)],
      ['mergeMap', s.mergeMap(collect)],
      ['mergeMap with a limit', s.mergeMap(collect, { concurrency: 2 })],
      ['buffer and concatMap', (windows) => windows.pipe(s.buffer(), s.concatMap(collect))],
    ])('in front of %s', async (_name, flatten) => {
      expect(await valuesOf(source.pipe(pairs, flatten))).toEqual(inPairs);
    });
  });

  it('when RxJS has piped them further, in the same rxOperator or the next', async () => {
    const source = s.range(0, 4);
    const together = source.pipe(rxOperator(rx.windowCount(2), rx.map(collect)), s.concatAll());
    const apart = source.pipe(pairs, rxOperator(rx.map(collect)), s.concatAll());
    expect([await valuesOf(together), await valuesOf(apart)]).toEqual([inPairs, inPairs]);
  });

  it.each<[string, (scheduler: rx.SchedulerLike) => Split]>([
    ['window', (scheduler) => rx.window(rx.interval(10, scheduler))],
    ['windowTime', (scheduler) => rx.windowTime(10, scheduler)],
    ['windowWhen', (scheduler) => rx.windowWhen(() => rx.timer(10, scheduler))],
    [
      'windowToggle',
      (scheduler) => rx.windowToggle(rx.timer(5, 10, scheduler), () => rx.timer(6, scheduler)),
    ],
  ])('for %s in front of concatMap', async (_name, split) => {
    const [scheduler, theirs, clock] = [new rx.VirtualTimeScheduler(), [] as number[][], s.virtualTime()];
    rx.interval(7, scheduler)
      .pipe(rx.take(4), split(scheduler), rx.concatMap(collect))
      .subscribe((values) => theirs.push(values));
    scheduler.flush();
    const ours = s.interval(7).pipe(s.take(4), rxOperator(split(toScheduler(clock))), s.concatMap(collect));
    expect([(await run(ours, { clock })).values, theirs.length]).toEqual([theirs, 3]);
  });

  it('in a for await loop', async () => {
    const seen = [];
    for await (const window of s.range(0, 4).pipe(pairs)) seen.push(await rx.lastValueFrom(collect(window)));
    expect(seen).toEqual(inPairs);
  });

  it('and two that come in one tick both get every value', async () => {
    const twice = s.range(0, 4).pipe(
      pairs,
      s.concatMap((window) =>
        s.timer(1).pipe(s.mergeMap(() => rx.forkJoin([collect(window), collect(window)]))),
      ),
    );
    expect(await valuesOf(twice)).toEqual(inPairs.map((pair) => [pair, pair]));
  });

  it.each<[string, Split]>([
    ['overlapping windows', rx.windowCount(3, 1)],
    ['windows with gaps', rx.windowCount(1, 3)],
    ['groups', rx.groupBy((n) => n % 3)],
  ])('which gives RxJS’s result for %s in front of concatMap', async (_name, split) => {
    const theirs = await rx.lastValueFrom(rx.range(0, 7).pipe(split, rx.concatMap(collect), rx.toArray()));
    expect((await run(s.range(0, 7).pipe(rxOperator(split), s.concatMap(collect)))).values).toEqual(theirs);
  });

  it.each<[string, Split, number | undefined, number]>([
    ['windows into concatMap', rx.windowCount(2), 1, 6],
    ['windows into mergeMap', rx.windowCount(2), undefined, 6],
    ['ever new groups into mergeMap', rx.groupBy((n) => n), undefined, 3],
  ])('but a slow consumer of %s still pauses the source', (_name, split, concurrency, reads) => {
    const source = counted();
    const lasts = s.from(source.numbers()).pipe(
      rxOperator(split),
      s.mergeMap((inner) => inner.pipe(rx.filter((n) => reads === 3 || n % 2 === 1)), { concurrency }),
    );
    const probed = probe(lasts, { request: 3 });
    probed.clock.advanceBy(10);
    expect(probed.values).toHaveLength(3);
    expect(source.reads).toBeLessThanOrEqual(reads + 2);
  });
});

describe('other observables that come out', () => {
  it.each<[string, () => rx.Observable<unknown>]>([
    ['a cold one', () => rx.NEVER.pipe(rx.map(String))],
    ['a subject', () => new rx.Subject()],
    ['the view of a new subject, as for the answer to a call', () => new rx.Subject().asObservable()],
    ['the view of a state', () => new rx.BehaviorSubject(0).asObservable().pipe(rx.skip(1))],
  ])('are no demand: %s', (_name, make) => {
    const source = counted();
    probe(s.from(source.numbers()).pipe(rxOperator(rx.map(make)), s.concatAll()), all).clock.advanceBy(10);
    expect(source.reads).toBe(1);
  });

  it.each([1, Infinity])(
    'the view of a subject that comes first costs one value, and is not ended (take %d)',
    (count) => {
      const [source, subject] = [counted(), new rx.Subject<string>()];
      const view = subject.asObservable();
      const views = s.from(source.numbers()).pipe(
        rxOperator(
          rx.startWith(-1),
          rx.map(() => view),
        ),
      );
      const seen = jest.fn();
      const probed = probe(views.pipe(s.take(count), s.tap(seen), s.concatAll()), all);
      subject.next('heard');
      expect([probed.values, probed.ending, source.reads]).toEqual([['heard'], undefined, 1]);
      expect(seen.mock.calls[0][0]).toBe(view);
    },
  );
});

describe('after a take', () => {
  it.each<[string, s.ManySender<number>]>([
    ['a range', s.range(0, 6)],
    ['an interval', s.interval(2).pipe(s.take(6))],
  ])('they read on, over %s', async (_name, source) => {
    const firstGroup = rxOperator(
      rx.groupBy((n: number) => n % 2),
      rx.take(1),
    );
    expect(await valuesOf(source.pipe(byParity, s.take(1), s.mergeMap(collect)))).toEqual([[0, 2, 4]]);
    expect(await valuesOf(source.pipe(firstGroup, s.mergeMap(collect)))).toEqual([[0, 2, 4]]);
    expect(await valuesOf(source.pipe(pairs, s.first(), s.mergeMap(collect)))).toEqual([[0, 1]]);
    expect(await valuesOf(source.pipe(pairs, s.take(2), s.concatMap(collect)))).toEqual(inPairs.slice(0, 2));
  });

  it('the source is stopped when the last has left', async () => {
    const source = counted();
    const two = s.from(source.numbers()).pipe(
      byParity,
      s.take(1),
      s.mergeMap((group) => group.pipe(rx.take(2))),
    );
    expect([(await run(two)).values, source.reads, source.closed]).toEqual([[0, 2], 3, true]);
  });

  it('and so are the timers of the operators', async () => {
    const clock = s.virtualTime();
    const windows = s.interval(3).pipe(rxOperator(rx.windowTime(10, toScheduler(clock))));
    expect(await timeline(windows.pipe(s.take(1), s.mergeMap(collect)), clock)).toEqual([
      [10, [0, 1, 2]],
      [10, 'done'],
    ]);
    expect(clock.pending).toBe(0);
  });

  it('they get the failure of the source, which is not reported as well', async () => {
    const failing = s.concat([s.range(0, 3), s.fail('boom')]);
    expect(await errorOf(failing.pipe(byParity, s.take(1), s.mergeMap(collect)))).toBe('boom');
  });

  it('a clean-up that fails once they have left is reported', async () => {
    const source = s.interval(1).pipe(s.finalize(() => s.fail('clean-up')));
    await run(
      source.pipe(
        byParity,
        s.take(1),
        s.mergeMap((group) => group.pipe(rx.take(2))),
      ),
    );
    expect(takeDropped()).toEqual(['clean-up']);
  });

  it('one that has no subscriber by then is complete, and the source has wound down', async () => {
    const { around, isCleanedUp } = resources(5);
    const source = around('source', s.interval(1)) as s.ManySender<number>;
    const { values } = await run(source.pipe(pairs, s.take(2)), { isCleanedUp });
    expect(values.map((window) => window.subscribe().closed)).toEqual([true, true]);
  });
});

describe('any other stop', () => {
  const groups = s.interval(4).pipe(byParity);

  it('of the whole run waits for the source', () => {
    const { around, isCleanedUp } = resources(5);
    const source = around('source', s.interval(1)) as s.ManySender<number>;
    const probed = probe(source.pipe(byParity, s.mergeMap(collect)), { ...all, isCleanedUp });
    probed.clock.advanceBy(3);
    probed.stop();
    probed.clock.advanceBy(5);
    expect([probed.signals, probed.clock.pending]).toEqual([[{ kind: 'stopped', time: 8 }], 0]);
  });

  it('stops the source under a subscriber from outside, and completes that', () => {
    const probed = probe(groups, all);
    probed.clock.advanceBy(4);
    const subscription = probed.values[0]!.subscribe();
    probed.stop();
    probed.clock.advanceBy(0);
    expect([probed.ending, subscription.closed, probed.clock.pending]).toEqual([
      { kind: 'stopped' },
      true,
      0,
    ]);
  });

  it('by takeUntil completes the groups', async () => {
    expect(await valuesOf(groups.pipe(s.takeUntil(s.timer(14)), s.mergeMap(collect)))).toEqual([[0, 2], [1]]);
  });

  it('by a failure sends nothing of them', async () => {
    const throwing = s.map((group: rx.GroupedObservable<number, number>) =>
      group.key ? JSON.parse('{') : group,
    );
    for (const failing of [groups.pipe(s.timeout(10)), groups.pipe(throwing)]) {
      const { values, ending, clock } = await run(failing.pipe(s.mergeMap(collect)));
      expect([values, ending?.kind, clock.pending]).toEqual([[], 'error', 0]);
    }
  });
});

describe('in front of our mergeMap', () => {
  const splits: Record<string, (k: Pick<TheirKit, 'n' | 'ms' | 'scheduler' | 'risky'>) => Split> = {
    windowCount: (k) => rx.windowCount(k.n + 1, k.ms + 1),
    windowTime: (k) => rx.windowTime(k.ms + 1, k.scheduler),
    windowWhen: (k) => rx.windowWhen(() => rx.timer(k.ms + 1, k.scheduler)),
    'groupBy and take': (k) => rx.pipe(rx.groupBy(k.risky), rx.take(k.n + 1)),
  };
  const label = (inner: rx.Observable<number>, index: number) =>
    inner.pipe(rx.map((value) => [index, value]));
  for (const [name, split] of Object.entries(splits)) {
    testPairs({
      [name]: {
        ours: (k) =>
          k.a.pipe(rxOperator(split({ ...k, scheduler: toScheduler(k.clock) })), s.mergeMap(label)),
        theirs: (k) => k.a.pipe(split(k), rx.mergeMap(label)),
      },
    });
  }
});
