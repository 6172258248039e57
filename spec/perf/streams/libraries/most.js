import * as most from '@most/core';
import { chain, concatMap, filter, map, now, runEffects, scan, tap } from '@most/core';
import { asap, newDefaultScheduler } from '@most/scheduler';
import { add, addOne, addPair, isEven, keepLast } from '../cases.js';
import { mostSteps, ordersFor } from '../orders.js';

const scheduler = newDefaultScheduler();

// @most/core has no array source and no fold, so its users write these two.
function sendAll(time, values, sink) {
  for (let index = 0; index < values.length && this.active; index++) sink.event(time, values[index]);
  if (this.active) sink.end(time);
}

const fromArray = (values) =>
  most.newStream((sink, scheduler) => asap(most.propagateTask(sendAll, values, sink), scheduler));

class FoldSink {
  constructor(fold, state, resolve, reject) {
    this.fold = fold;
    this.state = state;
    this.resolve = resolve;
    this.reject = reject;
  }
  event(_time, value) {
    this.state = this.fold(this.state, value);
  }
  end() {
    this.resolve(this.state);
  }
  error(_time, error) {
    this.reject(error);
  }
}

const reduce = (fold, seed, stream) =>
  new Promise((resolve, reject) => stream.run(new FoldSink(fold, seed, resolve, reject), scheduler));
const sum = (stream) => reduce(add, 0, stream);

// No switchMap: most.js starts an inner stream in a later task, so it would skip all but the last, and do less work.
export const cases = {
  filterMapReduce: (numbers) => sum(map(addOne, filter(isEven, fromArray(numbers)))),
  scan: (numbers) => reduce(keepLast, 0, scan(add, 0, fromArray(numbers))),
  mergeMap: (rows) => sum(chain(fromArray, fromArray(rows))),
  concatMap: (rows) => sum(concatMap(fromArray, fromArray(rows))),
  singles: (numbers) => sum(concatMap(now, fromArray(numbers))),
  merge: (rows) => sum(most.mergeArray(rows.map(fromArray))),
  zip: ([a, b]) =>
    reduce(
      addPair,
      0,
      most.zip((x, y) => [x, y], fromArray(a), fromArray(b)),
    ),
  async subject(numbers) {
    const source = most.multicast(fromArray(numbers));
    let total = 0;
    await Promise.all(
      Array.from({ length: 100 }, () =>
        runEffects(
          tap((n) => void (total += n), source),
          scheduler,
        ),
      ),
    );
    return total;
  },
};

export const orders = ordersFor(fromArray, mostSteps(most), sum);

export const warming = {
  source: fromArray,
  steps: [
    (stream, f) => map(f.project, stream),
    (stream, f) => filter(f.test, stream),
    (stream, f) => scan(f.fold, 0, stream),
    (stream, f) => tap(f.project, stream),
    (stream) => most.take(900, stream),
    (stream) => most.skip(1, stream),
    (stream) => most.skipRepeats(stream),
    (stream) => most.startWith(1, stream),
    (stream, f) => concatMap((n) => fromArray([f.project(n)]), stream),
    (stream) => most.merge(stream, fromArray([1, 2])),
    (stream) => most.recoverWith(most.empty, stream),
  ],
  run: (stream, f) => reduce(f.fold, 0, stream),
};
