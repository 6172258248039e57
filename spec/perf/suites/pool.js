// workerPool beside piscina and tinypool, on the same task module and two threads each.
import assert from 'node:assert/strict';
import { Piscina } from 'piscina';
import { get, map, range, toArray } from 'sendrx';
import { workerPool } from 'sendrx/pool';
import { Tinypool } from 'tinypool';
import { churn } from '../pool/tasks.js';
import { figure, median, printTable } from '../report.js';

const url = new URL('../pool/tasks.js', import.meta.url);
const ROUNDS = 5;
const SAMPLE_MS = 250;

function contenders(threads) {
  const ours = workerPool(url, { threads, minThreads: threads });
  const peer = (Pool) => {
    const pool = new Pool({ filename: url.href, minThreads: threads, maxThreads: threads });
    return { call: (name, value) => pool.run(value, { name }), close: () => pool.destroy() };
  };
  return [
    { pool: ours, call: (name, value) => get(ours.run(name, [value])), close: () => ours.shutdown() },
    peer(Piscina),
    peer(Tinypool),
  ];
}

/** Repeats a step, which says how many tasks it ran, and gives tasks a second. */
async function rateOf(step) {
  const start = performance.now();
  let tasks = 0;
  while (performance.now() - start < SAMPLE_MS) tasks += await step();
  return (tasks * 1000) / (performance.now() - start);
}

/** The median rate of each step. They take turns, so that a slow spell of the machine hits them all. */
async function compare(steps) {
  const rates = steps.map(() => []);
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [index, step] of steps.entries()) rates[index].push(await rateOf(step));
  }
  return rates.map(([, ...afterWarmUp]) => median(afterWarmUp));
}

const upTo = (length) => Array.from({ length }, (_, n) => n);

const numbers = { name: 'increment', write: (n) => n, read: (result) => result };
const objects = { name: 'advance', write: (n) => ({ n }), read: ({ n }) => n };

function checked(results, count, { read }) {
  assert.ok(results.length === count && results.every((result, n) => read(result) === n + 1));
  return count;
}

const burst = (task, atOnce) => (contender) => {
  const inputs = upTo(atOnce);
  return async () =>
    checked(await Promise.all(inputs.map((n) => contender.call(task.name, task.write(n)))), atOnce, task);
};

/** Keeps 1,000 calls under way. The peers have no operator for it, so they get as many loops. */
const pipeline = (task) => (contender) => async () => {
  const concurrency = 1000;
  const count = 5 * concurrency;
  if (contender.pool) {
    const calls = contender.pool.map(task.name, { concurrency });
    return checked(await range(0, count).pipe(map(task.write), calls, toArray(), get), count, task);
  }
  const results = [];
  let next = 0;
  const loop = async () => {
    for (let n; (n = next++) < count;) results[n] = await contender.call(task.name, task.write(n));
  };
  await Promise.all(Array.from({ length: concurrency }, loop));
  return checked(results, count, task);
};

const roundTrip = (contender) => async () => {
  assert.equal(await contender.call('increment', 1), 2);
  return 1;
};

const cases = [
  ['tiny tasks on numbers, 1,000 promises at once', burst(numbers, 1000)],
  ['tiny tasks on numbers, through map', pipeline(numbers)],
  ['tiny tasks on objects, through map', pipeline(objects)],
  ['one task at a time (round trip)', roundTrip],
  // Last, because the rows after it would pay for its garbage.
  ['tiny tasks on numbers, 30,000 promises at once', burst(numbers, 30_000)],
];

const two = contenders(2);
const rows = [];
for (const [title, stepFor] of cases) {
  const [ours, piscina, tinypool] = await compare(two.map(stepFor));
  const ratios = [ours / piscina, ours / tinypool].map((ratio) => `${figure(ratio)}x`);
  rows.push([title, ...[ours, piscina, tinypool].map(figure), ...ratios]);
}
printTable(['tasks a second', 'sendrx', 'piscina', 'tinypool', 'vs piscina', 'vs tinypool'], rows);

const one = contenders(1);
const seeds = upTo(12);
const expected = seeds.map(churn);
const heavy = (contender) => async () => {
  assert.deepEqual(await Promise.all(seeds.map((seed) => contender.call('churn', seed))), expected);
  return seeds.length;
};
const scaling = [];
for (const [index, name] of ['sendrx', 'piscina', 'tinypool'].entries()) {
  const [slow, fast] = await compare([heavy(one[index]), heavy(two[index])]);
  scaling.push([name, figure(slow), figure(fast), `${figure(fast / slow)}x`]);
}
printTable(['CPU-bound tasks a second', 'one thread', 'two threads', 'speed-up'], scaling);

await Promise.all([...one, ...two].map(({ close }) => close()));
