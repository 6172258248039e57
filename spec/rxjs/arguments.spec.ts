import * as rx from 'rxjs';
import { just, take, virtualTime } from 'sendrx';
import {
  fromObservable,
  fromScheduler,
  rxOperator,
  singleFromObservable,
  toObservable,
  toRxOperator,
  toScheduler,
} from 'sendrx/rxjs';
import { errorOf } from '../support/run.js';

const bad = (value: unknown) => value as never;

it.each<[string, () => unknown]>([
  ['fromObservable: observable must be an observable, but got an array', () => fromObservable(bad([1]))],
  ['fromObservable: options must be an object, but got 5', () => fromObservable(rx.EMPTY, bad(5))],
  [
    'singleFromObservable: observable must be an observable, but got null',
    () => singleFromObservable(bad(null)),
  ],
  ['toObservable: sender must be a sender, but got an object', () => toObservable(bad(rx.EMPTY))],
  ['toObservable: signal must be an AbortSignal, but got 1', () => toObservable(just(1), { signal: bad(1) })],
  [
    'toObservable: clock must be a clock, with execute, now and executeAt, but got an object',
    () => toObservable(just(1), { clock: bad(rx.asyncScheduler) }),
  ],
  [
    'rxOperator: operators[1] must be a function, but got undefined',
    () => rxOperator(rx.identity, bad(undefined)),
  ],
  [
    'rxOperator: source must be a sender, but got an object',
    () => rx.EMPTY.pipe(bad(rxOperator(rx.identity))),
  ],
  ['toRxOperator: step must be a function, but got "map"', () => toRxOperator(bad('map'))],
  ['toRxOperator: source must be an observable, but got 1', () => toRxOperator(take(1))(bad(1))],
  [
    'toRxOperator: the result of step must be a sender, but got 1',
    () => rx.EMPTY.pipe(toRxOperator(() => bad(1))),
  ],
  ['toScheduler: executor must be an executor, but got an object', () => toScheduler(bad({}))],
  ['schedule: work must be a function, but got 1', () => toScheduler(virtualTime()).schedule(bad(1))],
  [
    'fromScheduler: scheduler must be an RxJS scheduler, with schedule and now, but got an object',
    () => fromScheduler(bad(virtualTime())),
  ],
  [
    'executeAt: work must be a function, but got 1',
    () => fromScheduler(rx.asyncScheduler).executeAt(0, bad(1)),
  ],
])('throws the TypeError "%s"', (message, call) => {
  expect(call).toThrow(new TypeError(message));
  expect(call).toThrow(TypeError);
});

it.each<[RegExp, () => unknown]>([
  [/^fromObservable: limit .* -1$/, () => fromObservable(rx.EMPTY, { limit: -1 })],
  [/^toRxOperator: overflow .* "drop"$/, () => toRxOperator(take(1), { overflow: bad('drop') })],
  [/^executeAt: time .* NaN$/, () => fromScheduler(rx.asyncScheduler).executeAt(NaN, () => {})],
])('throws the RangeError %p', (message, call) => {
  expect(call).toThrow(message);
  expect(call).toThrow(RangeError);
});

it('fails the run when an RxJS operator returns no observable', async () => {
  expect(await errorOf(just(1).pipe(rxOperator(() => bad(1))))).toEqual(
    new TypeError('rxOperator: the result of operators[0] must be an observable, but got 1'),
  );
});
