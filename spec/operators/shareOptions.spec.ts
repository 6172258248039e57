import * as s from 'sendrx';
import { probe } from 'sendrx/testing';
import { takeDropped, takeUnhandled } from '../support/lostErrors.js';
import { counted, resources } from '../support/run.js';

const all = { request: Infinity };

describe('a shared Single that has sent its value is complete', () => {
  const readers: Record<string, (config: s.SingleSender<number>) => s.SingleSender<unknown, unknown>> = {
    take: s.take(1),
    first: s.first(),
    zip: (config) =>
      s.zip([config, s.range(0, 1)]).pipe(
        s.map(([value]) => value),
        s.last(),
      ),
  };
  const sources: Record<string, (fetch: () => number) => s.SingleSender<number>> = {
    task: (fetch) => s.task(async () => fetch()),
    'timer, with a slow clean-up': (fetch) =>
      s.timer(5).pipe(
        s.map(fetch),
        s.finalize(() => s.timer(5)),
      ),
    defer: (fetch) => s.defer(() => s.just(fetch())),
  };

  describe.each(Object.entries(sources))('%s', (_source, make) => {
    it.each(Object.entries(readers))('runs once for readers that use %s', async (_reader, read) => {
      let fetches = 0;
      const config = make(() => ++fetches).pipe(s.shareReplay(1));
      const clock = s.virtualTime();
      const results = [await clock.run(read(config)), await clock.run(read(config))];
      expect([results, fetches]).toEqual([[1, 1], 1]);
    });

    it('runs again under share, which keeps nothing', async () => {
      let fetches = 0;
      const config = make(() => ++fetches).pipe(s.share(), s.first());
      const clock = s.virtualTime();
      expect([await clock.run(config), await clock.run(config)]).toEqual([1, 2]);
    });
  });

  it('but one that turns out to be a Many is stopped as before', () => {
    const { log, around } = resources();
    const shared = around('feed', s.concat([[1], s.never()])).pipe(s.shareReplay(1));
    expect(probe(shared.pipe(s.take(1)), all).ending).toEqual({ kind: 'done' });
    expect(log).toEqual(['open feed', 'close feed']);
  });
});

describe('shareReplay', () => {
  it.each([
    ['a count', s.shareReplay(1), []],
    ['refCount: true', s.shareReplay({ bufferSize: 1, refCount: true }), []],
    ['refCount: false', s.shareReplay({ bufferSize: 1, refCount: false }), [2]],
    ['options without refCount', s.shareReplay({ bufferSize: 1 }), [2]],
  ])('with %s, after the last receiver has left', (_name, sharing, expected) => {
    const prices = s.subject<number>();
    const latest = prices.pipe(sharing);
    const first = probe(latest, all);
    prices.next(1);
    first.stop();
    prices.next(2);
    expect([first.ending, probe(latest, all).values]).toEqual([{ kind: 'stopped' }, expected]);
  });

  it.each([
    ['a second argument', s.shareReplay(5, 15)],
    ['an option', s.shareReplay({ windowTime: 15 })],
  ])('forgets old values, with windowTime as %s', (_name, sharing) => {
    const clock = s.virtualTime();
    const ticks = s.interval(10).pipe(sharing);
    probe(ticks, { ...all, clock });
    clock.advanceTo(40);
    expect(probe(ticks, { ...all, clock }).values).toEqual([2, 3]);
  });

  it('gives other work a turn while it reads an endless source for nobody', () => {
    const clock = s.virtualTime();
    const source = counted();
    const halt = s.subject<void>();
    const shared = s.from(source.numbers()).pipe(s.takeUntil(halt), s.shareReplay({ bufferSize: 1 }));
    clock.execute(() => halt.next());
    expect(probe(shared.pipe(s.take(1)), { ...all, clock }).values).toEqual([0]);
    clock.advanceBy(1);
    expect(source.closed).toBe(true);
    expect(source.reads).toBeLessThan(1000);
  });

  it('reports the failure of a source that runs for nobody, and starts it again', () => {
    const feed = s.subject<number, string>();
    let runs = 0;
    const shared = s.defer(() => (runs++ === 0 ? feed : s.just(7))).pipe(s.shareReplay({ bufferSize: 1 }));
    probe(shared, all).stop();
    feed.error('boom');
    expect([takeDropped(), probe(shared, all).values]).toEqual([['boom'], [7]]);
  });
});

describe('share', () => {
  const counting = (ending: s.NoneSender<unknown>) => {
    let runs = 0;
    return s.defer(() => s.concat([s.timer(1).pipe(s.map(() => ++runs)), ending]));
  };

  it.each([
    ['resetOnError', s.fail('boom'), { kind: 'error', error: 'boom' }],
    ['resetOnComplete', s.empty(), { kind: 'done' }],
  ])('keeps the ending until %s says otherwise', (option, last, ending) => {
    for (const [rule, expected] of [
      [true, [[1], [2], [3]]],
      [false, [[1], [], []]],
      [() => s.timer(15), [[1], [], [2]]],
    ] as const) {
      const clock = s.virtualTime();
      const shared = counting(last).pipe(s.share({ [option]: rule }));
      const runs = [0, 1, 2].map(() => {
        const run = probe(shared, { ...all, clock });
        clock.advanceBy(10);
        return run;
      });
      expect(runs.map((run) => run.values)).toEqual(expected);
      expect(runs.map((run) => run.ending)).toEqual([ending, ending, ending]);
    }
  });

  it('keeps the source for a receiver that comes back in time', () => {
    const clock = s.virtualTime();
    const { log, around } = resources();
    const shared = around('socket', s.interval(4)).pipe(s.share({ resetOnRefCountZero: () => s.timer(10) }));
    probe(shared, { ...all, clock }).stop();
    clock.advanceBy(9);
    const back = probe(shared, { ...all, clock });
    clock.advanceBy(8);
    back.stop();
    clock.advanceBy(9);
    expect([back.values, log]).toEqual([[2, 3], ['open socket']]);
    clock.advanceBy(1);
    expect([log, clock.pending]).toEqual([['open socket', 'close socket'], 0]);
  });

  it('reports a reset that fails, and stops the source', () => {
    const { log, around } = resources();
    const shared = around('socket', s.never()).pipe(s.share({ resetOnRefCountZero: () => s.fail('boom') }));
    probe(shared, all).stop();
    expect([takeUnhandled(), log]).toEqual([['boom'], ['open socket', 'close socket']]);
  });
});
