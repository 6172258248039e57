import { inline, map, merge, microtask, range, realTime, timer, via, virtualTime, withClock } from 'sendrx';
import { shuffled } from 'sendrx/testing';
import { run } from '../support/run.js';

const seeds = (count: number) => Array.from({ length: count }, (_, seed) => seed);

function orderOf(seed: number, letters = 'abc') {
  const clock = virtualTime();
  const executor = shuffled(clock, seed);
  let order = '';
  for (const letter of letters) executor.execute(() => (order += letter));
  clock.advanceBy(0);
  return order;
}

it('gives the same order for the same seed, and another for another', () => {
  const orders = () =>
    [0, 1, -1, 2 ** 32, 2 ** 32 + 1, Number.MAX_SAFE_INTEGER].map((seed) => orderOf(seed, 'abcdefghijkl'));
  expect(orders()).toEqual(orders());
  expect(new Set(orders()).size).toBe(6);
});

it('gives every order about equally often', () => {
  const counts = new Map<string, number>();
  for (const order of seeds(3000).map((seed) => orderOf(seed)))
    counts.set(order, (counts.get(order) ?? 0) + 1);
  expect([...counts.keys()].sort()).toEqual(['abc', 'acb', 'bac', 'bca', 'cab', 'cba']);
  for (const count of counts.values()) expect(Math.abs(count - 500)).toBeLessThan(80);
});

it('starves no work, though other work keeps coming', () => {
  const waits = seeds(2000).map((seed) => {
    const clock = virtualTime();
    const executor = shuffled(clock, seed);
    let [spins, done] = [0, false];
    const spin = () => done || (spins++, executor.execute(spin));
    executor.execute(() => (done = true));
    executor.execute(spin);
    clock.advanceBy(0);
    return spins;
  });
  expect(Math.max(...waits)).toBeLessThan(25);
});

it('shuffles on inline the work that comes while other work runs', () => {
  const orders = seeds(20).map((seed) => {
    const executor = shuffled(inline, seed);
    let order = '';
    executor.execute(() => [...'ab'].forEach((letter) => executor.execute(() => (order += letter))));
    return order;
  });
  expect(new Set(orders)).toEqual(new Set(['ab', 'ba']));
});

it('makes a clock of a clock, which shuffles only equal deadlines', async () => {
  const at = (ms: number, letter: string) => timer(ms).pipe(map(() => letter));
  const orders = new Set<string>();
  for (const seed of seeds(20)) {
    const clock = virtualTime();
    const race = merge([at(2, 'z'), at(1, 'a'), at(1, 'b')]).pipe(withClock(shuffled(clock, seed)));
    orders.add((await run(race, { clock })).values.join(''));
  }
  expect(orders).toEqual(new Set(['abz', 'baz']));
  expect(shuffled(microtask, 1)).not.toHaveProperty('executeAt');
  expect(shuffled(realTime, 1).wallTime).toBeDefined();
});

it('cannot upset the order of via', async () => {
  for (const seed of seeds(5))
    await expect(range(0, 300).pipe(via(shuffled(microtask, seed)))).toSend(seeds(300));
});

it('refuses bad arguments', () => {
  expect(() => shuffled({} as never, 1)).toThrow('shuffled: executor must be an executor');
  expect(() => shuffled(inline, undefined as never)).toThrow(TypeError);
  expect(() => shuffled(inline, 0.5)).toThrow(
    new RangeError('shuffled: seed must be a safe integer, but got 0.5'),
  );
  expect(() => shuffled(inline, 1).execute(1 as never)).toThrow('execute: work must be a function');
});
