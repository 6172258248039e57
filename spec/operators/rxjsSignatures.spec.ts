import * as s from 'sendrx';
import { probe } from 'sendrx/testing';
import { counted, errorOf, resources, run, timeline, valuesOf } from '../support/run.js';

// spec/differential compares these with RxJS. Here is what RxJS cannot show: demand, clean-up and stops.

const waiting = <T>(ms: number, value: T) => s.timer(ms).pipe(s.map(() => value));

describe('a pausable source is read only as far as demand needs', () => {
  it.each<[string, (source: s.ManySender<number>) => s.Sender<unknown, unknown>, number]>([
    ['skipLast', s.skipLast(3), 5],
    ['endWith', s.endWith(0), 2],
    ['throwIfEmpty', s.throwIfEmpty(), 2],
    ['elementAt', s.elementAt(4), 5],
    ['zipWith', s.zipWith(s.range(0, Infinity)), 2],
    ['concatAll', s.pipe(s.map(s.just), s.concatAll()), 2],
    ['mergeScan', s.mergeScan((sum, n) => s.just(sum + n), 0, { concurrency: 1 }), 2],
    ['partition', (source) => s.partition(source, (n) => n % 2)[0], 4],
  ])('%s', (_name, step, reads) => {
    const source = counted();
    probe(step(s.from(source.numbers())), { request: 2 }).stop();
    expect([source.reads, source.closed]).toEqual([reads, true]);
  });
});

describe.each<[string, (source: s.ManySender<number>) => s.Sender<number, unknown>]>([
  ['debounce', s.debounce(() => s.timer(2))],
  ['audit', s.audit(() => s.timer(2))],
  ['throttle', s.throttle(() => s.timer(2))],
  ['sample', s.sample(s.interval(3))],
])('%s', (_name, step) => {
  it.each(['live', 'pausable'])('keeps only the newest result of a %s source for a slow receiver', (kind) => {
    const ticks = s.interval(10).pipe(s.take(4), s.concatWith(s.never()));
    const slow = probe(step(kind === 'live' ? ticks.pipe(s.buffer()) : ticks), { request: 1 });
    slow.clock.advanceBy(100);
    slow.request(5);
    expect(slow.values).toEqual([0, 3]);
    slow.stop();
    expect(slow.clock.pending).toBe(0);
  });
});

it.each<[string, (wait: () => s.Sender<unknown, unknown>) => s.Sender<unknown, unknown>]>([
  ['debounce', (wait) => s.concat([[1], s.never()]).pipe(s.debounce(wait))],
  ['audit', (wait) => s.just(1).pipe(s.audit(wait))],
  ['throttle', (wait) => s.concat([[1], s.never()]).pipe(s.throttle(wait))],
  ['sample', (wait) => s.never().pipe(s.sample(wait()))],
  ['delayWhen', (wait) => s.just(1).pipe(s.delayWhen(wait))],
  ['retry', (wait) => s.fail('boom').pipe(s.retry({ delay: wait }))],
  ['repeat', (wait) => s.just(1).pipe(s.repeat({ delay: wait }))],
])('a stop of %s waits for the clean-up of the sender that it was waiting for', async (_name, make) => {
  const { around, log } = resources(5);
  const signals = await timeline(make(() => around('wait', s.never())).pipe(s.takeUntil(s.timer(10))));
  expect([signals.at(-1), log]).toEqual([
    [15, 'done'],
    ['open wait', 'close wait'],
  ]);
});

describe('timeout', () => {
  it('starts its replacement once upstream has cleaned up, and tells it what came', async () => {
    const stuck = resources(5).around('stuck', s.concat([['a', 'b'], s.never()]));
    expect(await timeline(stuck.pipe(s.timeout({ each: 10, with: s.just })))).toEqual([
      [0, 'a'],
      [0, 'b'],
      [15, { seen: 2, lastValue: 'b' }],
      [15, 'done'],
    ]);
  });

  it('fails with the error of that clean-up', async () => {
    const stuck = s.never().pipe(s.finalize(() => s.fail('leak')));
    expect(await errorOf(stuck.pipe(s.timeout({ first: 1, with: () => [1] })))).toBe('leak');
  });

  it('adds no second value to a Single that cleans up slowly', async () => {
    const slow = s.just(1).pipe(s.finalize(() => s.timer(50)));
    expect(await valuesOf(slow.pipe(s.timeout({ each: 10, with: () => s.just(2) })))).toEqual([1]);
  });

  it('names the limit that was passed', async () => {
    const limits = s.timeout({ first: 7, each: 3 });
    expect(await errorOf(s.never().pipe(limits))).toMatchObject({ ms: 7 });
    expect(await errorOf(s.concat([[1], s.never()]).pipe(limits))).toMatchObject({ ms: 3 });
  });
});

