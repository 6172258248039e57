// Memory, growth with the input, and bundle size.
import { build } from 'esbuild';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import * as rx from 'rxjs';
import * as s from 'sendrx';
import { Bench } from 'tinybench';
import { figure, printTable, verdict } from '../report.js';
import { addOne, doubleLater, isEven, sumOf, total, upTo } from '../streams/cases.js';

const ROUNDS = 3;

function heapUsed() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

function expect(actual, wanted) {
  if (actual !== wanted) throw new Error(`${actual} is not ${wanted}`);
}

/** A type-ahead search, with a dozen operators and sources. `call` is the library's way to make one request. */
const typeAhead = (library, call) => `
  import { catchError, debounceTime, distinctUntilChanged, filter, fromEvent, map, of } from '${library}';
  import { retry, startWith, switchMap, takeUntil, timeout, ${call} } from '${library}';
  export const listen = (box, search, show) =>
    fromEvent(box, 'input')
      .pipe(
        map((event) => event.target.value),
        debounceTime(20),
        distinctUntilChanged(),
        filter((text) => text.length > 1),
        switchMap((text) => ${call}(() => search(text)).pipe(timeout(2000), retry(2), catchError(() => of([])))),
        startWith([]),
        takeUntil(fromEvent(box, 'close')),
      )
      .subscribe(show);`;

async function bundleSize(contents) {
  const resolveDir = fileURLToPath(new URL('.', import.meta.url));
  const { outputFiles } = await build({
    stdin: { contents, resolveDir },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    // The built package, as users get it, and not the source that our tsconfig points to.
    tsconfigRaw: {},
  });
  const { listen } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
  const box = Object.assign(new EventTarget(), { value: 'se' });
  const shown = await new Promise((resolve) => {
    listen(
      box,
      async (text) => [`${text}nder`],
      (results) => results.length > 0 && resolve(results),
    );
    box.dispatchEvent(new Event('input'));
  });
  expect(shown.join(), 'sender');
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

// Were one measurement's runs freed during the next, that would come out too small.
const keptAlive = [];

function heapPerIdleRun(source, start, send) {
  const count = 50_000;
  let received = 0;
  const receive = () => received++;
  const before = heapUsed();
  const runs = Array.from({ length: count }, () => start(source, receive));
  const bytes = (heapUsed() - before) / runs.length;
  keptAlive.push(source, runs);
  send(source);
  expect(received, count);
  return bytes;
}

const comparisons = [
  [
    'bundle of a type-ahead search, gzipped',
    await bundleSize(typeAhead('sendrx', 'task')),
    await bundleSize(typeAhead('rxjs', 'defer')),
    1.2,
  ],
  [
    'heap per idle subject, map, filter and receiver',
    heapPerIdleRun(
      s.subject(),
      (source, receive) => source.pipe(s.map(addOne), s.filter(isEven)).submit(receive),
      (source) => source.value(1),
    ),
    heapPerIdleRun(
      new rx.Subject(),
      (source, receive) => source.pipe(rx.map(addOne), rx.filter(isEven)).subscribe(receive),
      (source) => source.next(1),
    ),
    0.5,
  ],
];
printTable(
  ['bytes', 'sendrx', 'rxjs', 'ratio', 'at most', ''],
  comparisons.map(([what, ours, theirs, most]) => [
    what,
    Math.round(ours),
    Math.round(theirs),
    figure(ours / theirs),
    most,
    verdict(ours / theirs <= most),
  ]),
);

const { signal } = new AbortController();
const thousand = upTo(1000);

/** Each sends one value for each number of its source. */
const streaming = {
  'filter, map and scan': (source) =>
    source.pipe(
      s.filter((n) => n >= 0),
      s.map(addOne),
      s.scan((a, b) => (a + b) % 1009, 0),
    ),
  mergeMap: (source) =>
    source.pipe(
      s.filter((n) => n % 1000 === 0),
      s.mergeMap(() => thousand),
    ),
  'concatMap of Singles': (source) => source.pipe(s.concatMap((n) => s.just(n).pipe(s.map(addOne)))),
  switchMap: (source) => source.pipe(s.switchMap((n) => [n])),
  zip: (source) => s.zip([source, s.range(0, Infinity)]),
  share: (source) => source.pipe(s.share()),
  mapAsync: (source) => source.pipe(s.mapAsync(doubleLater, { concurrency: 16 })),
  'runs on one long-lived signal': (source) => source.pipe(s.mapAsync((n) => s.get(s.just(n), { signal }))),
};

async function time(run) {
  const bench = new Bench({
    time: 400,
    iterations: 5,
    warmupTime: 100,
    warmupIterations: 1,
    throws: true,
  }).add('case', run);
  await bench.run();
  return bench.tasks[0].result.latency.p50;
}

/** By how much the time grows from each of `sizes` to the next. As for the streams, a size's fastest round counts. */
async function growthOf(run, sizes) {
  const times = sizes.map(() => Infinity);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, size] of sizes.entries())
      times[index] = Math.min(times[index], await time(async () => run(size)));
  }
  return times.slice(1).map((ms, index) => ms / times[index]);
}

const rows = [];
for (const [name, shape] of Object.entries(streaming)) {
  const count = async (size) => expect(await shape(s.range(0, size)).pipe(s.count(), s.get), size);
  const [growth] = await growthOf(count, [1e5, 1e6]);
  const heap = [];
  await shape(s.range(0, 2e6)).pipe(
    s.filter((_value, index) => index === 2e5 || index === 2e6 - 1),
    s.forEach(() => heap.push(heapUsed())),
    s.get,
  );
  const kilobytes = (heap[1] - heap[0]) / 1024;
  rows.push([
    name,
    `${figure(growth)}x`,
    verdict(growth <= 12),
    Math.round(kilobytes),
    verdict(kilobytes < 256),
  ]);
}
printTable(
  ['ten times the input', 'time', 'at most 12x', 'heap growth over 1,800,000 values, kB', 'under 256'],
  rows,
);

// All the children of a join are in memory at once. The two controls show what that alone costs.
const children = (size) => upTo(size).map((n) => s.just(n).pipe(s.map(addOne)));
const expectAll = (results, size) => expect(sumOf(results), total(size + 1));
const joins = {
  whenAll: async (size) => expectAll(await s.get(s.whenAll(children(size))), size),
  'building its children alone': (size) => expect(children(size).length, size),
  'Promise.all': async (size) =>
    expectAll(await Promise.all(upTo(size).map((n) => Promise.resolve(n).then(addOne))), size),
};
const sizes = [1e3, 1e4, 1e5, 1e6];
const joinRows = [];
for (const [name, join] of Object.entries(joins)) {
  const steps = await growthOf(join, sizes);
  const isJudged = name === 'whenAll';
  joinRows.push([
    name,
    ...steps.map((step) => `${figure(step)}x${isJudged ? ` ${verdict(step <= 12)}` : ''}`),
  ]);
}
printTable(
  ['ten times the children (at most 12x)', ...sizes.slice(1).map((size) => `to ${figure(size)}`)],
  joinRows,
);
