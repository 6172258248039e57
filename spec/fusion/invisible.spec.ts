import fc from 'fast-check';
import * as s from 'sendrx';
import { probe } from 'sendrx/testing';
// The one import from inside the library: users have no need of this switch.
import { fastPaths } from '../../lib/fusion/fastPaths.js';
import { drive, scripts } from '../properties/drive.js';
import { anyPlans, plansOf, settings, World } from '../properties/pipelines.js';
import { takeDropped } from '../support/lostErrors.js';

async function expectSameWithAndWithout(observe: () => unknown) {
  const withThem = await observe();
  fastPaths.enabled = false;
  try {
    expect(withThem).toEqual(await observe());
  } finally {
    fastPaths.enabled = true;
  }
}

const fusable = plansOf(
  ['array', 'array', 'range', 'just', 'pausable', 'hot'],
  [
    'filter',
    'filter',
    'map',
    'map',
    'scan',
    'seedlessScan',
    'rxOperator',
    'reduce',
    'reduce',
    'seedless',
    'toArray',
    'mergeMap',
    'concatMap',
    'switchMap',
    'exhaustMap',
    'finalize',
  ],
);

it.each([
  ['any pipeline', anyPlans],
  ['pipelines made for them', fusable],
])('the fast paths change no effect, value or ending of %s', (_name, plans) =>
  fc.assert(
    fc.asyncProperty(plans, scripts, (plan, script) =>
      expectSameWithAndWithout(async () => {
        const { world, run, dropped, unhandled } = await drive(plan, script);
        return { log: world.log, signals: run.signals, dropped, unhandled };
      }),
    ),
    settings(1500),
  ),
);

it('nor when a callback feeds, fails or stops the pipeline, or changes the array, in mid-run', () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom('mergeMap', 'concatMap', 'switchMap', 'exhaustMap', 'merge'),
      fc.constantFrom('sideValue', 'outerValue', 'outerError', 'stop', 'grow', 'shrink'),
      fc.nat(24),
      (shape, act, at) =>
        expectSameWithAndWithout(() => {
          const [outer, side, controller, items] = [
            s.subject<number>(),
            s.subject<number>(),
            new AbortController(),
            [1, 2, 3, 4, 5, 6],
          ];
          const acts = {
            sideValue: () => side.value(101),
            outerValue: () => outer.value(1),
            outerError: () => outer.error('outer'),
            stop: () => controller.abort(),
            grow: () => items.push(7),
            shrink: () => items.pop(),
          };
          const world = new World({ stopAt: at, stop: acts[act] });
          const inner = world.callback('inner', (n: number) => [s.from(items), s.just(9), side][n]!);
          const merged = shape === 'merge' ? s.merge([side, outer, items]) : outer.pipe(s[shape](inner));
          const folded = merged.pipe(
            s.filter(world.callback('filter', (n: number) => n !== 2)),
            s.map(world.callback('map', (n: number) => n * 2)),
            s.scan(
              world.callback('scan', (a: number, b: number) => a + b),
              0,
            ),
            s.reduce(
              world.callback('reduce', (a: number, b: number) => a + b),
              0,
            ),
          );
          const run = probe(folded, { request: 1, signal: controller.signal });
          (shape === 'mergeMap' ? [2, 0, 1, 0] : [0, 1, 0]).forEach(outer.value);
          outer.done();
          side.done();
          return { log: world.log, signals: run.signals };
        }),
    ),
    settings(600),
  ));

it('nor what a zip of arrays and ranges sends and when it ends, whatever its receiver does', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.record({ isRange: fc.boolean(), length: fc.nat(7) }), { maxLength: 3 }),
      fc.constantFrom(0, 1, 2, 3, Infinity),
      fc.array(fc.tuple(fc.constantFrom('request', 'stop', 'grow', 'shrink', 'clear', 'rest'), fc.nat(2))),
      (columns, request, acts) =>
        expectSameWithAndWithout(() => {
          const arrays = columns.map(({ length }, at) =>
            Array.from({ length }, (_, index) => at * 10 + index),
          );
          const inputs = columns.map(({ isRange, length }, at) =>
            isRange ? s.range(0.5, length) : arrays[at]!,
          );
          const script = [...acts];
          const act = (up: s.Upstream) => {
            const [name, column = 0] = script.shift() ?? [];
            if (name === 'request') up.request(column + 1);
            if (name === 'stop') up.stop();
            if (name === 'grow') arrays[column]?.push(99);
            if (name === 'shrink') arrays[column]?.pop();
            if (name === 'clear') arrays[column]?.splice(0);
          };
          const run = probe(s.zip(inputs), { request, onValue: (_row, up) => act(up) });
          const signalsAfterEachAct = [[...run.signals]];
          while (script.length > 0) {
            act(run);
            signalsAfterEachAct.push([...run.signals]);
          }
          return signalsAfterEachAct;
        }),
    ),
    settings(2000),
  ));

