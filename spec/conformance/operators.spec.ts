import * as sx from 'sendrx';
import { type Case, NONE, ONE, testCases } from './shapes.js';

type Numbers = sx.ManySender<number>;
type Step = (source: Numbers) => sx.Sender<unknown, unknown>;

class Unrelated extends Error {
  override readonly name = 'Unrelated';
}

const key = sx.contextKey<number>('key');
const always = () => true;
const later = <T>(value: T, ms = 1) => sx.timer(ms).pipe(sx.map(() => value));
// Where each value costs a task, or passes many stages, the longest trial is cut down to keep the suite quick.
const SHORTER = { maxValues: 2000 };
const half = (n: number) => Math.floor(n / 2);

/** Operators that can be set to send one value for each that they get. */
const oneForOne = (steps: Record<string, Step>, options?: Case[2]) =>
  Object.entries(steps).map(([name, step]): Case => [name, (n, source) => step(source(n)), options]);

/** Operators that send one value, however many they get. */
const folds = (steps: Record<string, Step>) =>
  Object.entries(steps).map(([name, step]): Case => [name, (_n, source) => step(source(3)), ONE]);

/** Operators that drop what finds no demand, fed by a source with wide gaps until they have sent enough. */
const lossy = (steps: Record<string, Step>) =>
  Object.entries(steps).map(([name, step]): Case => [
    name,
    (n, source) => step(source(Infinity).pipe(sx.concatMap((value) => later(value, 10)))).pipe(sx.take(n)),
    { maxValues: 50 },
  ]);

describe('values', () =>
  testCases([
    ...oneForOne({
      map: sx.map(String),
      tap: sx.tap({ value() {}, done() {} }),
      scan: sx.scan((sum: number, value: number) => sum + value, 0),
      distinct: sx.distinct(),
      distinctUntilChanged: sx.distinctUntilChanged(),
      'takeUntil, with a silent notifier': sx.takeUntil(sx.never()),
      'skipUntil, with a ready notifier': sx.skipUntil(sx.just(1)),
      dematerialize: (source) => source.pipe(sx.materialize(), sx.dematerialize()),
      distinctUntilKeyChanged: (source) =>
        source.pipe(
          sx.map((id) => ({ id })),
          sx.distinctUntilKeyChanged('id'),
        ),
      'tap, with the handlers of a subscription': sx.tap({ subscribe() {}, unsubscribe() {}, finalize() {} }),
      pipe: sx.pipe(sx.map(Number), sx.skip(0)),
      prefetch: sx.prefetch(3),
      'shareReplay, with a window': sx.shareReplay({ windowTime: 1000, refCount: true }),
      onDiscard: sx.onDiscard(Number, () => {}),
      share: sx.share(),
      shareReplay: sx.shareReplay(),
      timestamp: sx.timestamp(),
      monitor: sx.monitor(() => ({})),
      operator: sx.operator<number>((out) => ({ value: out.value })),
      'map, filter, scan and take in a row': (source) =>
        source.pipe(
          sx.map(Number),
          sx.filter(always),
          sx.map(Number),
          sx.scan((_sum, n) => n, 0),
          sx.take(Infinity),
        ),
    }),
    // It takes everything from upstream: that is its purpose.
    ...oneForOne({ buffer: sx.buffer() }, { skip: [8] }),
    ['filter', (n, source) => source(2 * n).pipe(sx.filter((value) => value % 2 === 0))],
    ['take', (n, source) => source(Infinity).pipe(sx.take(n))],
    ['takeWhile', (n, source) => source(Infinity).pipe(sx.takeWhile((value) => value < n))],
    [
      'takeWhile, inclusive',
      (n, source) => source(Infinity).pipe(sx.takeWhile((value) => value < n - 1, { inclusive: true })),
      { minValues: 1 },
    ],
    ['takeUntil, with a watched notifier', (_n, source) => sx.never().pipe(sx.takeUntil(source(3))), NONE],
    // It has to see the end before it knows what to send.
    ['takeLast', (n, source) => source(n + 2).pipe(sx.takeLast(n)), { skip: [8] }],
    ['skip', (n, source) => source(n + 2).pipe(sx.skip(2))],
    ['skipWhile', (n, source) => source(n + 2).pipe(sx.skipWhile((value) => value < 2))],
    ['startWith', (n, source) => source(n - 1).pipe(sx.startWith(-1)), { minValues: 1 }],
    ['endWith', (n, source) => source(n - 1).pipe(sx.endWith(-1)), { minValues: 1 }],
    ['skipLast', (n, source) => source(n + 2).pipe(sx.skipLast(2))],
    ['throwIfEmpty', (n, source) => source(n).pipe(sx.throwIfEmpty()), { minValues: 1 }],
    ['partition', (n, source) => sx.partition(source(2 * n), (value) => value % 2 === 0)[1]],
    ['pairwise', (n, source) => source(n + 1).pipe(sx.pairwise())],
    ['defaultIfEmpty', (n, source) => source(n === 1 ? 0 : n).pipe(sx.defaultIfEmpty(0)), { minValues: 1 }],
    ['ignoreElements', (_n, source) => source(3).pipe(sx.ignoreElements()), NONE],
    ['forEach', (_n, source) => source(3).pipe(sx.forEach(async () => {})), NONE],
    // An error becomes a value.
    ['materialize', (n, source) => source(n - 1).pipe(sx.materialize()), { minValues: 1, skip: [9] }],
    ['bufferCount', (n, source) => source(Math.max(2 * n - 1, 0)).pipe(sx.bufferCount(2))],
    ['batch', (n, source) => source(Math.max(2 * n - 1, 0)).pipe(sx.batch({ maxSize: 2 }))],
    ['batch, by weight', (n, source) => source(2 * n).pipe(sx.batch({ maxWeight: 2, weigh: () => 1 }))],
    [
      'groupBy, with a duration',
      (n, source) =>
        source(2 * n).pipe(
          sx.groupBy(() => 0, { duration: (group) => group.pipe(sx.skip(1)) }),
          sx.concatMap((group) => group.pipe(sx.count())),
        ),
    ],
    ['groupBy', (n, source) => source(n).pipe(sx.groupBy((value) => value))],
    [
      'groupBy, merged again',
      (n, source) =>
        source(n).pipe(
          sx.groupBy((value) => value % 3),
          sx.mergeMap((group) => group),
        ),
      { skip: [8] },
    ],
    [
      'expand',
      (n, source) => source(1).pipe(sx.expand((value) => (value < n - 1 ? sx.just(value + 1) : sx.empty()))),
      { minValues: 1 },
    ],
    [
      'operator that drops and adds',
      (n, source) =>
        source(n).pipe(
          sx.operator<number>((out) => ({
            value: (value) => (value % 2 === 1 ? [0, 1] : value === n - 1 ? [0] : []).forEach(out.value),
          })),
        ),
    ],
  ]));

