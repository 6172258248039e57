import * as rx from 'rxjs';
import {
  BufferOverflowError,
  concatMap,
  delay,
  map,
  mapAsync,
  never,
  share,
  take,
  toArray,
  virtualTime,
} from 'sendrx';
import { toRxOperator } from 'sendrx/rxjs';
import { endlessObservable, observe, oddErrors } from './support.js';

const doubled = toRxOperator(map((n: number) => n * 2));

it('runs our operator, or several, inside an RxJS pipe', () => {
  expect(observe(rx.of(1, 2).pipe(doubled)).log).toEqual([2, 4, 'complete']);
  expect(observe(rx.of(1, 2, 3).pipe(toRxOperator((source) => source.pipe(take(2), toArray())))).log).toEqual(
    [[1, 2], 'complete'],
  );
});

it.each(oddErrors)('keeps the identity of the error %p', async (error) => {
  await expect(rx.lastValueFrom(rx.throwError(() => error).pipe(doubled))).rejects.toBe(error);
});

it.each([
  ['ours', toRxOperator(take(2))],
  ['RxJS', rx.pipe(toRxOperator(map((n) => n)), rx.take(2))],
])('stops a synchronous endless observable when %s has had enough', (_who, cut) => {
  const endless = endlessObservable();
  expect(observe(endless.observable.pipe(cut)).log).toEqual([0, 1, 'complete']);
  expect(endless).toMatchObject({ sent: 2, teardowns: 1 });
});

it('aborts work in progress on unsubscribing', () => {
  const signals: AbortSignal[] = [];
  const work = mapAsync((_n, signal) => (signals.push(signal), new Promise(() => {})), { concurrency: 2 });
  observe(rx.range(0, 5).pipe(toRxOperator(work))).subscription.unsubscribe();
  expect(signals.map((signal) => signal.aborted)).toEqual([true, true]);
});

it('applies the operator once for each pipe, so that share shares', () => {
  const subscribe = jest.fn();
  const shared = new rx.Observable(subscribe).pipe(toRxOperator(share()));
  observe(shared);
  observe(shared);
  expect(subscribe).toHaveBeenCalledTimes(1);
});

it('takes a buffer', () => {
  const { log } = observe(rx.range(0, 9).pipe(toRxOperator(concatMap(never), { limit: 2 })));
  expect(log).toEqual([{ error: new BufferOverflowError(2) }]);
});

it('takes a clock and a signal', () => {
  const [clock, controller] = [virtualTime(), new AbortController()];
  const { log } = observe(
    new rx.BehaviorSubject(1).pipe(toRxOperator(delay(10), { clock, signal: controller.signal })),
  );
  clock.advanceBy(10);
  controller.abort('enough');
  expect(log).toEqual([1, { error: 'enough' }]);
});