it('nor what a subject sends through any row of steps, when a callback sends, asks, stops or throws', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.constantFrom('map', 'filter', 'scan', 'seedless'), { maxLength: 5 }),
      fc.constantFrom(0, 1, 3, Infinity),
      fc.constantFrom('send', 'end', 'request', 'stop'),
      fc.record({ stopAt: fc.nat(12), throwAt: fc.nat(30), folds: fc.boolean() }),
      (names, request, act, { stopAt, throwAt, folds }) =>
        expectSameWithAndWithout(() => {
          const source = s.subject<number>();
          const acts = {
            send: () => source.value(7),
            end: source.done,
            request: () => run.request(2),
            stop: () => run.stop(),
          };
          const world = new World({ stopAt, throwAt, stop: acts[act] });
          const add = world.callback('add', (a: number, b: number, index: number) => a + b + index);
          const steps = {
            map: s.map(world.callback('map', (n: number, index: number) => n + index)),
            filter: s.filter(world.callback('filter', (n: number, _index: number) => n % 3 > 0)),
            scan: s.scan(add, 1),
            seedless: s.scan(add),
          };
          const piped = names.reduce<s.ManySender<number>>(
            (sender, name) => sender.pipe(steps[name]),
            source,
          );
          const listen = (name: string) =>
            probe(source, { onValue: (n) => world.log.push(`${name} ${n}`), request: Infinity });
          const before = listen('before');
          const run = probe(folds ? piped.pipe(s.reduce(add, 0)) : piped, {
            request,
            onValue: (n) => world.log.push(`received ${n}`),
          });
          const after = listen('after');
          [1, 2, 3, 4, 5].forEach(source.value);
          run.request(2);
          source.done();
          return {
            log: world.log,
            signals: [before, run, after].map(({ signals }) => signals),
            dropped: takeDropped(),
          };
        }),
    ),
    settings(2000),
  ));

it.each([
  ['a fold', (numbers) => numbers.pipe(s.map(Math.abs), s.toArray())],
  ['a receiver', (numbers) => numbers.pipe(s.map(Math.abs))],
  [
    'catchError',
    (numbers) =>
      numbers.pipe(
        s.catchError(() => [9]),
        s.toArray(),
      ),
  ],
  ['zip', (numbers) => s.zip([s.range(0, 9), numbers])],
] as [string, (numbers: s.ManySender<number>) => s.ManySender<unknown>][])(
  'nor what becomes of an element that throws when it is read, on its way to %s',
  (_name, build) =>
    expectSameWithAndWithout(() => {
      const items = Object.defineProperty([0, 1, 2, 3, 4], 2, {
        get() {
          throw 'unreadable';
        },
      });
      return probe(build(s.from(items)), { request: Infinity }).signals;
    }),
);

it('nor across the blocks of a long range, for a receiver that stops', () =>
  expectSameWithAndWithout(
    () =>
      probe(s.range(0.1, Infinity).pipe(s.map((n, index) => n + index)), {
        request: Infinity,
        onValue: (n, up) => n > 5000 && up.stop(),
      }).signals,
  ));

it('nor across the blocks of a long range, for a fold', () =>
  expectSameWithAndWithout(() =>
    s.range(0.1, 2500).pipe(
      s.filter((_n, index) => index % 7 > 0),
      s.map((n, index) => n + index),
      s.toArray(),
      s.getSync,
    ),
  ));

it.each([undefined, 0, 1])('nor what get makes of a mapped just, with a throw at call %p', (throwAt) =>
  expectSameWithAndWithout(async () => {
    const world = new World({ throwAt });
    const promise = s
      .just(1)
      .pipe(
        s.map(world.callback('a', (n: number) => n + 1)),
        s.map(world.callback('b', async (n: number) => n * 3)),
        s.get,
      );
    return [[...world.log], await Promise.allSettled([promise])];
  }),
);