describe('folds', () =>
  testCases(
    folds({
      reduce: sx.reduce((sum: number, value: number) => sum + value, 0),
      toArray: sx.toArray(),
      first: sx.first((value) => value === 1),
      'andThen, with a watched upstream': sx.andThen(() => sx.just(1)),
      last: sx.last(),
      elementAt: sx.elementAt(1),
      count: sx.count(),
      every: sx.every((value) => value < 1),
      find: sx.find((value) => value === 9),
    }),
  ));

describe('flattening', () =>
  testCases([
    ...oneForOne({
      concatMap: sx.concatMap(sx.just),
      concatAll: sx.pipe(sx.map(sx.just), sx.concatAll()),
      mergeAll: sx.pipe(sx.map(sx.just), sx.mergeAll({ concurrency: 3 })),
      'mergeScan, with a limit': sx.mergeScan((sum, value) => sx.just(sum + value), 0, { concurrency: 1 }),
    }),
    ...oneForOne(
      {
        'concatMap, with slow inner senders': sx.concatMap((value) => later(value)),
        'mergeMap, with a limit': sx.mergeMap((value) => later(value, 3 - (value % 3)), { concurrency: 3 }),
        mapAsync: sx.mapAsync(async (value) => value),
        'mapAsync, unordered': sx.mapAsync(async (value) => value, { concurrency: 3, ordered: false }),
        'mapAsync, with awaitAbort': sx.mapAsync(async (value) => value, {
          concurrency: 3,
          awaitAbort: true,
        }),
        'mapAsync, with a key': sx.mapAsync(async (value) => value, {
          concurrency: 3,
          key: (value) => value % 2,
          lookAhead: 8,
        }),
        'mergeMap, with a key': sx.mergeMap((value) => later(value), {
          concurrency: 3,
          key: (value) => value % 2,
          lookAhead: 8,
        }),
        'mergeMap, with a key and no limit': sx.mergeMap(sx.just, { key: (value) => value % 2 }),
        bulk: sx.bulk(3, (sum: number, index) => sum + index, {
          initial: () => 0,
          sliceSize: 2,
          executor: sx.microtask,
        }),
      },
      SHORTER,
    ),
    ['andThen', (n, source) => sx.range(0, 2).pipe(sx.andThen(() => source(n)))],
    // With no limit, every inner sender is to start at once.
    ...oneForOne(
      {
        mergeMap: sx.mergeMap(sx.just),
        mergeScan: sx.mergeScan((sum, value) => sx.just(sum + value), 0),
        delayWhen: sx.delayWhen(sx.just),
      },
      { skip: [8] },
    ),
    ...Object.entries({
      concatMap: sx.concatMap,
      mergeMap: sx.mergeMap,
      switchMap: sx.switchMap,
      exhaustMap: sx.exhaustMap,
    }).map(([name, flatten]): Case => [
      `${name}, with a watched inner sender`,
      (n, source) => sx.just(n).pipe(flatten(source)),
    ]),
    ...lossy({
      switchMap: sx.switchMap((value) => later(value)),
      exhaustMap: sx.exhaustMap((value) => later(value)),
      switchAll: sx.pipe(
        sx.map((value: number) => later(value)),
        sx.switchAll(),
      ),
      exhaustAll: sx.pipe(
        sx.map((value: number) => later(value)),
        sx.exhaustAll(),
      ),
      switchScan: sx.switchScan((sum, value) => later(sum + value), 0),
    }),
  ]));

