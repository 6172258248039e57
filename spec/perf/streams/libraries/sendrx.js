import * as rx from 'rxjs';
import * as s from 'sendrx';
import { concatMap, filter, from, get, getSync, just, map, mergeMap, reduce, scan, switchMap } from 'sendrx';
import { rxOperator } from 'sendrx/rxjs';
import { add, addOne, addPair, double, doubleLater, isEven, keepLast, sumOf } from '../cases.js';
import { everydayFor } from '../everyday.js';
import { ordersFor, pipeSteps } from '../orders.js';

const sum = (sender) => sender.pipe(reduce(add, 0), getSync);

export const cases = {
  filterMapReduce: (numbers) => sum(from(numbers).pipe(filter(isEven), map(addOne))),
  scan: (numbers) => from(numbers).pipe(scan(add, 0), reduce(keepLast, 0), getSync),
  mergeMap: (rows) => sum(from(rows).pipe(mergeMap((row) => from(row)))),
  concatMap: (rows) => sum(from(rows).pipe(concatMap((row) => from(row)))),
  singles: (numbers) => sum(from(numbers).pipe(concatMap((n) => just(n)))),
  merge: (rows) => sum(s.merge(rows.map((row) => from(row)))),
  zip: ([a, b]) => s.zip([from(a), from(b)]).pipe(reduce(addPair, 0), getSync),
  switchMap: (rows) => sum(from(rows).pipe(switchMap((row) => from(row)))),
  subject(numbers) {
    const source = s.subject();
    let total = 0;
    for (let receiver = 0; receiver < 100; receiver++) source.submit((n) => void (total += n));
    for (const n of numbers) source.value(n);
    source.done();
    return total;
  },
  oneAtATime(numbers) {
    let total = 0;
    let upstream;
    from(numbers)
      .pipe(map(addOne))
      .submit({
        starting: (up) => (upstream = up).request(1),
        value(n) {
          total += n;
          upstream.request(1);
        },
      });
    return total;
  },
  async forAwait(numbers) {
    let total = 0;
    for await (const n of from(numbers).pipe(map(addOne))) total += n;
    return total;
  },
  async shortPipelines(count) {
    let total = 0;
    for (let n = 0; n < count; n++) total += await just(n).pipe(map(addOne), map(double), get);
    return total;
  },
  whenAll: async (numbers) => sumOf(await get(s.whenAll(numbers.map((n) => just(n))))),
  mapAsync: (numbers) =>
    from(numbers).pipe(s.mapAsync(doubleLater, { concurrency: 16 }), reduce(add, 0), get),
  roundTrip: (numbers) => sum(from(numbers).pipe(map(addOne), rxOperator(rx.map(double)))),
  timers(delays) {
    const { realTime } = s;
    const jobs = delays.map((ms) => realTime.executeAt(realTime.now() + ms, process.abort));
    for (const job of jobs) job.cancel();
    return jobs.length;
  },
  virtualTime(delays) {
    const clock = s.virtualTime();
    let total = 0;
    for (const ms of delays) clock.executeAt(ms, () => (total += clock.now()));
    clock.advanceBy(1e4);
    return total;
  },
};

export const everyday = everydayFor(s, {
  just,
  hot() {
    const stream = s.subject();
    return { stream, send: (value) => stream.value(value), end: () => stream.done() };
  },
  listen(sender, onValue) {
    const operation = sender.submit(onValue);
    return () => operation.stop();
  },
});

export const orders = ordersFor(from, pipeSteps(s), sum);

export const warming = {
  source: from,
  steps: [
    (sender, f) => sender.pipe(map(f.project)),
    (sender, f) => sender.pipe(filter(f.test)),
    (sender, f) => sender.pipe(scan(f.fold, 0)),
    (sender, f) => sender.pipe(s.tap(f.project)),
    (sender) => sender.pipe(s.take(900)),
    (sender) => sender.pipe(s.skip(1)),
    (sender) => sender.pipe(s.distinctUntilChanged()),
    (sender) => sender.pipe(s.startWith(1)),
    (sender, f) => sender.pipe(concatMap((n) => from([f.project(n)]))),
    (sender) => s.merge([sender, from([1, 2])]),
    (sender) => sender.pipe(s.catchError(s.empty)),
  ],
  run: (sender, f) => sender.pipe(reduce(f.fold, 0), get),
};
