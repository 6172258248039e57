import fc from 'fast-check';
import * as s from 'sendrx';
import { probe } from 'sendrx/testing';
// The one import from inside the library: users have no need of this switch.
import { fastPaths } from '../../lib/fusion/fastPaths.js';
import { drive, scripts } from '../properties/drive.js';
import { anyPlans, plansOf, settings, World } from '../properties/pipelines.js';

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

it('nor across the blocks of a long range', () =>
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
