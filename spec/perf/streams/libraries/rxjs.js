import * as rx from 'rxjs';
import { concatMap, filter, from, map, mergeMap, of, reduce, scan, switchMap } from 'rxjs';
import { add, addOne, addPair, double, doubleLater, isEven, keepLast, sumOf } from '../cases.js';
import { everydayFor } from '../everyday.js';
import { ordersFor, pipeSteps } from '../orders.js';

function resultOf(observable) {
  let result;
  observable.subscribe((value) => (result = value));
  return result;
}

const sum = (observable) => resultOf(observable.pipe(reduce(add, 0)));

export const cases = {
  filterMapReduce: (numbers) => sum(from(numbers).pipe(filter(isEven), map(addOne))),
  scan: (numbers) => resultOf(from(numbers).pipe(scan(add, 0), reduce(keepLast, 0))),
  mergeMap: (rows) => sum(from(rows).pipe(mergeMap((row) => from(row)))),
  concatMap: (rows) => sum(from(rows).pipe(concatMap((row) => from(row)))),
  singles: (numbers) => sum(from(numbers).pipe(concatMap((n) => of(n)))),
  merge: (rows) => sum(rx.merge(...rows.map((row) => from(row)))),
  zip: ([a, b]) => resultOf(rx.zip([from(a), from(b)]).pipe(reduce(addPair, 0))),
  switchMap: (rows) => sum(from(rows).pipe(switchMap((row) => from(row)))),
  subject(numbers) {
    const source = new rx.Subject();
    let total = 0;
    for (let receiver = 0; receiver < 100; receiver++) source.subscribe((n) => void (total += n));
    for (const n of numbers) source.next(n);
    source.complete();
    return total;
  },
  async shortPipelines(count) {
    let total = 0;
    for (let n = 0; n < count; n++) total += await rx.lastValueFrom(of(n).pipe(map(addOne), map(double)));
    return total;
  },
  whenAll: async (numbers) => sumOf(await rx.lastValueFrom(rx.forkJoin(numbers.map((n) => of(n))))),
  mapAsync: (numbers) => rx.lastValueFrom(from(numbers).pipe(mergeMap(doubleLater, 16), reduce(add, 0))),
  roundTrip: (numbers) => sum(from(numbers).pipe(map(addOne), map(double))),
  timers(delays) {
    const jobs = delays.map((ms) => rx.asyncScheduler.schedule(process.abort, ms));
    for (const job of jobs) job.unsubscribe();
    return jobs.length;
  },
  virtualTime(delays) {
    const clock = new rx.VirtualTimeScheduler();
    let total = 0;
    for (const ms of delays) clock.schedule(() => (total += clock.now()), ms);
    clock.flush();
    return total;
  },
};

export const everyday = everydayFor(rx, {
  just: of,
  hot() {
    const stream = new rx.Subject();
    return { stream, send: (value) => stream.next(value), end: () => stream.complete() };
  },
  listen(observable, onValue) {
    const subscription = observable.subscribe(onValue);
    return () => subscription.unsubscribe();
  },
});

export const orders = ordersFor(rx.from, pipeSteps(rx), sum);

export const warming = {
  source: from,
  steps: [
    (observable, f) => observable.pipe(map(f.project)),
    (observable, f) => observable.pipe(filter(f.test)),
    (observable, f) => observable.pipe(scan(f.fold, 0)),
    (observable, f) => observable.pipe(rx.tap(f.project)),
    (observable) => observable.pipe(rx.take(900)),
    (observable) => observable.pipe(rx.skip(1)),
    (observable) => observable.pipe(rx.distinctUntilChanged()),
    (observable) => observable.pipe(rx.startWith(1)),
    (observable, f) => observable.pipe(concatMap((n) => from([f.project(n)]))),
    (observable) => rx.merge(observable, from([1, 2])),
    (observable) => observable.pipe(rx.catchError(() => rx.EMPTY)),
  ],
  run: (observable, f) => rx.lastValueFrom(observable.pipe(reduce(f.fold, 0))),
};
