import * as rx from 'rxjs';
import { BufferOverflowError, concatMap, EmptyError, from, get, range, take } from 'sendrx';
import { fromObservable, singleFromObservable } from 'sendrx/rxjs';
import { probe } from 'sendrx/testing';
import { takeDropped } from '../support/lostErrors.js';
import { errorOf, run, valuesOf } from '../support/run.js';
import { endlessObservable, oddErrors } from './support.js';

describe.each([
  ['fromObservable', fromObservable],
  ['from', from as typeof fromObservable],
])('%s, of an RxJS observable', (_name, convert) => {
  it('is a Many that subscribes once for each run, and not before', async () => {
    const subscribe = jest.fn(() => rx.of(1, 2));
    const sender = convert(rx.defer(subscribe));
    expect([sender.cardinality, subscribe.mock.calls.length]).toEqual(['many', 0]);
    expect(await valuesOf(sender)).toEqual([1, 2]);
    expect(subscribe).toHaveBeenCalledTimes(2);
  });

  it('does not subscribe for a run that is stopped from the start', () => {
    const subscribe = jest.fn();
    expect(probe(convert(new rx.Observable(subscribe)), { signal: AbortSignal.abort() }).ending).toEqual({
      kind: 'stopped',
    });
    expect(subscribe).not.toHaveBeenCalled();
  });

  it.each(oddErrors)('keeps the identity of the error %p', async (error) => {
    expect(await errorOf(convert(rx.throwError(() => error)))).toBe(error);
  });

  it('unsubscribes before it acknowledges a stop', () => {
    const hot = new rx.Subject<number>();
    const probed = probe(convert(hot), { request: 5, isCleanedUp: () => !hot.observed });
    hot.next(1);
    probed.stop();
    expect([probed.values, probed.ending]).toEqual([[1], { kind: 'stopped' }]);
  });

  it.each<[string, rx.MonoTypeOperatorFunction<number>]>([
    ['bare', rx.identity],
    [
      'behind operators',
      rx.pipe(
        rx.map((n) => n),
        rx.filter(() => true),
      ),
    ],
    ['as an inner observable', (inner) => rx.of(0).pipe(rx.switchMap(() => inner))],
    ['behind share', rx.share()],
  ])('stops a synchronous endless observable, %s', async (_how, wrap) => {
    const endless = endlessObservable();
    const { values } = await run(convert(wrap(endless.observable)).pipe(take(3)), {
      isCleanedUp: () => endless.teardowns === 1,
    });
    expect([values, endless.sent]).toEqual([[0, 1, 2], 3]);
  });

  it('fails when an endless observable outruns demand, at the default limit', () => {
    const endless = endlessObservable();
    const { ending } = probe(convert(endless.observable), { request: 1 });
    expect(ending).toEqual({ kind: 'error', error: new BufferOverflowError(1_000_000) });
    expect(endless).toMatchObject({ sent: 1_000_002, teardowns: 1 });
  });

  it.each([
    ['dropOldest', [3, 4], 'done'],
    ['dropNewest', [0, 1], 'done'],
    ['error', [], 'error'],
  ] as const)('applies the overflow policy %s', (overflow, values, kind) => {
    const probed = probe(convert(rx.range(0, 5), { limit: 2, overflow }));
    probed.request(5);
    expect([probed.values, probed.ending?.kind]).toEqual([values, kind]);
  });

  it('queues a value that is sent from inside the receiver', () => {
    const hot = new rx.Subject<number>();
    const probed = probe(convert(hot), { request: Infinity, onValue: (n) => n < 3 && hot.next(n + 1) });
    hot.next(1);
    expect(probed.values).toEqual([1, 2, 3]);
  });

  it('turns a stop into the error of a teardown that throws', () => {
    const probed = probe(
      convert(
        new rx.Observable(() => () => {
          throw 'teardown';
        }),
      ),
    );
    probed.stop();
    expect(probed.ending).toEqual({ kind: 'error', error: 'teardown' });
  });

  it('reports an error that comes after the stop', () => {
    let subscriber!: rx.Subscriber<never>;
    probe(convert(new rx.Observable<never>((given) => void (subscriber = given)))).stop();
    subscriber.error('late');
    expect(takeDropped()).toEqual(['late']);
  });

  it('takes an object that has only the interop key', async () => {
    const interop = { '@@observable': () => rx.of(1) } as unknown as rx.InteropObservable<number>;
    expect(await valuesOf(convert(interop))).toEqual([1]);
  });

  it('ends an observable of the web platform’s shape through the signal, even a synchronous endless one', async () => {
    let sent = 0;
    const signalled = {
      subscribe(observer: rx.Observer<number>, { signal }: { signal: AbortSignal }) {
        while (!signal.aborted) observer.next(sent++);
      },
    };
    expect([(await run(convert(signalled).pipe(take(2)))).values, sent]).toEqual([[0, 1], 2]);
  });
});

it('takes an observable wherever an inner sender may be', async () => {
  expect(await valuesOf(range(1, 2).pipe(concatMap((n) => rx.of(n, -n))))).toEqual([1, -1, 2, -2]);
});

describe('singleFromObservable', () => {
  it('is a Single of the first value', async () => {
    const sender = singleFromObservable(rx.of(1, 2));
    expect([sender.cardinality, await get(sender), await valuesOf(sender)]).toEqual(['single', 1, [1]]);
  });

  it('unsubscribes at that value even without demand, and keeps it until it is wanted', () => {
    const endless = endlessObservable();
    const probed = probe(singleFromObservable(endless.observable));
    expect([probed.signals, endless.sent, endless.teardowns]).toEqual([[], 1, 1]);
    probed.request(1);
    expect([probed.values, probed.ending]).toEqual([[0], { kind: 'done' }]);
  });

  it('is empty if the observable is', async () => {
    expect(await valuesOf(singleFromObservable(rx.EMPTY))).toEqual([]);
    await expect(get(singleFromObservable(rx.EMPTY))).rejects.toBeInstanceOf(EmptyError);
  });

  it.each(oddErrors)('keeps the identity of the error %p', async (error) => {
    expect(await errorOf(singleFromObservable(rx.throwError(() => error)))).toBe(error);
  });

  it('unsubscribes when it is stopped', () => {
    const hot = new rx.Subject();
    const probed = probe(singleFromObservable(hot), { isCleanedUp: () => !hot.observed });
    expect(hot.observed).toBe(true);
    probed.stop();
    expect(probed.ending).toEqual({ kind: 'stopped' });
  });
});