describe('combining', () =>
  testCases([
    ['merge', (n, source) => sx.merge([source(half(n)), source(n - half(n))])],
    ['concat', (n, source) => sx.concat([source(half(n)), sx.empty(), source(n - half(n))])],
    ['zip', (n, source) => sx.zip([source(n), source(Infinity)])],
    ['combineLatest', (n, source) => sx.combineLatest([sx.just('a'), source(n)])],
    ['race', (n, source) => sx.race([sx.never(), source(n), source(n)])],
    [
      'merge, with a limit',
      (n, source) => sx.merge([source(half(n)), sx.empty(), source(n - half(n))], { concurrency: 1 }),
    ],
    ['combineLatest, of an object', (n, source) => sx.combineLatest({ a: sx.just('a'), b: source(n) })],
    ['mergeWith', (n, source) => source(half(n)).pipe(sx.mergeWith(source(n - half(n))))],
    ['concatWith', (n, source) => source(half(n)).pipe(sx.concatWith(source(n - half(n))))],
    ['zipWith', (n, source) => source(n).pipe(sx.zipWith(source(Infinity)))],
    ['combineLatestWith', (n, source) => sx.just('a').pipe(sx.combineLatestWith(source(n)))],
    ['raceWith', (n, source) => sx.never().pipe(sx.raceWith(source(n), source(n)))],
    ['withLatestFrom', (n, source) => source(n).pipe(sx.withLatestFrom(sx.just('a')))],
  ]));

describe('joins and coroutines', () =>
  testCases(
    folds({
      whenAll: (source) =>
        sx.whenAll({ a: source.pipe(sx.count()), b: [later(1), source.pipe(sx.toArray())] }),
      whenSeq: (source) => sx.whenSeq([later(1), source.pipe(sx.count())]),
      whenAny: (source) => sx.whenAny([sx.never(), source.pipe(sx.count())]),
      cache: (source) => source.pipe(sx.count(), sx.cache({ maxAge: 0 })),
      scoped: (source) =>
        sx.scoped((scope) => {
          scope.spawn(sx.never());
          scope.defer(() => sx.timer(1));
          return scope.fork(source.pipe(sx.count()));
        }),
      coroutine: (source) =>
        sx.coroutine(function* () {
          try {
            return yield* source.pipe(sx.count());
          } finally {
            yield* sx.timer(1);
          }
        }),
    }).concat([
      // An error becomes part of the value.
      [
        'whenAllSettled',
        (_n, source) => sx.whenAllSettled([source(2).pipe(sx.count()), later(1)]),
        { ...ONE, skip: [9] },
      ],
    ]),
  ));

