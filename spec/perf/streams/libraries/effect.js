import { Effect, PubSub, Stream } from 'effect';
import { add, addOne, addPair, double, doubleLater, isEven, keepLast, sumOf } from '../cases.js';

const zero = () => 0;
const fold = (stream, step) => Effect.runPromise(Stream.runFold(stream, zero, step));
const sum = (stream) => fold(stream, add);
const { fromArray } = Stream;

// No switchMap: effect interrupts an inner stream before it has sent anything, and so would do less work.
export const cases = {
  filterMapReduce: (numbers) => sum(fromArray(numbers).pipe(Stream.filter(isEven), Stream.map(addOne))),
  scan: (numbers) => fold(fromArray(numbers).pipe(Stream.scan(zero, add)), keepLast),
  mergeMap: (rows) =>
    sum(fromArray(rows).pipe(Stream.flatMap((row) => fromArray(row), { concurrency: 'unbounded' }))),
  concatMap: (rows) => sum(fromArray(rows).pipe(Stream.flatMap((row) => fromArray(row)))),
  singles: (numbers) => sum(fromArray(numbers).pipe(Stream.flatMap((n) => Stream.succeed(n)))),
  merge: (rows) =>
    sum(
      Stream.mergeAll(
        rows.map((row) => fromArray(row)),
        { concurrency: 'unbounded' },
      ),
    ),
  zip: ([a, b]) => fold(Stream.zip(fromArray(a), fromArray(b)), addPair),
  subject: (numbers) =>
    Effect.gen(function* () {
      const source = yield* PubSub.unbounded();
      const receivers = yield* Effect.all(Array.from({ length: 100 }, () => PubSub.subscribe(source)));
      yield* PubSub.publishAll(source, numbers);
      let total = 0;
      for (const receiver of receivers) for (const n of yield* PubSub.takeAll(receiver)) total += n;
      return total;
    }).pipe(Effect.scoped, Effect.runPromise),
  async forAwait(numbers) {
    let total = 0;
    for await (const n of Stream.toAsyncIterable(fromArray(numbers).pipe(Stream.map(addOne)))) total += n;
    return total;
  },
  async shortPipelines(count) {
    let total = 0;
    for (let n = 0; n < count; n++)
      total += await Effect.succeed(n).pipe(Effect.map(addOne), Effect.map(double), Effect.runPromise);
    return total;
  },
  whenAll: async (numbers) =>
    sumOf(
      await Effect.runPromise(
        Effect.all(
          numbers.map((n) => Effect.succeed(n)),
          { concurrency: 'unbounded' },
        ),
      ),
    ),
  mapAsync: (numbers) =>
    sum(
      fromArray(numbers).pipe(
        Stream.mapEffect((n) => Effect.promise(() => doubleLater(n)), { concurrency: 16 }),
      ),
    ),
};

export const warming = {
  source: fromArray,
  steps: [
    (stream, f) => Stream.map(stream, f.project),
    (stream, f) => Stream.filter(stream, f.test),
    (stream, f) => Stream.scan(stream, zero, f.fold),
    (stream, f) => Stream.tap(stream, (n) => Effect.sync(() => f.project(n))),
    (stream) => Stream.take(stream, 900),
    (stream) => Stream.drop(stream, 1),
    (stream) => Stream.changes(stream),
    (stream) => Stream.prepend(stream, [1]),
    (stream, f) => Stream.flatMap(stream, (n) => fromArray([f.project(n)])),
    (stream) => Stream.merge(stream, fromArray([1, 2])),
    (stream) => Stream.catch(stream, () => Stream.empty),
  ],
  run: (stream, f) => fold(stream, f.fold),
};
