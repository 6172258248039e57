import {
  buffer,
  catchError,
  empty,
  eventLoop,
  fail,
  from,
  just,
  type ManySender,
  map,
  mapError,
  range,
  realTime,
  type Receiver,
  SendrxError,
  type SubmitOptions,
  via,
  withClock,
} from 'sendrx';
import { checkSender, RuleViolation } from 'sendrx/testing';
import { runModule } from '../support/programs.js';
import { handWritten } from './handWritten.js';

// These senders use no real time, so waiting longer would show nothing more.
const patience = 10;

function checkHandWritten(flaw?: string) {
  const state = { open: 0 };
  return checkSender((n) => handWritten(n, flaw, state), { patience, isCleanedUp: () => state.open === 0 });
}

/** An operator written from nothing, which changes some of the handlers that it passes upstream. */
const intercept =
  (change: (receiver: Required<Receiver<number>>) => Receiver<number>) =>
  (n: number, source: (count: number) => ManySender<number>) => {
    const upstream = source(n);
    return {
      submit: (receiver: Receiver<number>, options: SubmitOptions) =>
        upstream.submit({ ...receiver, ...change(receiver as never) }, options),
    };
  };

describe('a sender written from nothing', () => {
  it('passes when it has no flaw', () => checkHandWritten());

  it.each([
    ['is a thenable', 1, 'it is a thenable'],
    ['starts when built', 1, 'work had started'],
    ['runs only once', 1, 'done came after 0 of the values, when submitted a second time'],
    ['never starts', 2, 'starting never came'],
    ['starts twice', 2, 'starting came twice'],
    ['sends before starting', 2, 'a value came before starting'],
    ['throws from submit', 2, 'it threw [Error: No]'],
    ['never ends', 2, 'no ending came'],
    ['ends twice', 2, 'done came after the ending'],
    ['sends after its ending', 2, 'a value came after the ending'],
    ['sends one too few', 2, 'done came after 0 of the values'],
    ['sends one too many', 2, 'more than 0 values came'],
    ['throws at a late request', 2, 'it threw [Error: Too late]'],
    ['ignores demand', 3, 'a value came without demand'],
    ['replaces demand', 3, 'never came, when given requests that must add up'],
    ['counts demand in 32 bits', 3, 'never came, when given request(4294967296)'],
    ['ignores a bad request', 3, 'no ending came, when given request(0)'],
    ['refuses with a plain Error', 3, 'is no RangeError'],
    ['ignores stop', 4, 'a value came after stop'],
    ['never answers stop', 4, 'no ending came'],
    ['answers stop with done', 4, 'the ending was done in place of stopped'],
    ['finishes its batch', 4, 'a value came after stop'],
    ['answers each stop', 2, 'stopped came after the ending, when stopped twice'],
    ['ignores its signal', 4, 'no ending came, when its signal aborted'],
    ['misses an earlier abort', 4, 'when its signal had already aborted'],
    ['ends before its clean-up', 5, 'done came before clean-up had finished'],
    ['re-enters', 6, 'while the receiver was in another callback'],
    ['recurses', 7, 'the stack kept growing'],
    ['keeps its listener', 8, 'it left a listener on the signal'],
  ])('is caught if it %s', async (flaw, rule, detail) => {
    await expect(checkHandWritten(flaw)).rejects.toMatchObject({
      rule,
      detail: expect.stringContaining(detail),
    });
  });

  it('is caught, and not waited for, if it loops without end', async () => {
    const runaway = {
      submit(receiver: Receiver<number>) {
        receiver.starting!({ request() {}, stop() {} });
        for (;;) receiver.value!(0);
      },
    };
    await expect(checkSender(() => runaway)).rejects.toMatchObject({ rule: 4 });
  });

  it('is caught, and does not end the process, if it throws from a task of its own', async () => {
    const { stdout, code } = await runModule(`
      import { checkSender } from 'sendrx/testing';
      const submit = () => void setTimeout(() => { throw new Error('Astray'); });
      const { rule, cause } = await checkSender(() => ({ submit })).catch((error) => error);
      console.log(rule, cause.message, process.hasUncaughtExceptionCaptureCallback());`);
    expect({ stdout, code }).toEqual({ stdout: '2 Astray false\n', code: 0 });
  });
});