describe('time', () =>
  testCases([
    ...oneForOne({ delay: sx.delay(5), timeout: sx.timeout(1000), rateLimit: sx.rateLimit(2, 10) }, SHORTER),
    ...lossy({
      debounceTime: sx.debounceTime(2),
      throttleTime: sx.throttleTime(2),
      'throttleTime, trailing': sx.throttleTime(15, { trailing: true }),
      auditTime: sx.auditTime(2),
      sampleTime: sx.sampleTime(7),
      debounce: sx.debounce(() => sx.timer(2)),
      throttle: sx.throttle(() => sx.timer(2)),
      'throttle, trailing': sx.throttle(() => sx.timer(15), { trailing: true }),
      audit: sx.audit(() => sx.timer(2)),
      sample: sx.sample(sx.interval(7)),
      'batch, with maxWait': sx.batch({ maxWait: 25 }),
      bufferTime: sx.bufferTime(25),
      'bufferTime, with maxSize': sx.bufferTime(25, { maxSize: 2 }),
    }),
    [
      'timeout, with a replacement',
      (n, source) => sx.never().pipe(sx.timeout({ first: 5, with: () => source(n) })),
    ],
    [
      'delayWhen, with a watched duration',
      (_n, source) => sx.just(1).pipe(sx.delayWhen(() => source(3))),
      ONE,
    ],
    ['repeat', (n, source) => source(1).pipe(sx.repeat(n))],
    ['repeat, with a delay', (n, source) => source(1).pipe(sx.repeat({ count: n, delay: 2 })), SHORTER],
    ['repeat, with a notifier', (n, source) => source(1).pipe(sx.repeat({ count: n, delay: sx.just }))],
  ]));

describe('errors', () =>
  testCases([
    ...oneForOne({
      catchError: sx.catchError(sx.fail),
      catchWhen: sx.catchWhen(Unrelated, sx.empty),
      catchEach: (source) =>
        (source as sx.ManySender<number, Unrelated>).pipe(sx.catchEach({ Unrelated: sx.empty })),
      catchStopped: sx.catchStopped(sx.empty),
      recover: sx.recover((error) => {
        throw error;
      }),
      mapError: sx.mapError((error) => error),
      errorHandler: sx.errorHandler(),
      checkStatus: sx.checkStatus(() => undefined),
      noFail: sx.noFail(),
      finalize: sx.finalize(() => sx.timer(1)),
      retry: sx.retry({ when: (error) => error instanceof Unrelated }),
    }),
    [
      'catchError, recovering midway',
      (n, source) =>
        sx.concat([sx.range(0, half(n)), sx.fail('midway')]).pipe(sx.catchError(() => source(n - half(n)))),
    ],
    ...Object.entries<Step>({
      'catchError, with caught': sx.catchError((_error, caught) => caught),
      'retry, with a notifier': sx.retry({ delay: () => sx.just(0) }),
    }).map(([name, step]): Case => [
      name,
      (n) =>
        sx.defer((left = n) =>
          step(
            sx.defer(() => (left-- > 0 ? sx.concat([sx.just(1), sx.fail('again')]) : sx.empty())) as Numbers,
          ),
        ),
    ]),
    [
      'retry, after each value',
      (n) =>
        sx.defer((left = n) =>
          sx
            .defer(() => (left-- > 0 ? sx.concat([sx.just(1), sx.fail('again')]) : sx.empty()))
            .pipe(sx.retry()),
        ),
    ],
  ]));

describe('where', () =>
  testCases([
    ...Object.entries({
      inline: sx.inline,
      trampoline: sx.trampoline,
      microtask: sx.microtask,
      eventLoop: sx.eventLoop,
    }).flatMap(([name, executor]) =>
      oneForOne(
        { [`on ${name}`]: sx.on(executor), [`via ${name}`]: sx.via(executor) },
        name === 'eventLoop' ? SHORTER : {},
      ),
    ),
    ...oneForOne(
      {
        requestVia: (source) => source.pipe(sx.requestVia()).via(sx.microtask),
        withContext: sx.withContext(key, 1),
        'defer, nested 100 deep': (source) =>
          Array.from({ length: 100 }).reduce<Numbers>((inner) => sx.defer(() => inner), source),
      },
      SHORTER,
    ),
    // It replaces the clock: that is its purpose.
    ...oneForOne({ withClock: sx.withClock(sx.realTime) }, { skip: [10] }),
  ]));
