import * as s from 'sendrx';
import { probe } from 'sendrx/testing';
import { takeDropped } from '../support/lostErrors.js';
import { counted, errorOf, promisesSettled, resources, run, timeline, valuesOf } from '../support/run.js';

const after = <T>(ms: number, value: T) => s.timer(ms).pipe(s.map(() => value));

describe('concatMap', () => {
  it('delivers 10,000 queued values behind one asynchronous inner', () => {
    const source = s.subject<number>();
    const probed = probe(source.pipe(s.concatMap((n) => (n === 0 ? after(1, n) : s.just(n)))), {
      request: Infinity,
    });
    s.range(0, 10_000).submit(source);
    probed.clock.advanceBy(1);
    expect([probed.values, probed.ending]).toEqual([[...Array(10_000).keys()], { kind: 'done' }]);
  });

  it('opens the next resource only when the last has closed, and resolves after that', async () => {
    const log: string[] = [];
    const resource = (n: number) =>
      s.using(
        () => log.push(`open ${n}`),
        () => s.just(n),
        () => promisesSettled().then(() => log.push(`close ${n}`)),
      );
    await s.from([1, 2]).pipe(s.concatMap(resource), s.toArray(), s.get);
    expect(log).toEqual(['open 1', 'close 1', 'open 2', 'close 2']);
  });

  it('keeps up with a source that pushes without end', async () => {
    const endless = s.manyDeferred<number>(
      (out) => {
        for (let n = 0; !out.closed; n++) out.value(n);
      },
      { limit: 1 },
    );
    expect(
      (
        await run(
          endless.pipe(
            s.concatMap((n) => [n]),
            s.take(50),
          ),
        )
      ).ending,
    ).toEqual({ kind: 'done' });
  });

  it('fails clearly if project returns no input', async () => {
    expect(String(await errorOf(s.just(1).pipe(s.concatMap((() => 5) as never))))).toMatch(
      /concatMap: the result of project.*got 5/,
    );
  });
});

describe('with concurrency 2, an endless async generator', () => {
  it.each(['mapAsync', 'mapAsync unordered', 'mergeMap'])(
    'is never read more than 2 ahead by %s',
    async (kind) => {
      const source = counted();
      const work = (n: number) => (n % 3 === 0 ? promisesSettled().then(() => n) : Promise.resolve(n));
      const step =
        kind === 'mergeMap'
          ? s.mergeMap(work, { concurrency: 2 })
          : s.mapAsync(work, { concurrency: 2, ordered: kind === 'mapAsync' });
      const ahead: number[] = [];
      await run(s.from(source.asyncNumbers()).pipe(step, s.take(40)), {
        onValue: () => ahead.push(source.reads - ahead.length),
      });
      expect(Math.max(...ahead)).toBe(2);
    },
  );
});

describe('mapAsync', () => {
  const slowFirst = (n: number) => (n === 0 ? promisesSettled().then(() => n) : n);

  it('keeps the order, unless told not to', async () => {
    expect((await run(s.range(0, 3).pipe(s.mapAsync(slowFirst, { concurrency: 3 })))).values).toEqual([
      0, 1, 2,
    ]);
    expect(
      (await run(s.range(0, 3).pipe(s.mapAsync(slowFirst, { concurrency: 3, ordered: false })))).values,
    ).toEqual([1, 2, 0]);
  });

  it('starts every call at once if its concurrency is Infinity, whatever the demand', () => {
    const call = jest.fn(() => new Promise(() => {}));
    probe(s.range(0, 20).pipe(s.mapAsync(call, { concurrency: Infinity })), { request: 1 });
    expect(call).toHaveBeenCalledTimes(20);
  });

  it('lets no results pile up behind a slow one', async () => {
    const source = counted();
    probe(
      s
        .from(source.numbers())
        .pipe(s.mapAsync((n) => (n === 0 ? new Promise(() => {}) : n), { concurrency: 4 })),
      { request: Infinity },
    );
    await promisesSettled();
    expect(source.reads).toBe(4);
  });

  it('aborts only the calls that are running when one fails', async () => {
    const signals: AbortSignal[] = [];
    const call = (n: number, signal: AbortSignal) => (
      signals.push(signal),
      [
        Promise.resolve(),
        promisesSettled().then(() => n === 1 && Promise.reject('bad')),
        new Promise(() => {}),
      ][n]
    );
    expect(await errorOf(s.range(0, 3).pipe(s.mapAsync(call, { concurrency: 3 })))).toBe('bad');
    expect(signals.map(({ aborted }) => aborted)).toEqual([false, false, true]);
  });

  it('gives a working signal to a function that names no parameter for it', () => {
    let signal!: AbortSignal;
    probe(s.just(1).pipe(s.mapAsync((_n, ...rest) => ((signal = rest[0]), new Promise(() => {})))), {
      request: 1,
    }).stop();
    expect(signal.aborted).toBe(true);
  });

  it.each([false, true])('waits for aborted calls only with awaitAbort: %p', async (awaitAbort) => {
    let finished = 0;
    const call = async (_n: number, signal: AbortSignal) => {
      await promisesSettled();
      finished++;
      signal.throwIfAborted();
    };
    const probed = probe(s.range(0, 9).pipe(s.mapAsync(call, { concurrency: 2, awaitAbort })), {
      request: 1,
    });
    probed.stop();
    expect([await probed.finished, finished]).toEqual([{ kind: 'stopped' }, awaitAbort ? 2 : 0]);
    await promisesSettled();
  });

  it('reports the second of two failures as dropped', async () => {
    expect(await errorOf(s.range(0, 2).pipe(s.mapAsync((n) => Promise.reject(n), { concurrency: 2 })))).toBe(
      0,
    );
    await promisesSettled();
    expect(takeDropped()).toEqual([1]);
  });
});

