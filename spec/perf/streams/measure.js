// One library in a process of its own: `node measure.js <library> <fresh|warmed> <case>...` prints median times as JSON.
import { Bench } from 'tinybench';
import { cases as streamCases, upTo } from './cases.js';
import { cases as everydayCases } from './everyday.js';
import { cases as orderCases } from './orders.js';

const [libraryName, regime, ...names] = process.argv.slice(2);
const library = await import(`./libraries/${libraryName}.js`);
const cases = { ...streamCases, ...everydayCases, ...orderCases };
const ifNamed = (group) => names.some((name) => name in (group ?? {})) && group;
const runs = { ...library.cases, ...ifNamed(library.everyday), ...ifNamed(library.orders) };

// Each is a function of its own, as in an application, so that no call site sees only one.
const callbacks = [
  { project: (n) => n + 3, test: (n) => n % 3 > 0, fold: (a, b) => (a + b) % 1009 },
  { project: (n) => n ^ 5, test: (n) => n > 2, fold: (a, b) => a ^ b },
  { project: (n) => n >> 1, test: (n) => n !== 7, fold: (a, b) => Math.max(a, b) },
  { project: (n) => n % 101, test: (n) => (n & 8) === 0, fold: (a, b) => (a * 3 + b) & 1023 },
  { project: (n) => Math.abs(n - 9), test: (n) => n < 990, fold: (a, b) => b - (a & 1) },
  { project: (n) => (n * 7) & 1023, test: (n) => n % 5 !== 1, fold: (a, b) => (a | b) >> 1 },
];

/** Runs 300 different pipelines, the same for each library, and then every case. */
async function warmUp({ source, steps, run }) {
  let seed = 1;
  const pick = (choices) => choices[(seed = (seed * 48_271) % 2_147_483_647) % choices.length];
  const numbers = upTo(1000);
  for (let round = 0; round < 300; round++) {
    let stream = source(numbers);
    for (let length = 0; length < round % 5; length++) stream = pick(steps)(stream, pick(callbacks));
    await run(stream, pick(callbacks));
  }
  for (const [name, run] of Object.entries(runs)) await run(cases[name].input());
}

async function measure(name) {
  const input = cases[name].input();
  const run = runs[name];
  const answer = cases[name].answer ?? cases[name].answerFor(libraryName);
  const bench = new Bench({ time: 300, iterations: 3, warmupTime: 150, warmupIterations: 1, throws: true });
  bench.add(name, async () => {
    const result = await run(input);
    if (result !== answer) throw new Error(`${libraryName} ${name}: ${result} is not ${answer}`);
  });
  globalThis.gc();
  await bench.run();
  return bench.tasks[0].result.latency.p50;
}

if (regime === 'warmed' && library.warming) await warmUp(library.warming);
const times = {};
for (const name of names) times[name] = await measure(name);
console.log(JSON.stringify(times));
