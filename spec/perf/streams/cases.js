// The inputs, callbacks and right answers that every library shares.

export const upTo = (count) => Array.from({ length: count }, (_, index) => index);
export const total = (count) => (count * (count - 1)) / 2;

export const isEven = (n) => n % 2 === 0;
export const addOne = (n) => n + 1;
export const double = (n) => n * 2;
export const add = (a, b) => a + b;
export const keepLast = (_, value) => value;
export const addPair = (sum, [a, b]) => sum + a + b;
export const doubleLater = async (n) => n * 2;
export const sumOf = (values) => values.reduce(add, 0);

export const grid = (rows, columns) => upTo(rows).map(() => upTo(columns));

export const cases = {
  filterMapReduce: {
    title: 'filter, map, reduce of 1,000,000',
    input: () => upTo(1e6),
    answer: 2 * total(5e5) + 5e5,
  },
  scan: { title: 'scan of 1,000,000', input: () => upTo(1e6), answer: total(1e6) },
  mergeMap: {
    title: 'mergeMap of 1,000 x 1,000',
    input: () => grid(1e3, 1e3),
    answer: 1e3 * total(1e3),
  },
  concatMap: {
    title: 'concatMap of 1,000 x 1,000',
    input: () => grid(1e3, 1e3),
    answer: 1e3 * total(1e3),
  },
  singles: {
    title: 'concatMap of 100,000 Singles',
    input: () => upTo(1e5),
    answer: total(1e5),
  },
  merge: {
    title: 'merge of 10 x 100,000',
    input: () => grid(10, 1e5),
    answer: 10 * total(1e5),
  },
  zip: { title: 'zip of 2 x 100,000', input: () => grid(2, 1e5), answer: 2 * total(1e5) },
  switchMap: {
    title: 'switchMap of 10,000 x 100',
    input: () => grid(1e4, 100),
    answer: 1e4 * total(100),
  },
  subject: {
    title: '10,000 values to 100 receivers',
    input: () => upTo(1e4),
    answer: 100 * total(1e4),
  },
  oneAtATime: { title: 'demand of one, 100,000 times', input: () => upTo(1e5), answer: total(1e5) + 1e5 },
  forAwait: { title: 'for await of 100,000', input: () => upTo(1e5), answer: total(1e5) + 1e5 },
  shortPipelines: {
    title: '100,000 short Single pipelines',
    input: () => 1e5,
    answer: 2 * (total(1e5) + 1e5),
  },
  whenAll: { title: 'whenAll of 10,000', input: () => upTo(1e4), answer: total(1e4) },
  mapAsync: { title: 'mapAsync of 100,000, 16 at once', input: () => upTo(1e5), answer: 2 * total(1e5) },
  roundTrip: {
    title: 'round trip of 1,000,000 through RxJS',
    input: () => upTo(1e6),
    answer: 2 * (total(1e6) + 1e6),
  },
  timers: {
    title: 'arming and cancelling 100,000 timers',
    input: () => upTo(1e5).map((n) => 1000 + ((n * 7919) % 1000)),
    answer: 1e5,
  },
  virtualTime: {
    title: '10,000 timers on virtual time',
    input: () => upTo(1e4).map((n) => (n * 7919) % 1e4),
    answer: total(1e4),
  },
};
