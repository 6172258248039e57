import { getEventListeners } from 'node:events';
import * as rx from 'rxjs';
import {
  defer,
  fail,
  finalize,
  from,
  interval,
  just,
  never,
  range,
  type Sender,
  stopped,
  StoppedError,
  subject,
  take,
  virtualTime,
} from 'sendrx';
import { toObservable } from 'sendrx/rxjs';
import { takeDropped } from '../support/lostErrors.js';
import { counted, resources } from '../support/run.js';
import { observe, oddErrors } from './support.js';

const failingCleanUp = finalize(() => {
  throw 'clean-up';
});

describe.each<[string, <T>(sender: Sender<T, unknown>) => rx.Observable<T>]>([
  ['toObservable', toObservable],
  ['toObservable with a signal', (sender) => toObservable(sender, { signal: new AbortController().signal })],
  ['rxjs.from', (sender) => rx.from(sender)],
  ['an inner of rxjs.switchMap', (sender) => rx.of(0).pipe(rx.switchMap(() => sender))],
])('a sender, through %s', (_name, convert) => {
  it('runs afresh and synchronously for each subscription', () => {
    let runs = 0;
    const observable = convert(defer(() => range(++runs, 2)));
    expect([observable instanceof rx.Observable, runs]).toEqual([true, 0]);
    expect([observe(observable).log, observe(observable).log]).toEqual([
      [1, 2, 'complete'],
      [2, 3, 'complete'],
    ]);
  });

  it.each(oddErrors)('keeps the identity of the error %p', async (error) => {
    await expect(rx.lastValueFrom(convert(fail(error)))).rejects.toBe(error);
  });

  it('arrives as a StoppedError if it stops by itself', () => {
    expect(observe(convert(stopped())).log).toEqual([{ error: expect.any(StoppedError) }]);
  });

  it('is stopped by unsubscribing, with no error', () => {
    const { around, log: opened } = resources();
    const { log, subscription } = observe(convert(around('file', never())));
    subscription.unsubscribe();
    expect([log, opened]).toEqual([[], ['open file', 'close file']]);
  });

  it('is stopped in the middle of a synchronous endless source', () => {
    const source = counted();
    expect(observe(convert(from(source.numbers())).pipe(rx.take(3))).log).toEqual([0, 1, 2, 'complete']);
    expect(source).toMatchObject({ reads: 3, closed: true });
  });

  it('starts nothing for a subscriber that has already left', () => {
    const make = jest.fn(() => just(1));
    observe(
      rx.merge(
        rx.throwError(() => 'early'),
        convert(defer(make)),
      ),
    );
    expect(make).not.toHaveBeenCalled();
  });

  it('completes only after its asynchronous clean-up', async () => {
    let closed = false;
    const sender = just(1).pipe(finalize(() => Promise.resolve().then(() => (closed = true))));
    expect([await rx.lastValueFrom(convert(sender)), closed]).toEqual([1, true]);
  });

  it('reports a clean-up that fails after RxJS has left', () => {
    observe(convert(never().pipe(failingCleanUp))).subscription.unsubscribe();
    expect(takeDropped()).toEqual(['clean-up']);
  });
});

describe('the options of toObservable', () => {
  it('give the run its clock', () => {
    const clock = virtualTime();
    const { log } = observe(toObservable(interval(10).pipe(take(3)), { clock }));
    clock.advanceBy(25);
    expect(log).toEqual([0, 1]);
  });

  it('stop it by a signal, whose reason arrives after the clean-up', () => {
    const [clock, controller, { around }] = [virtualTime(), new AbortController(), resources(5)];
    const { log } = observe(toObservable(around('file', never()), { clock, signal: controller.signal }));
    controller.abort('enough');
    expect(log).toEqual([]);
    clock.advanceBy(5);
    expect(log).toEqual([{ error: 'enough' }]);
  });

  it('stop a synchronous endless source by a signal', () => {
    const controller = new AbortController();
    const observable = toObservable(range(0, Infinity), { signal: controller.signal });
    expect(observe(observable.pipe(rx.tap((n) => n === 1 && controller.abort('enough')))).log).toEqual([
      0,
      1,
      { error: 'enough' },
    ]);
  });

  it('start no work if the signal has aborted', () => {
    const make = jest.fn(() => just(1));
    expect(observe(toObservable(defer(make), { signal: AbortSignal.abort('before') })).log).toEqual([
      { error: 'before' },
    ]);
    expect(make).not.toHaveBeenCalled();
  });

  it('let a failed clean-up take the place of the reason', () => {
    const controller = new AbortController();
    const { log } = observe(toObservable(never().pipe(failingCleanUp), { signal: controller.signal }));
    controller.abort();
    expect(log).toEqual([{ error: 'clean-up' }]);
  });

  it('put one listener on a signal for all runs, and none afterwards', () => {
    const [{ signal }, source] = [new AbortController(), subject()];
    for (let runs = 0; runs < 50; runs++) observe(toObservable(source, { signal }));
    expect(getEventListeners(signal, 'abort')).toHaveLength(1);
    source.done();
    expect(getEventListeners(signal, 'abort')).toHaveLength(0);
  });
});
