import * as s from 'sendrx';
import { probe } from 'sendrx/testing';
import { counted, errorOf, promisesSettled, resources, run, valuesOf } from '../support/run.js';

const all = { request: Infinity };

describe('share', () => {
  it('waits for a receiver that is 256 values behind, until that leaves', () => {
    const source = counted();
    const shared = s.from(source.numbers()).pipe(s.take(900), s.share());
    const [slow, fast] = [probe(shared), probe(shared, all)];
    slow.request(2);
    expect([slow.values, fast.values.length, source.reads]).toEqual([[0, 1], 258, 258]);
    slow.stop();
    expect(fast.values).toHaveLength(900);
  });

  it('is slowed by a receiver that joins late', () => {
    const shared = s.interval(10).pipe(s.share());
    const fast = probe(shared, all);
    fast.clock.advanceBy(20);
    probe(shared);
    fast.clock.advanceBy(10_000);
    expect(fast.values).toHaveLength(2 + 256);
  });

  it('holds the source for the slower of two branches of one run', async () => {
    const source = counted();
    const shared = s.from(source.asyncNumbers()).pipe(s.share());
    probe(s.whenAll([shared.pipe(s.forEach(() => new Promise(() => {}))), shared.pipe(s.count())]), all);
    await promisesSettled();
    expect(source.reads).toBe(1 + 256);
  });

  it('does not deadlock when one branch gets no demand until another has sent', async () => {
    const shared = s.interval(1).pipe(s.take(6), s.share());
    expect((await run(s.zip([shared, shared.pipe(s.skip(4))]))).values).toEqual([
      [0, 4],
      [1, 5],
    ]);
    expect(
      (
        await run(
          shared.pipe(
            s.take(2),
            s.concatMap(() => shared.pipe(s.take(2))),
          ),
        )
      ).values,
    ).toEqual([1, 2, 3, 4]);
  });

  it('nor if the branch that it waits for is shared again, or is inside expand', async () => {
    const shared = s.interval(1).pipe(s.take(3), s.share());
    const again = shared.pipe(s.skip(1), s.share());
    expect((await run(s.zip([shared, again]))).values).toEqual([
      [0, 1],
      [1, 2],
    ]);
    expect(
      (
        await run(
          shared.pipe(
            s.concatMap(() => again.pipe(s.take(1))),
            s.take(1),
          ),
        )
      ).values,
    ).toEqual([2]);
    expect(
      (
        await run(
          shared.pipe(
            s.expand(() => shared.pipe(s.take(1)), { concurrency: 1 }),
            s.take(3),
          ),
        )
      ).values,
    ).toEqual([0, 1, 2]);
  });

  it('runs the source afresh after it has ended', async () => {
    expect(await valuesOf(s.range(0, 2).pipe(s.share(), s.repeat(2)))).toEqual([0, 1, 0, 1]);
  });
});

describe.each([s.share(), s.shareReplay(1)])('the last receiver to leave %#', (share) => {
  it('stops the source, and waits for it', () => {
    const { around, log, isCleanedUp } = resources(5);
    const shared = around('source', s.interval(1)).pipe(share);
    const first = probe(shared, all);
    const second = probe(shared, { ...all, isCleanedUp });
    first.stop();
    second.stop();
    expect([first.ending?.kind, second.ending]).toEqual(['stopped', undefined]);
    first.clock.advanceBy(5);
    expect([second.ending?.kind, first.clock.pending]).toEqual(['stopped', 0]);
    probe(shared);
    expect(log).toEqual(['open source', 'close source', 'open source']);
  });

  it('gets the failure of its clean-up', async () => {
    const probed = probe(
      s.never().pipe(
        s.finalize(() => Promise.reject('clean-up')),
        share,
      ),
    );
    probed.stop();
    expect(await probed.finished).toEqual({ kind: 'error', error: 'clean-up' });
  });
});