describe('an operator on the watched source', () => {
  it('passes when it changes nothing', () => checkSender(intercept(() => ({}))));

  it('is caught if it starts its source when it is built', async () => {
    const check = checkSender((n, source) => (source(n).submit(), source(n)));
    await expect(check).rejects.toMatchObject({ rule: 1 });
  });

  it('is caught if it answers a stop before its source has cleaned up', async () => {
    const hasty = intercept((receiver) => {
      let ended = false;
      const once = (end: (error?: unknown) => void) => (error?: unknown) =>
        !ended && ((ended = true), end(error));
      const stopped = once(receiver.stopped!);
      const starting = (up: { request(count: number): void; stop(): void }) =>
        receiver.starting!({ request: up.request, stop: () => (up.stop(), queueMicrotask(stopped)) });
      return { starting, stopped, done: once(receiver.done!), error: once(receiver.error!) };
    });
    await expect(checkSender(hasty)).rejects.toMatchObject({
      rule: 5,
      detail: expect.stringContaining('a slow source'),
    });
  });

  it.each([
    ['reads all of its source', 8, (source: ManySender<number>) => source.pipe(buffer())],
    ['swallows an error', 9, (source: ManySender<number>) => source.pipe(catchError(() => empty()))],
    [
      'wraps an error',
      9,
      (source: ManySender<number>) => source.pipe(mapError((cause) => new Error('', { cause }))),
    ],
    [
      'replaces an error of undefined',
      9,
      (source: ManySender<number>) => source.pipe(mapError((error) => error ?? 0)),
    ],
    ['hides the clock from its source', 10, (source: ManySender<number>) => source.pipe(withClock(realTime))],
  ])('is caught if it %s, unless rule %d is skipped', async (_flaw, rule, step) => {
    await expect(checkSender((n, source) => step(source(n)))).rejects.toMatchObject({ rule });
    await checkSender((n, source) => step(source(n)), { skip: [rule] });
  });
});

describe('checkSender', () => {
  it('rejects with a RuleViolation that says what was being done', async () => {
    const error = await checkHandWritten('ignores demand').catch((error: unknown) => error);
    expect(error).toBeInstanceOf(RuleViolation);
    expect(error).toBeInstanceOf(SendrxError);
    expect(error).toMatchObject({
      name: 'RuleViolation',
      message:
        'Rule 3 was broken: a value came without demand, when asked for one value at a time, with pauses (n = 1)',
    });
  });

  it('keeps n between minValues and maxValues', async () => {
    const sizes = new Set<number>();
    await checkSender((n) => (sizes.add(n), range(0, n)), { minValues: 2, maxValues: 3 });
    expect([...sizes].sort()).toEqual([2, 3]);
    await checkSender(() => just(1), { minValues: 1, maxValues: 1 });
    await checkSender(() => empty(), { maxValues: 0 });
  });

  it('checks the failure of makeFailing', async () => {
    const options = { maxValues: 0, makeFailing: (error: unknown) => fail(error) };
    await checkSender(empty, options);
    const check = checkSender(empty, { ...options, makeFailing: (cause) => fail(new Error('', { cause })) });
    await expect(check).rejects.toMatchObject({ rule: 9 });
  });

  it('waits for a sender that takes real time, for as long as it gets on', async () => {
    const slowly = async function* (n: number) {
      for (let left = n; left > 0; left--) yield await new Promise((resolve) => setTimeout(resolve, 2));
    };
    await checkSender((n) => from({ [Symbol.asyncIterator]: () => slowly(n) }).pipe(via(eventLoop)), {
      maxValues: 3,
    });
  });

  it('works under fake timers', async () => {
    jest.useFakeTimers();
    try {
      await checkSender((n, source) => source(n).pipe(map(String)), { maxValues: 5 });
      await expect(checkHandWritten('never ends')).rejects.toMatchObject({ rule: 2 });
    } finally {
      jest.useRealTimers();
    }
  });

  it('gives each of several checks at once its own verdict', async () => {
    const results = await Promise.allSettled([checkHandWritten('ends twice'), checkHandWritten()]);
    expect(results.map(({ status }) => status)).toEqual(['rejected', 'fulfilled']);
  });

  it.each([
    [() => checkSender(1 as never), TypeError, 'makeSender must be a function'],
    [() => checkSender(empty, null as never), TypeError, 'options must be an object'],
    [() => checkSender(empty, { skip: 7 as never }), TypeError, 'skip must be an array'],
    [
      () => checkSender(empty, { skip: [11] }),
      RangeError,
      'each of skip must be a rule from 1 to 10, but got 11',
    ],
    [() => checkSender(empty, { patience: -1 }), RangeError, 'patience'],
    [() => checkSender(empty, { minValues: Infinity }), RangeError, 'minValues'],
    [() => checkSender(empty, { minValues: 2, maxValues: 1 }), RangeError, 'maxValues'],
    [() => checkSender(empty, { isCleanedUp: true as never }), TypeError, 'isCleanedUp'],
    [() => checkSender(empty, { makeFailing: 1 as never }), TypeError, 'makeFailing'],
  ])('refuses bad arguments at the call (%#)', (call, kind, message) => {
    expect(call).toThrow(kind);
    expect(call).toThrow(`checkSender: ${message}`);
  });

  it('blames no rule for a fault in makeSender', async () => {
    await expect(checkSender(() => [1] as never)).rejects.toThrow(
      'checkSender: what is made must be a sender',
    );
    await expect(checkSender(() => range(0, -1))).rejects.toBeInstanceOf(RangeError);
  });
});
