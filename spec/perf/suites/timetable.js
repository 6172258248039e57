// How the cost of a timetable grows with the number of its tasks, and how fast it covers a simulated year.
import assert from 'node:assert/strict';
import { virtualTime } from 'sendrx';
import { timetable } from 'sendrx/timetable';
import { figure, median, printTable } from '../report.js';

const SIZES = [1_000, 10_000, 100_000];
const DAY = 86_400_000;

// A phase changes the table, so it cannot be repeated as tinybench would: each round builds a new one.
function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** 0 to n - 1, out of order. The factor is a prime that divides none of the sizes. */
const scattered = (n) => Array.from({ length: n }, (_, index) => (index * 7919) % n);

function round(n, method) {
  const times = scattered(n);
  const fill = (table, task) => times.map((time) => table[method](time, task, { group: time % (n / 10) }));
  const clock = virtualTime();
  const table = timetable({ clock });
  const never = () => assert.fail('A cancelled task ran');
  let [handles, ran, inOrder] = [[], 0, true];
  const result = {};

  result.add = timed(() => (handles = fill(table, never)));
  assert.equal(table.size, n);
  result.cancel = timed(() => times.forEach((index) => handles[index].cancel()));
  assert.deepEqual([table.size, clock.pending], [0, 0]);

  fill(table, ({ due }) => void (inOrder &&= due === n + ran++));
  result['delay by group'] = timed(() => {
    for (let group = 0; group < n / 10; group++) table.delayGroup(group, n);
  });
  result.run = timed(() => clock.advanceBy(2 * n));
  assert.deepEqual([ran, inOrder, table.size], [n, true, 0]);
  return result;
}

/** The clock's binary heap alone. It is n log n by construction, so it shows what memory adds to that on this machine. */
function bareRound(n) {
  const times = scattered(n);
  const clock = virtualTime();
  let ran = 0;
  const add = timed(() => times.forEach((time) => clock.executeAt(time, () => ran++)));
  const run = timed(() => clock.advanceBy(n));
  assert.equal(ran, n);
  return { add, run };
}

/** The mean time of each phase. Every size handles as many tasks in all, so each pays its share of garbage collection. */
function measure(n, runRound) {
  globalThis.gc?.();
  const rounds = Array.from({ length: (2 * SIZES.at(-1)) / n }, () => runRound(n));
  const mean = (phase) => rounds.reduce((sum, result) => sum + result[phase], 0) / rounds.length;
  return Object.fromEntries(Object.keys(rounds[0]).map((phase) => [phase, mean(phase)]));
}

const [smaller, larger] = SIZES.slice(-2);
const nLogN = (larger * Math.log(larger)) / (smaller * Math.log(smaller));
const subjects = { after: (n) => round(n, 'after'), at: (n) => round(n, 'at'), 'bare heap': bareRound };
const rows = Object.entries(subjects).flatMap(([name, runRound]) => {
  runRound(smaller);
  const results = SIZES.map((n) => measure(n, runRound));
  return Object.keys(results[0]).map((phase) => {
    const ms = results.map((result) => result[phase]);
    const growth = ms.at(-1) / ms.at(-2);
    return [`${name}: ${phase}`, ...ms.map(figure), `${figure(growth)}x`, figure(growth / nLogN)];
  });
});
console.log(`For the last tenfold step, n log n is ${figure(nLogN)}x, and n squared is 100x.\n`);
printTable(['tasks', ...SIZES.map((n) => `${figure(n)}, ms`), 'last step', 'over n log n'], rows);

function year(expression, expected) {
  const clock = virtualTime({ startAt: new Date('2030-01-01') });
  let runs = 0;
  timetable({ clock }).cron(expression, () => void runs++, { timezone: 'America/New_York' });
  const ms = timed(() => clock.advanceBy(365 * DAY));
  assert.equal(runs, expected);
  return ms;
}

printTable(
  ['a simulated year of', 'runs', 'ms'],
  [
    ['30 2 * * *', 365],
    ['0 * * * *', 8760],
  ].map(([expression, runs]) => [
    expression,
    figure(runs),
    figure(median(Array.from({ length: 5 }, () => year(expression, runs)))),
  ]),
);
