import * as rx from 'rxjs';
import { Readable } from 'node:stream';
import { from, get, just, take, timeout, TimeoutError } from 'sendrx';
import { probe } from 'sendrx/testing';
import { takeDropped } from '../support/lostErrors.js';
import { counted, errorOf, promisesSettled, run, valuesOf } from '../support/run.js';

it('returns a sender as it is, and reads iterables afresh for each run', async () => {
  const sender = just(1);
  expect(from(sender)).toBe(sender);
  for (const input of [[1, 2], new Set([1, 2]), Uint8Array.of(1, 2)])
    expect(await valuesOf(from(input))).toEqual([1, 2]);
  expect(await valuesOf(from('a😀'))).toEqual(['a', '😀']);
});

describe.each(['numbers', 'asyncNumbers'] as const)('an endless generator of %s', (kind) => {
  it('is read exactly as far as demand, and its finally runs before stopped', async () => {
    const source = counted();
    const probed = probe(from(source[kind]()), { request: 3, isCleanedUp: () => source.closed });
    await promisesSettled();
    expect([probed.values, source.reads, source.closed]).toEqual([[0, 1, 2], 3, false]);
    probed.stop();
    expect(await probed.finished).toEqual({ kind: 'stopped' });
  });

  it('is stopped from inside the callback', async () => {
    const source = counted();
    await run(from(source[kind]()), {
      onValue: (n, up) => n === 1 && up.stop(),
      isCleanedUp: () => source.closed,
    });
    expect(source.reads).toBe(2);
  });
});

it('lets a generator stop its own run', () => {
  const controller = new AbortController();
  function* selfStopping() {
    controller.abort();
    yield 1;
  }
  expect(probe(from(selfStopping()), { request: 1, signal: controller.signal }).signals).toEqual([
    { kind: 'stopped', time: 0 },
  ]);
});

it.each([Symbol.iterator, Symbol.asyncIterator])(
  'calls return only on an iterator that is unfinished: %p',
  async (key) => {
    const close = jest.fn(() => ({ done: true }));
    const of = (next: () => unknown) =>
      from({ [key]: () => ({ next, return: close }) } as never as Iterable<number>);
    await run(of(() => ({ done: true })));
    expect(await errorOf(of(() => JSON.parse('{')))).toMatchObject({ name: 'SyntaxError' });
    expect(close).not.toHaveBeenCalled();
    await run(of(() => ({ value: 1 })).pipe(take(1)));
    expect(close).toHaveBeenCalledTimes(1);
  },
);

it('times out over an iterator stuck in next, and calls return once', async () => {
  const close = jest.fn(() => new Promise<never>(() => {}));
  const stuck = {
    [Symbol.asyncIterator]: () => ({ next: () => new Promise<never>(() => {}), return: close }),
  };
  expect((await run(from(stuck).pipe(timeout(50)))).signals).toEqual([
    { kind: 'error', error: new TimeoutError(50), time: 50 },
  ]);
  expect(close).toHaveBeenCalledTimes(1);
});

describe('a promise', () => {
  it('is a Single, as is any thenable', async () => {
    expect(
      await get(from({ then: (resolve: (n: number) => void) => resolve(1) } as PromiseLike<number>)),
    ).toBe(1);
    expect(await errorOf(from(Promise.reject(undefined)))).toBeUndefined();
  });

  it('is not waited for on a stop, and its late rejection is reported', async () => {
    const probed = probe(from(Promise.reject('late')));
    probed.stop();
    expect(probed.ending).toEqual({ kind: 'stopped' });
    await promisesSettled();
    expect(takeDropped()).toEqual(['late']);
  });
});

describe('a ReadableStream', () => {
  it('is read by demand; a stop cancels it even in mid-read, waits, and unlocks it', async () => {
    let [pulls, cancelled] = [0, false];
    const stream = new ReadableStream<number>(
      {
        pull: (controller) => void (pulls < 2 && controller.enqueue(pulls++)),
        cancel: () => promisesSettled().then(() => void (cancelled = true)),
      },
      { highWaterMark: 0 },
    );
    const probed = probe(from(stream), { request: 1, isCleanedUp: () => cancelled && !stream.locked });
    await promisesSettled();
    expect(pulls).toBe(1);
    probed.request(5);
    await promisesSettled();
    probed.stop();
    expect([await probed.finished, probed.values]).toEqual([{ kind: 'stopped' }, [0, 1]]);
  });

  it.each(['close', 'error'] as const)('is unlocked after %s', async (how) => {
    const stream = new ReadableStream({ start: (controller) => controller[how](undefined) });
    expect((await run(from(stream), { isCleanedUp: () => !stream.locked })).ending?.kind).toBe(
      how === 'close' ? 'done' : 'error',
    );
  });
});

it('takes a Node stream, and destroys it on a stop', async () => {
  const stream = Readable.from(counted().numbers());
  expect((await run(from(stream).pipe(take(2)))).values).toEqual([0, 1]);
  expect(stream.destroyed).toBe(true);
});

it('prefers the observable that an array offers to its items, as RxJS does', async () => {
  const both = Object.assign(['item'], { [Symbol.observable ?? '@@observable']: () => rx.of('pushed') });
  expect([await valuesOf(from(both)), await rx.lastValueFrom(rx.from(both))]).toEqual([['pushed'], 'pushed']);
});
