import * as rx from 'rxjs';
import * as s from 'sendrx';
import { probe } from 'sendrx/testing';
import { takeDropped } from '../support/lostErrors.js';
import { errorOf, promisesSettled, resources, run, timeline, valuesOf } from '../support/run.js';

const after = <T>(ms: number, value: T) => s.timer(ms).pipe(s.map(() => value));
const emptySingle = s.just(1).pipe(s.filter(() => false));

describe('a shape', () => {
  it('comes back in the same form, anew for each run', async () => {
    const [date, key, shared] = [new Date(0), Symbol('key'), [s.just(1)]];
    const joined = s.whenAll({
      list: [after(5, 'a'), Promise.resolve('b'), null],
      map: new Map([[date, { none: s.defer(s.empty) }]]),
      date,
      [key]: shared,
      shared,
    });
    expect(await valuesOf(joined)).toStrictEqual([
      { list: ['a', 'b', null], map: new Map([[date, { none: undefined }]]), date, [key]: [1], shared: [1] },
    ]);
    expect((await run(joined)).values[0]).not.toBe((await run(joined)).values[0]);
  });

  it('may be empty, or have any key, and results are not looked into', async () => {
    expect(await s.get(s.whenAll([[], {}, new Map()]))).toEqual([[], {}, new Map()]);
    expect(Object.entries(await s.get(s.whenAll({ ['__proto__']: s.just(1) })))).toEqual([['__proto__', 1]]);
    const inner = [s.just(1)];
    expect((await s.get(s.whenAll([s.just(inner)])))[0]).toBe(inner);
  });

  it.each([s.whenAll, s.whenSeq, s.whenAllSettled, s.whenAny])(
    'is refused by %p if it contains itself, a Many, or too many levels',
    (join) => {
      const loop: unknown[] = [];
      loop.push({ loop });
      expect(() => join(loop as never)).toThrow(/the shape contains itself/);
      expect(() => join([s.range(0, 1)] as never)).toThrow(/got a Many/);
      expect(() => join({ observable: rx.of(1) } as never)).toThrow(/cannot hold an observable/);
      expect(() => join(Array.from({ length: 100_000 }).reduce((shape) => [shape], []) as never)).toThrow(
        /more than 500 levels/,
      );
    },
  );
});

describe('whenAll', () => {
  it('stops the rest at the first failure, and waits for them', async () => {
    expect(
      await timeline(
        s.whenAll([resources(5).around('slow', s.never()), s.timer(10).pipe(s.concatMap(s.fail))]),
      ),
    ).toEqual([[15, 'error']]);
  });

  it('ends once, with each clean-up run once, if a child stops while the others are starting', () => {
    const { around, log, isCleanedUp } = resources();
    const probed = probe(
      s.whenAll([
        around(1, s.never()),
        around(2, s.stopped()),
        around(3, s.never()),
      ] as s.NoneSender<unknown>[]),
      { isCleanedUp },
    );
    expect([probed.signals, log]).toEqual([
      [{ kind: 'stopped', time: 0 }],
      ['open 1', 'open 2', 'close 2', 'close 1'],
    ]);
  });

  it('fails for an empty Single', async () => {
    expect(await errorOf(s.whenAll([emptySingle]))).toBeInstanceOf(s.EmptyError);
  });

  it('holds to its concurrency, as whenSeq does to one', async () => {
    const three = [after(10, 1), after(10, 2), after(10, 3)];
    expect([await timeline(s.whenAll(three, { concurrency: 2 })), await timeline(s.whenSeq(three))]).toEqual([
      [
        [20, [1, 2, 3]],
        [20, 'done'],
      ],
      [
        [30, [1, 2, 3]],
        [30, 'done'],
      ],
    ]);
  });

  it('runs and stops 100,000 children', () => {
    const probed = probe(s.whenAll(Array.from({ length: 100_000 }, () => s.timer(1))));
    expect(probed.clock.pending).toBe(100_000);
    probed.stop();
    expect([probed.clock.pending, probed.ending?.kind]).toEqual([0, 'stopped']);
  });

  it('loses no rejection of a promise whose turn comes late, or never', async () => {
    expect(await errorOf(s.whenSeq([s.timer(1), Promise.reject('late')]))).toBe('late');
    expect(await errorOf(s.whenSeq([s.fail('first'), Promise.reject('never reached')]))).toBe('first');
    await promisesSettled();
    expect(takeDropped()).toEqual(['never reached']);
  });
});

it('whenAllSettled gives every outcome', async () => {
  expect(
    await valuesOf(s.whenAllSettled({ a: s.fail('bad'), b: [after(1, 1), s.stopped(), emptySingle], c: 5 })),
  ).toEqual([
    {
      a: { kind: 'error', error: 'bad' },
      b: [{ kind: 'value', value: 1 }, { kind: 'stopped' }, { kind: 'empty' }],
      c: { kind: 'value', value: 5 },
    },
  ]);
});

describe('whenAny', () => {
  it('ends with the first value or error, after the losers have cleaned up', async () => {
    const loser = resources(5).around('loser', s.never()) as s.NoneSender<unknown>;
    expect(
      await timeline(s.whenAny({ loser, skipped: [s.empty(), s.stopped()], winner: after(10, 'won') })),
    ).toEqual([
      [10, 'won'],
      [15, 'done'],
    ]);
    expect(await errorOf(s.whenAny([after(1, 'late'), s.fail('early')]))).toBe('early');
  });

  it('does not hang when nothing has a value', async () => {
    for (const shape of [[], [emptySingle]])
      expect(await errorOf(s.whenAny(shape))).toBeInstanceOf(s.EmptyError);
    expect((await run(s.whenAny([s.empty(), s.stopped()]))).ending).toEqual({ kind: 'stopped' });
  });
});