describe('catchError', () => {
  it('runs upstream again without growing the stack', async () => {
    let tries = 0;
    const flaky = s.defer(() => (++tries < 50_000 ? s.fail('busy') : s.just(tries)));
    expect(
      await flaky.pipe(
        s.catchError((_error, caught) => caught),
        s.get,
      ),
    ).toBe(50_000);
  });

  it('gives a caught that can be put off', async () => {
    let tries = 0;
    const flaky = s.defer(() => (++tries < 3 ? s.fail('busy') : s.just(tries)));
    const patient = flaky.pipe(s.catchError((_error, caught) => s.timer(10).pipe(s.andThen(() => caught))));
    expect(await timeline(patient)).toEqual([
      [20, 3],
      [20, 'done'],
    ]);
  });

  it('leaves alone a second parameter that has a default', async () => {
    const orElse = (_error: unknown, fallback: unknown = 'default') => s.just(fallback);
    expect(await s.fail('boom').pipe(s.catchError(orElse), s.get)).toBe('default');
  });

  it.each([s.catchError(() => 42 as never), s.catchWhen(RangeError, () => undefined as never)])(
    'keeps the error as the cause, when a handler returns no sender',
    async (step) => {
      const original = new RangeError('original');
      const error = await errorOf(step(s.fail(original)));
      expect(error).toBeInstanceOf(TypeError);
      expect((error as Error).cause).toBe(original);
    },
  );
});

describe('tap', () => {
  it('calls finalize once upstream has cleaned up, however the run ends', async () => {
    for (const [source, expected] of [
      [s.just(1), ['finalize']],
      [s.fail('boom'), ['finalize']],
      [s.never(), ['unsubscribe', 'finalize']],
    ] as const) {
      const { log, around } = resources(5);
      const note = (text: string) => () => void log.push(text);
      const watch = s.tap({
        subscribe: note('subscribe'),
        unsubscribe: note('unsubscribe'),
        finalize: note('finalize'),
      });
      await run(around('it', source).pipe(watch, s.takeUntil(s.timer(10))));
      expect(log).toEqual(['subscribe', 'open it', 'close it', ...expected]);
    }
  });

  it('leaves alone the subscribe and finalize of a store that is a receiver', async () => {
    class Store {
      readonly log: unknown[] = [];
      value = (n: number) => void this.log.push(n);
      subscribe = () => void this.log.push('subscribe');
      finalize = () => void this.log.push('finalize');
    }
    const store = new Store();
    const literal = { value: store.value, subscribe: (listener: () => void) => listener() };
    const { ending } = await run(s.just(1).pipe(s.tap(store), s.tap(literal as never)));
    expect([store.log, ending]).toEqual([[1, 1], { kind: 'done' }]);
  });

  it('passes everything to a subject', async () => {
    const copy = s.replaySubject<number, unknown>();
    await run(s.range(1, 2).pipe(s.tap(copy)));
    expect(await valuesOf(copy)).toEqual([1, 2]);
  });
});

it('throttleTime takes its options after the place of a scheduler', async () => {
  const trailing = s.throttleTime(25, undefined, { leading: false, trailing: true });
  expect(await valuesOf(s.interval(10).pipe(s.take(3), trailing))).toEqual([2]);
});

it('merge starts a later input when a slot is free, and its clean-up is over', async () => {
  const { log, around } = resources(5);
  const inputs = [30, 10, 1].map((ms) => around(ms, waiting(ms, ms)));
  expect(await timeline(s.merge(inputs, { concurrency: 2 }))).toEqual([
    [10, 10],
    [16, 1],
    [30, 30],
    [35, 'done'],
  ]);
  expect(log).toEqual(['open 30', 'open 10', 'close 10', 'open 1', 'close 1', 'close 30']);
});

it('merge of very many synchronous inputs, one at a time, needs no stack', async () => {
  const inputs = Array.from({ length: 30_000 }, (_, n) => s.just(n));
  expect(await s.merge(inputs, { concurrency: 1 }).pipe(s.count(), s.get)).toBe(30_000);
});

it('interval keeps its first value for a receiver that asks late', () => {
  const late = probe(s.interval(10, { first: 0 }));
  late.clock.advanceBy(25);
  late.request(2);
  late.clock.advanceBy(25);
  expect(late.signals.map(({ time }) => time)).toEqual([25, 30]);
});

it('combineLatest takes any key as a key', async () => {
  const row = await s.get(s.combineLatest(Object.fromEntries([['__proto__', s.just(1)]])));
  expect(Object.entries(row)).toEqual([['__proto__', 1]]);
});

it('pipe makes a step that can be used again, and with no steps changes nothing', async () => {
  const firstTwoSums = s.pipe(
    s.scan((sum: number, n: number) => sum + n),
    s.take(2),
  );
  expect(await valuesOf(s.concat([s.range(1, 9).pipe(firstTwoSums), s.of(5, 5).pipe(firstTwoSums)]))).toEqual(
    [1, 3, 5, 10],
  );
  expect(s.pipe()(firstTwoSums)).toBe(firstTwoSums);
});

it('subscribe does not call the add of an observer that is no subscriber', () => {
  const cart = {
    items: [] as unknown[],
    add: (item: unknown) => void cart.items.push(item),
    next: (n: number) => cart.add(n),
  };
  s.of(1, 2).subscribe(cart);
  expect(cart.items).toEqual([1, 2]);
});