describe('switchMap', () => {
  it('leaves only inner 3 running when the clean-up of inner 1 sends 3 while 2 is arriving', () => {
    const source = s.subject<number>();
    const running = new Set<number>();
    const inner = (n: number) =>
      s.noneDeferred(() => (running.add(n), () => (running.delete(n), n === 1 && source.value(3))));
    probe(source.pipe(s.switchMap(inner)), { request: Infinity });
    source.value(1);
    source.value(2);
    expect([...running]).toEqual([3]);
  });

  it('starts the newest inner once the last has wound down', async () => {
    const { around, log } = resources(25);
    expect(
      await timeline(
        s.interval(10).pipe(
          s.take(3),
          s.switchMap((n) => around(n, after(100, n))),
        ),
      ),
    ).toEqual([
      [145, 2],
      [170, 'done'],
    ]);
    expect(log).toEqual(['open 0', 'close 0', 'open 2', 'close 2']);
  });

  it('switches away from an endless inner that a slow receiver is reading', () => {
    const source = s.subject<number>();
    const probed = probe(source.pipe(s.switchMap((start) => s.range(start, Infinity))), { request: 2 });
    source.value(0);
    source.value(100);
    probed.request(3);
    expect(probed.values.at(-1)).toBeGreaterThan(100);
  });
});

it('exhaustMap drops values while an inner runs, demand or not', () => {
  const source = s.subject<string>();
  const probed = probe(
    source.pipe(s.exhaustMap((name) => s.concat([s.just(name), s.timer(10).pipe(s.ignoreElements())]))),
    { request: 1 },
  );
  ['a', 'b', 'c'].forEach(source.value);
  probed.clock.advanceBy(10);
  source.value('d');
  probed.request(5);
  expect(probed.values).toEqual(['a', 'd']);
});

describe('merge', () => {
  it('listens to every input from the start, and lets backlogs take turns', () => {
    const [a, b] = [s.subject<string>(), s.subject<string>()];
    const probed = probe(s.merge([a, b]), { request: 1 });
    for (const n of [1, 2, 3]) [a, b].forEach((source, index) => source.value('ab'[index]! + n));
    for (let turn = 0; turn < 5; turn++) probed.request(1);
    expect(probed.values).toEqual(['a1', 'b1', 'a2', 'b2', 'a3', 'b3']);
  });

  it('fails without demand, but not ahead of values that only demand held back', () => {
    expect(probe(s.merge([s.never(), s.fail('now')])).ending?.kind).toBe('error');
    const probed = probe(s.merge([[1, 2], s.fail('later')]));
    probed.request(2);
    expect([probed.values, probed.ending?.kind]).toEqual([[1, 2], 'error']);
  });
});

it('zip of three ticks and an endless generator reads a handful', async () => {
  const source = counted();
  expect((await run(s.zip([s.interval(10).pipe(s.take(3)), source.numbers()]))).values).toEqual([
    [0, 0],
    [1, 1],
    [2, 2],
  ]);
  expect([source.reads <= 4, source.closed]).toEqual([true, true]);
});

it.each([s.merge, s.concat, s.zip, s.combineLatest, s.race])('%p of nothing is done', async (combine) => {
  expect(await valuesOf((combine as typeof s.merge)([]))).toEqual([]);
});

it('race is decided by time, not by when demand comes', () => {
  const probed = probe(s.race([after(20, 'slow'), after(10, 'fast')]));
  probed.clock.advanceBy(30);
  probed.request(1);
  expect(probed.values).toEqual(['fast']);
});

it('expand walks depth first, and holds to its concurrency', async () => {
  expect(
    await valuesOf(s.just('').pipe(s.expand((path) => (path.length < 2 ? [`${path}a`, `${path}b`] : [])))),
  ).toEqual(['', 'a', 'aa', 'ab', 'b', 'ba', 'bb']);
  const walk = s.range(0, 3).pipe(s.expand(() => s.timer(10).pipe(s.ignoreElements()), { concurrency: 2 }));
  expect(await timeline(walk)).toEqual([
    [0, 0],
    [0, 1],
    [10, 2],
    [20, 'done'],
  ]);
});
