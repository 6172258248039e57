import * as s from 'sendrx';
import { probe } from 'sendrx/testing';
import { counted, errorOf, resources, timeline } from '../support/run.js';

describe('bufferTime', () => {
  it('keeps time without demand over a live source', () => {
    const source = s.subject<number>();
    const probed = probe(source.pipe(s.bufferTime(10)));
    source.value(1);
    probed.clock.advanceBy(25);
    source.value(2);
    probed.clock.advanceBy(5);
    probed.request(9);
    expect(probed.values).toEqual([[1], [], [2]]);
  });

  it('over a pausable one, holds its batch until it is asked, with no timer running', () => {
    const source = s.subject<number>({ overflow: 'dropNewest' });
    const probed = probe(source.pipe(s.bufferTime(10)));
    source.value(1);
    probed.clock.advanceBy(1000);
    source.value(2);
    expect([probed.values, probed.clock.pending]).toEqual([[], 0]);
    probed.request(2);
    probed.clock.advanceBy(10);
    expect(probed.values).toEqual([[1], [2]]);
  });

  it('reads an endless source no more than a batch ahead', () => {
    const source = counted();
    expect(
      probe(s.from(source.numbers()).pipe(s.bufferTime(10, { maxSize: 3 })), { request: 1 }).values,
    ).toEqual([[0, 1, 2]]);
    expect(source.reads).toBe(6);
  });
});

it.each([s.debounceTime(5), s.throttleTime(5), s.auditTime(5), s.sampleTime(5)])(
  'thinning keeps only the newest result without demand: %#',
  (step) => {
    const probed = probe(s.interval(12).pipe(step));
    probed.clock.advanceBy(59);
    probed.request(9);
    expect(probed.values).toEqual([3]);
  },
);

describe('timeout', () => {
  it('counts only while there is demand, afresh after each value', () => {
    const probed = probe(s.never().pipe(s.startWith(1), s.timeout(10)), { request: 1 });
    probed.clock.advanceBy(500);
    probed.request(1);
    probed.clock.advanceBy(500);
    expect(probed.signals.at(-1)).toEqual({ kind: 'error', error: new s.TimeoutError(10), time: 510 });
  });

  it('always counts for a None', () => {
    const probed = probe(s.never().pipe(s.timeout(10)));
    probed.clock.advanceBy(10);
    expect(probed.ending?.kind).toBe('error');
  });

  it('aborts the running calls, cleans up, and then fails', async () => {
    const log: string[] = [];
    const hang = (_id: number, signal: AbortSignal) =>
      new Promise(() => signal.addEventListener('abort', () => log.push('abort')));
    const ids = s.range(0, 100).pipe(s.finalize(() => log.push('clean')));
    expect(
      await errorOf(ids.pipe(s.mapAsync(hang, { concurrency: 8 }), s.toArray(), s.timeout(5000))),
    ).toBeInstanceOf(s.TimeoutError);
    expect(log.sort()).toEqual([...Array(8).fill('abort'), 'clean']);
  });
});

it('rateLimit holds every window to its count, and keeps an error behind the last value', async () => {
  const bursts = s.concat([[1], s.timer(90), [2, 3, 4], s.fail('end')]);
  expect(await timeline(bursts.pipe(s.rateLimit(2, 100)))).toEqual([
    [0, 1],
    [90, 0],
    [100, 2],
    [190, 3],
    [200, 4],
    [200, 'error'],
  ]);
});

describe('retry', () => {
  it('waits for clean-up, and then by backoff', async () => {
    const failing = resources(1).around('try', s.fail('no').pipe(s.startWith('try')));
    expect(
      await timeline(
        failing.pipe(s.retry({ count: 3, delay: s.backoff({ initial: 10, factor: 3, max: 50 }) })),
      ),
    ).toEqual([
      [0, 'try'],
      [11, 'try'],
      [42, 'try'],
      [93, 'try'],
      [94, 'error'],
    ]);
  });

  it('gives up on errors that when refuses', async () => {
    let tries = 0;
    expect(
      await errorOf(s.defer(() => s.fail(++tries)).pipe(s.retry({ when: (error) => error !== 3 }))),
    ).toBe(3);
  });

  it('leaves no timer when stopped while it waits', () => {
    const probed = probe(s.fail('no').pipe(s.retry({ delay: 10 })));
    probed.stop();
    expect([probed.ending?.kind, probed.clock.pending]).toEqual(['stopped', 0]);
  });

  it('sends one value from a Single whose clean-up failed the first time', async () => {
    let tries = 0;
    const flaky = s.using(
      () => ++tries,
      s.just,
      (n) => n === 1 && Promise.reject('clean-up'),
    );
    expect(await flaky.pipe(s.retry(1), s.get)).toBe(2);
  });
});

it('backoff takes a random share off with jitter', () => {
  const waits = Array.from({ length: 200 }, () => s.backoff({ initial: 100, jitter: 0.5 })(null, 2));
  expect([Math.min(...waits) >= 100, Math.max(...waits) <= 200, new Set(waits).size > 1]).toEqual([
    true,
    true,
    true,
  ]);
});

it('repeat starts the next run only when its values are wanted', () => {
  let runs = 0;
  probe(s.defer(() => s.just(++runs)).pipe(s.repeat()), { request: 2 });
  expect(runs).toBe(2);
});
