// Pipelines as an application has them. Both libraries run this same code.
import { add, addOne, double, grid, isEven, total, upTo } from './cases.js';

const SIZE = 1e5;
const numbers = () => upTo(SIZE);
const rows = () => grid(SIZE / 100, 100);

export const cases = {
  generator: { title: 'a generator through filter and map', input: numbers, answer: (SIZE / 2) ** 2 },
  stages: { title: 'tap, map, takeWhile and take', input: numbers, answer: total(SIZE) + SIZE },
  events: {
    title: 'a subject through map, distinctUntilChanged and scan',
    input: numbers,
    answer: 1_250_025_000,
  },
  guarded: {
    title: 'startWith, catchError, takeUntil and finalize',
    input: numbers,
    answer: total(SIZE) + 1,
  },
  inners: { title: 'mergeMap of 1,000 mapped arrays', input: rows, answer: 1e3 * (total(100) + 100) },
  requests: { title: 'switchMap of 10,000 mapped Singles', input: () => upTo(1e4), answer: 2 * total(1e4) },
  combined: { title: 'combineLatest of two subjects', input: numbers, answer: (SIZE - 1) ** 2 },
  latest: { title: 'withLatestFrom', input: numbers, answer: total(SIZE) + SIZE },
  batches: { title: 'bufferCount of 10', input: numbers, answer: SIZE },
  shared: { title: 'share to three receivers', input: numbers, answer: 3 * total(SIZE) },
  grouped: { title: 'groupBy into 10 folds', input: numbers, answer: total(SIZE) },
  churn: { title: '10,000 runs started and stopped', input: () => upTo(1e4), answer: total(1e4) + 1e4 },
};

function* each(values) {
  for (const value of values) yield value;
}

/**
 * The cases for one library. `listen` runs a stream with a function for its values, and returns a function that stops
 * it; `hot` makes a subject, as `{ stream, send, end }`.
 */
export function everydayFor(library, { just, hot, listen }) {
  const { bufferCount, catchError, combineLatest, distinctUntilChanged, filter, finalize, from } = library;
  const { groupBy, map, mergeMap, reduce, scan, share, startWith, switchMap } = library;
  const { take, takeUntil, takeWhile, tap, withLatestFrom } = library;

  /** Sums what `streams` send, while `act` feeds them. */
  function sum(streams, act) {
    let result = 0;
    for (const stream of streams) listen(stream, (n) => void (result += n));
    act?.();
    return result;
  }

  /** Sends `values` through a subject, and sums what the streams made of it send. */
  function sumHot(values, build) {
    const { stream, send, end } = hot();
    return sum(build(stream), () => {
      for (const value of values) send(value);
      end();
    });
  }

  const sumOfPair = ([a, b]) => a + b;

  return {
    generator: (values) => sum([from(each(values)).pipe(filter(isEven), map(addOne))]),
    stages: (values) =>
      sum([
        from(values).pipe(
          tap(double),
          map(addOne),
          takeWhile((n) => n > 0),
          take(SIZE),
        ),
      ]),
    events: (values) =>
      sumHot(values, (stream) => [
        stream.pipe(
          map((n) => n >> 1),
          distinctUntilChanged(),
          scan((count) => count + 1, 0),
        ),
      ]),
    guarded: (values) =>
      sumHot(values, (stream) => [
        stream.pipe(startWith(1), catchError(just), takeUntil(hot().stream), finalize(Date.now)),
      ]),
    inners: (arrays) => sum([from(arrays).pipe(mergeMap((row) => from(row).pipe(map(addOne))))]),
    requests: (values) =>
      sumHot(values, (stream) => [stream.pipe(switchMap((n) => just(n).pipe(map(double))))]),
    combined(values) {
      const pair = [hot(), hot()];
      return sum([combineLatest(pair.map(({ stream }) => stream)).pipe(map(sumOfPair))], () => {
        for (const value of values) pair[value & 1].send(value);
      });
    },
    latest: (values) => sumHot(values, (stream) => [stream.pipe(withLatestFrom(just(1)), map(sumOfPair))]),
    batches: (values) =>
      sum([
        from(values).pipe(
          bufferCount(10),
          map((batch) => batch.length),
        ),
      ]),
    shared: (values) => sumHot(values, (stream) => Array(3).fill(stream.pipe(share()))),
    grouped: (values) =>
      sum([
        from(values).pipe(
          groupBy((n) => n % 10),
          mergeMap((group) => group.pipe(reduce(add, 0))),
        ),
      ]),
    churn(values) {
      const { stream, send } = hot();
      let result = 0;
      for (const value of values) {
        const stop = listen(stream.pipe(map(addOne), takeUntil(hot().stream)), (n) => void (result += n));
        send(value);
        stop();
      }
      return result;
    },
  };
}
