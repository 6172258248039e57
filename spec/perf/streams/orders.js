// Rows of one to eight synchronous steps, drawn at random, between an array and a sum.
import { upTo } from './cases.js';

const SIZE = 1e6;

// Each place in a row has functions of its own, as in an application. They keep most of the values.
const callbacks = [
  {
    project: (n) => n + 3,
    test: (n) => n % 3 > 0,
    fold: (a, b) => (a + b) & 0xffff,
    holds: (n) => n > -1,
    watch: (n) => void (seen.first = n),
  },
  {
    project: (n) => n ^ 5,
    test: (n) => (n & 3) > 0,
    fold: (a, b) => a ^ b,
    holds: (n) => n > -2,
    watch: (n) => void (seen.last = n),
  },
  {
    project: (n) => n >> 1,
    test: (n) => n !== 7,
    fold: (a, b) => Math.max(a, b),
    holds: (n) => n > -3,
    watch: () => void seen.count++,
  },
  {
    project: (n) => n % 1009,
    test: (n) => n % 5 !== 1,
    fold: (a, b) => (a * 3 + b) & 0xfff,
    holds: (n) => n > -4,
    watch: (n) => void (seen.bits |= n),
  },
  {
    project: (n) => Math.abs(n - 9),
    test: (n) => n % 7 > 0,
    fold: (a, b) => b + (a & 1),
    holds: (n) => n > -5,
    watch: (n) => void (seen.bits ^= n),
  },
  {
    project: (n) => (n * 7) & 0xffff,
    test: (n) => (n & 15) !== 2,
    fold: (a, b) => (a + b) >> 1,
    holds: (n) => n > -6,
    watch: () => void seen.count--,
  },
  {
    project: (n) => n + 1,
    test: (n) => n > 2,
    fold: (a, b) => (a >> 2) + b,
    holds: (n) => n > -7,
    watch: (n) => void (seen.first ^= n),
  },
  {
    project: (n) => n | 2,
    test: (n) => n % 11 !== 4,
    fold: (a, b) => (a ^ b) & 0x7fff,
    holds: (n) => n > -8,
    watch: (n) => void (seen.last |= n),
  },
];
const seen = { first: 0, last: 0, count: 0, bits: 0 };
const isSmall = (n) => n < 10;

/** What each kind of step does to an array. most.js's `scan` also sends its seed. */
const onArrays = {
  map: (values, { project }) => values.map((n) => project(n)),
  filter: (values, { test }) => values.filter((n) => test(n)),
  scan(values, { fold }, library) {
    let state = 0;
    return [...(library === 'most' ? [0] : []), ...values.map((n) => (state = fold(state, n)))];
  },
  tap: (values) => values,
  take: (values) => values.slice(0, 0.9 * SIZE),
  takeWhile: (values) => values,
  skip: (values) => values.slice(10),
  skipWhile: (values) =>
    values.slice(
      Math.max(
        values.findIndex((n) => !isSmall(n)),
        0,
      ),
    ),
  distinctUntilChanged: (values) => values.filter((n, index) => index === 0 || n !== values[index - 1]),
};

// The commonest steps are drawn more often.
const kinds = ['map', 'map', 'filter', ...Object.keys(onArrays)];
let seed = Number(process.env.SEED ?? 1);
const drawKind = () => kinds[(seed = (seed * 48_271) % 2_147_483_647) % kinds.length];
const orders = upTo(16).map((n) => Array.from({ length: (n >> 1) + 1 }, drawKind));

/** Applies the steps of `order`, as `steps` has them, to `source`. */
const apply = (order, steps, source, library) =>
  order.reduce((stream, kind, place) => steps[kind](stream, callbacks[place], library), source);

export const cases = Object.fromEntries(
  orders.map((order, n) => [
    `order${n}`,
    {
      title: order.join(', '),
      input: () => upTo(SIZE),
      answerFor: (library) =>
        apply(order, onArrays, upTo(SIZE), library).reduce((sum, value) => sum + value, 0),
    },
  ]),
);

/** The cases for one library. */
export const ordersFor = (source, steps, sum) =>
  Object.fromEntries(
    orders.map((order, n) => [`order${n}`, (values) => sum(apply(order, steps, source(values)))]),
  );

/** The steps of a library that has RxJS's names. */
export const pipeSteps = (library) => ({
  map: (stream, { project }) => stream.pipe(library.map(project)),
  filter: (stream, { test }) => stream.pipe(library.filter(test)),
  scan: (stream, { fold }) => stream.pipe(library.scan(fold, 0)),
  tap: (stream, { watch }) => stream.pipe(library.tap(watch)),
  take: (stream) => stream.pipe(library.take(0.9 * SIZE)),
  takeWhile: (stream, { holds }) => stream.pipe(library.takeWhile(holds)),
  skip: (stream) => stream.pipe(library.skip(10)),
  skipWhile: (stream) => stream.pipe(library.skipWhile(isSmall)),
  distinctUntilChanged: (stream) => stream.pipe(library.distinctUntilChanged()),
});

export const mostSteps = (most) => ({
  map: (stream, { project }) => most.map(project, stream),
  filter: (stream, { test }) => most.filter(test, stream),
  scan: (stream, { fold }) => most.scan(fold, 0, stream),
  tap: (stream, { watch }) => most.tap(watch, stream),
  take: (stream) => most.take(0.9 * SIZE, stream),
  takeWhile: (stream, { holds }) => most.takeWhile(holds, stream),
  skip: (stream) => most.skip(10, stream),
  skipWhile: (stream) => most.skipWhile(isSmall, stream),
  distinctUntilChanged: (stream) => most.skipRepeats(stream),
});
