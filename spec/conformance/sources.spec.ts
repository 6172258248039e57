import { EventEmitter } from 'node:events';
import * as rx from 'rxjs';
import * as sx from 'sendrx';
import { NONE, numbers, ONE, testCases } from './shapes.js';

// How many things the case at hand has opened and not closed.
let open = 0;
beforeEach(() => void (open = 0));
const isCleanedUp = () => open === 0;
const opened = () => (open++, () => void open--);
const openedSlowly = () => (open++, () => Promise.resolve().then(() => open--));

function* generate(n: number) {
  const close = opened();
  try {
    yield* numbers(n);
  } finally {
    close();
  }
}

async function* generateSlowly(n: number) {
  const close = openedSlowly();
  try {
    yield* numbers(n);
  } finally {
    await close();
  }
}

const raise = (error: unknown): never => {
  throw error;
};

const key = sx.contextKey<number>('key');

testCases([
  ['empty', sx.empty, { ...NONE, makeFailing: sx.fail }],
  ['just', () => sx.just(1), ONE],
  ['of', (n) => sx.of(...numbers(n)), { maxValues: 2000 }],
  ['interval, with first', (n) => sx.interval(5, { first: 0 }).pipe(sx.take(n)), { maxValues: 50 }],
  [
    'stateSubject',
    (n) =>
      sx.defer(() => {
        const state = sx.stateSubject(0);
        const feed = sx.range(1, n - 1).pipe(sx.tap(state), sx.ignoreElements());
        return sx.merge([state, feed]);
      }),
    { minValues: 1 },
  ],
  [
    'replaySubject',
    (n) => {
      const log = sx.replaySubject<number>();
      numbers(n).forEach((value) => log.next(value));
      log.complete();
      return log;
    },
    {
      makeFailing(error) {
        const log = sx.replaySubject<number, unknown>();
        log.error(error);
        return log;
      },
    },
  ],
  ['range', (n) => sx.range(0, n)],
  ['fail', () => sx.fail('caught').pipe(sx.catchError(sx.empty)), NONE],
  ['stopped', () => sx.stopped().pipe(sx.catchStopped(sx.empty)), NONE],
  ['never', () => sx.never().pipe(sx.takeUntil(sx.timer(1))), NONE],
  [
    'defer',
    (n, source) => sx.defer(() => source(n)),
    { makeFailing: (error) => sx.defer(() => raise(error)) },
  ],
  [
    'task',
    () => sx.task(async () => 1),
    { ...ONE, makeFailing: (error) => sx.task(() => Promise.reject(error)) },
  ],
  [
    'task with awaitAbort',
    () => sx.task(() => openedSlowly()(), { awaitAbort: true }),
    { ...ONE, isCleanedUp },
  ],
  ['from an array', (n) => sx.from(numbers(n))],
  ['from a Set', (n) => sx.from(new Set(numbers(n)))],
  [
    'from a promise',
    () => sx.from(Promise.resolve(1)),
    { ...ONE, makeFailing: (error) => sx.defer(() => Promise.reject(error)) },
  ],
  [
    'from an iterable',
    (n) => sx.from({ [Symbol.iterator]: () => generate(n) }),
    {
      isCleanedUp,
      makeFailing: (error) => sx.from({ [Symbol.iterator]: () => ({ next: () => raise(error) }) }),
    },
  ],
  [
    // An iterator that is inside next() is not waited for.
    'from an async iterable',
    (n) => sx.from({ [Symbol.asyncIterator]: () => generateSlowly(n) }),
    {
      makeFailing: (error) =>
        sx.from({ [Symbol.asyncIterator]: () => ({ next: () => Promise.reject(error) }) }),
    },
  ],
  [
    'from a ReadableStream',
    (n) =>
      sx.defer(() => {
        let left = n;
        return new ReadableStream({ pull: (out) => (left-- > 0 ? out.enqueue(left) : out.close()) });
      }),
    { makeFailing: (error) => sx.from(new ReadableStream({ pull: (out) => out.error(error) })) },
  ],
  [
    'from an observable',
    (n) => sx.from(rx.defer((close = opened()) => rx.range(0, n).pipe(rx.finalize(close)))),
    { makeFailing: (error) => sx.from(rx.throwError(() => error)) },
  ],
  [
    'fromEvent',
    (n) => {
      const emitter = new EventEmitter();
      emitter.on('newListener', () =>
        queueMicrotask(() => numbers(n).forEach((value) => emitter.emit('value', value))),
      );
      return sx.fromEvent(emitter, 'value').pipe(sx.take(n));
    },
  ],
  ['fromCallback, at once', () => sx.fromCallback<number>((callback) => callback(null, 1)), ONE],
  [
    'fromCallback, later',
    () => sx.fromCallback<number>((callback) => queueMicrotask(() => callback(null, 1))),
    ONE,
  ],
  ['timer', () => sx.timer(10), ONE],
  ['interval', (n) => sx.interval(10).pipe(sx.take(n)), { maxValues: 2000 }],
  ['schedule', () => sx.schedule(sx.eventLoop), ONE],
  ['schedule on inline', () => sx.schedule(sx.inline), ONE],
  ['scheduleAt', () => sx.scheduleAt(5), ONE],
  ['scheduleAfter', () => sx.scheduleAfter(5), ONE],
  ['readContext', () => sx.readContext(key).pipe(sx.withContext(key, 1)), ONE],
  [
    'using',
    (n, source) =>
      sx.using(
        opened,
        () => source(n),
        (close) => close(),
      ),
    { isCleanedUp, makeFailing: (error) => sx.using(() => raise(error), sx.empty, sx.empty) },
  ],
  [
    'using with asynchronous steps',
    (n, source) =>
      sx.using(
        async () => openedSlowly(),
        () => source(n),
        (close) => close(),
      ),
    {
      isCleanedUp,
      makeFailing: (error) => sx.using(opened, sx.empty, (close) => (close(), Promise.reject(error))),
    },
  ],
  [
    'subject',
    (n) =>
      sx.defer(() => {
        const values = sx.subject<number>();
        queueMicrotask(() => sx.range(0, n).submit(values));
        return values;
      }),
  ],
  [
    'singleSubject',
    (n) => {
      const result = sx.singleSubject<number>();
      sx.range(0, n).submit(result.value);
      result.done();
      return result;
    },
    { maxValues: 1 },
  ],
  [
    'noneDeferred',
    () => sx.noneDeferred((out) => (queueMicrotask(out.done), openedSlowly())),
    { ...NONE, isCleanedUp, makeFailing: (error) => sx.noneDeferred((out) => out.error(error)) },
  ],
  [
    'singleDeferred',
    (n) => sx.singleDeferred<number>((out) => (n === 0 ? out.done() : out.value(1), openedSlowly())),
    { maxValues: 1, isCleanedUp, makeFailing: (error) => sx.singleDeferred(() => raise(error)) },
  ],
  [
    'manyDeferred',
    (n) => sx.manyDeferred<number>((out) => (numbers(n).forEach(out.value), out.done(), openedSlowly())),
    { isCleanedUp, makeFailing: (error) => sx.manyDeferred(() => Promise.reject(error)) },
  ],
  [
    'flowDeferred',
    (n) =>
      sx.flowDeferred<number>((out) => {
        let sent = 0;
        const request = (count: number) => {
          while (count-- > 0 && sent < n && !out.closed) out.value(sent++);
          if (sent === n) out.done();
        };
        return { request, cleanup: openedSlowly() };
      }),
    { isCleanedUp, makeFailing: (error) => sx.flowDeferred(() => ({ request: () => raise(error) })) },
  ],
]);
