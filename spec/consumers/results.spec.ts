import * as s from 'sendrx';
import { probe } from 'sendrx/testing';
import { takeDropped, takeUnhandled } from '../support/lostErrors.js';
import { counted, promisesSettled, resources } from '../support/run.js';

const emptySingle = s.just(1).pipe(s.filter(() => false));

describe('get', () => {
  it('runs nothing before it is called', async () => {
    const project = jest.fn(String);
    const sender = s.just(42).pipe(s.map(project), s.on(s.trampoline), s.via(s.eventLoop));
    await promisesSettled();
    expect(project).not.toHaveBeenCalled();
    expect(await s.get(sender)).toBe('42');
  });

  it.each<[string, s.NoneSender<unknown>]>([
    ['empty', s.empty()],
    ['forEach', s.range(0, 2).pipe(s.forEach(() => {}))],
    ['defer', s.defer(() => s.defer(s.empty)).pipe(s.timeout(1000))],
    ['using', resources().around('r', s.empty()) as never],
    ['catchError', s.defer(() => s.fail(1)).pipe(s.catchError(s.empty))],
    ['race', s.race([s.defer(s.empty), s.never()])],
    ['share', s.defer(s.empty).pipe(s.share())],
  ])('gives undefined for a None, however late that shows: %s', async (_name, sender) => {
    expect(await s.get(sender)).toBeUndefined();
  });

  it.each<[string, s.SingleSender<unknown, unknown>]>([
    ['filter', emptySingle],
    ['defer', s.defer(() => emptySingle)],
    ['concatMap', s.just(1).pipe(s.concatMap(s.empty))],
    ['catchError', s.task(() => Promise.reject(1)).pipe(s.catchError(s.empty))],
  ])('rejects for an empty Single: %s', async (_name, sender) => {
    await expect(s.get(sender)).rejects.toBeInstanceOf(s.EmptyError);
  });

  it('rejects with the signal’s reason when stopped, or else StoppedError', async () => {
    await expect(s.get(s.never(), { signal: AbortSignal.abort('why') })).rejects.toBe('why');
    await expect(s.get(s.stopped(), { signal: new AbortController().signal })).rejects.toBeInstanceOf(
      s.StoppedError,
    );
  });

  it('refuses a Many at the call, or at its second value if it was in disguise', async () => {
    expect(() => s.get(s.range(0, 1) as never)).toThrow(
      /get: sender must be a None or a Single, but got a Many/,
    );
    await expect(s.get(s.defer(() => s.range(0, Infinity)) as never)).rejects.toBeInstanceOf(TypeError);
  });
});

it('settle gives each kind of outcome', async () => {
  const senders = [s.just(undefined), emptySingle, s.empty(), s.fail(null), s.stopped()];
  expect(await Promise.all(senders.map((sender) => s.settle(sender)))).toStrictEqual([
    { kind: 'value', value: undefined },
    { kind: 'empty' },
    { kind: 'empty' },
    { kind: 'error', error: null },
    { kind: 'stopped' },
  ]);
});

describe('getSync', () => {
  it('returns or throws as get would settle', () => {
    expect(s.getSync(s.just(1))).toBe(1);
    expect(() => s.getSync(s.fail(new RangeError('as it was')))).toThrow('as it was');
    expect(() => s.getSync(emptySingle)).toThrow(s.EmptyError);
  });

  it('stops a sender that does not end at once, and loses no error of its clean-up', async () => {
    expect(() =>
      s.never().pipe(
        s.finalize(() => Promise.reject('clean-up')),
        s.getSync,
      ),
    ).toThrow(/getSync.*use get/);
    await promisesSettled();
    expect(takeDropped()).toEqual(['clean-up']);
  });
});

describe('toCallback', () => {
  const callsFor = (sender: s.SingleSender<unknown, unknown>) => {
    const callback = jest.fn();
    sender.pipe(s.toCallback(callback)).stop();
    return callback.mock.calls;
  };

  it('calls back once, error first', () => {
    expect([s.just(1), s.empty(), s.fail('bad'), s.never()].map(callsFor)).toEqual([
      [[null, 1]],
      [[null, undefined]],
      [['bad']],
      [[new s.StoppedError()]],
    ]);
  });

  it('does not let a falsy error pass for success', () => {
    expect(callsFor(s.fail(0))).toEqual([[expect.objectContaining({ name: 'SendrxError', cause: 0 })]]);
  });

  it('reports what the callback throws, and does not call it again', () => {
    const callback = jest.fn(() => JSON.parse('{'));
    s.just(1).pipe(s.toCallback(callback));
    expect([callback.mock.calls.length, takeUnhandled().length]).toEqual([1, 1]);
  });
});

describe('forEach', () => {
  it('awaits each call before it reads on, and needs no demand', async () => {
    const source = counted();
    const finishers: (() => void)[] = [];
    const probed = probe(
      s.from(source.numbers()).pipe(s.forEach(() => new Promise<void>((resolve) => finishers.push(resolve)))),
    );
    await promisesSettled();
    expect(source.reads).toBe(1);
    finishers[0]!();
    await promisesSettled();
    probed.stop();
    expect([source.reads, source.closed, probed.ending]).toEqual([2, true, { kind: 'stopped' }]);
  });

  it('finishes the call under way before it fails with the source', async () => {
    const saved: number[] = [];
    const saving = s
      .concat([s.just(1), s.fail('source')])
      .pipe(s.forEach(async (n) => (await promisesSettled(), saved.push(n))));
    await expect(s.get(saving)).rejects.toBe('source');
    expect(saved).toEqual([1]);
  });

  it('refuses a sender that it would not run', async () => {
    await expect(s.just(1).pipe(s.forEach(s.just), s.get)).rejects.toThrow(/forEach.*use concatMap/);
  });

  it('stops the source when a call fails', async () => {
    const source = counted();
    await expect(
      s.from(source.asyncNumbers()).pipe(
        s.forEach(() => Promise.reject('call')),
        s.get,
      ),
    ).rejects.toBe('call');
    expect(source.closed).toBe(true);
  });
});