describe('shareReplay', () => {
  it('replays the last values, by demand and before newer ones', () => {
    const source = s.subject<number>();
    const shared = source.pipe(s.shareReplay(2));
    probe(shared, all);
    [1, 2, 3].forEach(source.value);
    const late = probe(shared, { request: 1, onValue: (n) => n === 2 && source.value(4) });
    late.request(5);
    expect(late.values).toEqual([2, 3, 4]);
  });

  it('keeps a result, but tries again after an error', async () => {
    let runs = 0;
    const cached = s.defer(() => (++runs === 1 ? s.fail('first') : s.just(runs))).pipe(s.shareReplay(1));
    expect([await errorOf(cached), await s.get(cached), await s.get(cached)]).toEqual(['first', 2, 2]);
  });
});

describe('groupBy', () => {
  const sums = (source: s.ManySender<number>, options?: s.BufferOptions) =>
    source.pipe(
      s.groupBy((n) => n % 500, options),
      s.mergeMap((group) => group.pipe(s.count()), { concurrency: 128 }),
    );

  it('finishes with 500 keys into a concurrency of 128', async () => {
    expect(await valuesOf(sums(s.range(0, 5000)))).toEqual(Array(500).fill(10));
  });

  it('fails clearly if the waiting groups would grow without end', async () => {
    expect(await errorOf(sums(s.range(0, Infinity), { limit: 1000 }))).toEqual(
      new s.BufferOverflowError(1000),
    );
  });

  it.each([
    ['dropOldest', [7, 9]],
    ['dropNewest', [1, 3]],
  ] as const)('can %s instead', async (overflow, kept) => {
    const grouped = s.range(0, 10).pipe(
      s.groupBy((n) => n % 2, { limit: 2, overflow }),
      s.concatMap((group) => group.pipe(s.toArray())),
    );
    expect((await run(grouped)).values[1]).toEqual(kept);
  });

  it('is held up by a slow group, long before the limit', () => {
    const source = counted();
    probe(
      s.from(source.numbers()).pipe(
        s.groupBy((n) => n % 2),
        s.mergeMap((group) => group.pipe(s.concatMap(s.never))),
      ),
      all,
    );
    expect(source.reads).toBeLessThan(600);
  });

  it('keeps feeding the groups that take let through, and stops when they leave', async () => {
    const source = counted();
    const two = s.from(source.numbers()).pipe(
      s.groupBy((n) => n % 3),
      s.take(2),
      s.mergeMap((group) => group.pipe(s.take(2), s.toArray())),
    );
    expect((await run(two, { isCleanedUp: () => source.closed })).values).toEqual([
      [0, 3],
      [1, 4],
    ]);
  });

  it.each<[string, s.NeutralOperator<unknown>]>([
    ['timeout', s.timeout(20)],
    ['timeout after take', (groups) => groups.pipe(s.take(2), s.timeout(20))],
    ['a sibling', (groups) => s.merge([groups, s.never().pipe(s.timeout(20))]) as never],
  ])('fails with %s between it and the readers of its groups', async (_name, step) => {
    const groups = s.interval(5).pipe(
      s.groupBy((n) => n % 3),
      step,
      s.mergeMap((group) => group.pipe(s.count())),
    );
    const { values, ending } = await run(groups);
    expect([values, ending]).toEqual([[], { kind: 'error', error: new s.TimeoutError(20) }]);
  });

  it('is only stopped by a failure after the readers of its groups', async () => {
    const error = jest.fn();
    await errorOf(
      s.never().pipe(
        s.startWith(1),
        s.groupBy(String),
        s.mergeMap((group) => group),
        s.tap({ error }),
        s.timeout(5),
      ),
    );
    expect(error).not.toHaveBeenCalled();
  });

  it('finishes its groups when a switchMap leaves it', async () => {
    const byQuery = s.interval(25).pipe(
      s.take(2),
      s.switchMap((query) =>
        s.interval(10).pipe(
          s.take(5),
          s.groupBy(() => query),
        ),
      ),
    );
    expect((await run(byQuery.pipe(s.mergeMap((group) => group.pipe(s.count()))))).values).toEqual([2, 5]);
  });

  it('stops groups that are read by other runs', () => {
    const source = s.subject<number>();
    const outer = probe(source.pipe(s.groupBy(() => 'key')), all);
    source.value(1);
    const inner = probe(outer.values[0]!, all);
    outer.stop();
    expect([outer.values[0]!.key, inner.values, inner.ending?.kind, outer.ending?.kind]).toEqual([
      'key',
      [1],
      'stopped',
      'stopped',
    ]);
  });
});
