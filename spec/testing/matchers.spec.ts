import { expect as importedExpect } from '@jest/globals';
import { readFile } from 'node:fs/promises';
import { stripVTControlCharacters } from 'node:util';
import {
  concat,
  delay,
  empty,
  fail,
  finalize,
  from,
  ignoreElements,
  interval,
  just,
  map,
  never,
  range,
  SendrxError,
  stopped,
  take,
  task,
  timeout,
  TimeoutError,
  timer,
  via,
  virtualTime,
} from 'sendrx';
import { P } from 'ts-pattern';
import { resources } from '../support/run.js';
import { handWritten } from './handWritten.js';

const DAY = 86_400_000;
const quick = { patience: 1, limit: 50 };

const messageOf = (assertion: Promise<void>) =>
  assertion.then(
    () => 'It passed',
    (error: Error) => stripVTControlCharacters(error.message),
  );

describe('each matcher, against each kind of run', () => {
  const senders = {
    done: concat([just(1), timer(DAY).pipe(ignoreElements())]),
    error: concat([just(1), fail('oops')]),
    stopped: concat([just(1), stopped()]),
    silent: concat([just(1), never()]),
    ticking: interval(1),
    spinning: range(0, Infinity),
    busy: interval(1).pipe(ignoreElements()),
  };
  describe.each([
    ['toSend', [[1]], ['done']],
    ['toComplete', [], ['done']],
    ['toFailWith', ['oops'], ['error']],
    ['toBeStopped', [], ['stopped']],
    ['toNeverEnd', [], ['silent', 'ticking', 'spinning', 'busy']],
  ] as const)('%s', (name, args, passesFor: readonly string[]) => {
    it.each(Object.entries(senders))(
      'passes or fails for %s, and .not does the opposite',
      async (kind, sender) => {
        const [passing, failing] = passesFor.includes(kind)
          ? [expect(sender), expect(sender).not]
          : [expect(sender).not, expect(sender)];
        await Reflect.apply(passing[name], undefined, [...args, quick]);
        expect(await messageOf(Reflect.apply(failing[name], undefined, [...args, quick]))).toContain(
          'Received:\n',
        );
      },
    );
  });
});

describe('toSend', () => {
  it.each([[[0]], [[0, 1, 2]], [[1, 0]], [[]], [[0, 1, undefined]]])(
    'fails for 0, 1 against %j',
    async (values) => {
      await expect(range(0, 2)).not.toSend(values as number[]);
    },
  );

  it('compares as toEqual does', async () => {
    await expect(just({ at: new Date(5), tags: new Set([1]) })).toSend([
      { at: expect.any(Date), tags: new Set([1]) },
    ]);
    await expect(just(new Set([1]))).not.toSend([new Set([2])]);
    await expect(just(undefined)).not.toSend([]);
  });

  it('takes another ending when told to', async () => {
    await expect(concat([just(1), fail('oops')])).toSend([1], { ending: 'error' });
    await expect(concat([just(1), stopped()])).toSend([1], { ending: 'stopped' });
    await expect(concat([just(1), never()])).toSend([1], { ending: 'never' });
    await expect(just(1)).not.toSend([1], { ending: 'error' });
  });
});

describe('toFailWith', () => {
  const error = Object.assign(new RangeError('too far'), { code: 7, at: new Date(5), tags: ['a'] });

  it.each([
    [error, new Error('too far')],
    [
      Object.assign(new RangeError('too far'), { ...error }),
      Object.assign(new RangeError('too far'), { code: 8 }),
    ],
    [RangeError, TypeError],
    [Error, SendrxError],
    ['far', 'near'],
    [/^too/g, /^far/],
    [{ code: 7 }, { code: 8 }],
    [{ code: P.number.gt(5) }, { code: P.string }],
    [{ at: new Date(5) }, { at: new Date(6) }],
    [{ tags: P.array(P.string) }, { tags: [] }],
    [{ tags: [...P.array(P.string)] }, { tags: [...P.array(P.number)] }],
    [P.when((e) => e === error), P.when(() => false)],
    [P._, undefined],
    [expect.objectContaining({ code: 7 }), expect.objectContaining({ code: 8 })],
    [{ code: expect.any(Number) }, { code: expect.any(String) }],
  ])('tells a fit from a misfit (%#)', async (fit, misfit) => {
    await expect(fail(error)).toFailWith(fit);
    await expect(fail(error)).not.toFailWith(misfit);
  });

  it.each([undefined, null, 0, NaN, 'text', 1n, Symbol.iterator])('takes %p as an error', async (odd) => {
    await expect(fail(odd)).toFailWith(odd);
    await expect(fail('other')).not.toFailWith(odd);
    await expect(empty()).not.toFailWith(odd);
  });

  it("knows the class of one of Node's own errors, which fails instanceof inside jest", async () => {
    const missing = task(() => readFile(`${__filename}.missing`));
    await expect(missing).toFailWith(Error);
    await expect(missing).toFailWith({ code: 'ENOENT' });
    await expect(missing).not.toFailWith(TypeError);
    await expect(task(() => readFile(null as never))).toFailWith(TypeError);
  });
});

describe('a failure message', () => {
  it('shows the signals and their times', async () => {
    const sender = concat([timer(10).pipe(map(() => 'a')), fail(new Error('oops')).pipe(delay(5))]);
    expect(await messageOf(expect(sender).toSend(['b']))).toBe(
      [
        'expect(sender).toSend(values)',
        '',
        'Expected: ["b"], then done',
        'Received:',
        '  at 10 ms: value "a"',
        '  at 10 ms: error [Error: oops]',
      ].join('\n'),
    );
    expect(await messageOf(expect(never().pipe(timeout(5))).not.toFailWith(TimeoutError))).toContain(
      'Expected: anything but error of class TimeoutError',
    );
  });

  it('shows of a long run only the signals near the fault, and the ending', async () => {
    const expected = Array.from({ length: 1000 }, (_, n) => (n === 500 ? -1 : n));
    const message = await messageOf(expect(range(0, 1000)).toSend(expected));
    expect(message).toContain('Received:\n  (490 more)\n  at 0 ms: value 490\n');
    expect(message).toMatch(/value 509\n {2}\(490 more\)\n {2}at 0 ms: done$/);
  });

  it.each([
    [never(), 'nothing\n  no ending, with nothing left on the clock, after a real wait of 1 ms'],
    [range(0, Infinity), 'no ending, after 50 values'],
    [interval(1).pipe(ignoreElements()), 'no ending, after 50 jumps of the clock'],
  ])('says why it stopped waiting (%#)', async (sender, text) => {
    expect(await messageOf(expect(sender).toComplete(quick))).toContain(text);
  });
});

describe('the run', () => {
  it('is on virtual time, with promises in between', async () => {
    await expect(interval(DAY).pipe(take(3), timeout(2 * DAY))).toSend([0, 1, 2]);
    await expect(concat([from(Promise.resolve(1)), timer(365 * DAY)])).not.toNeverEnd();
  });

  it('uses the clock that it is given', async () => {
    const clock = virtualTime();
    await expect(timer(DAY).pipe(via(clock))).toComplete({ clock });
    expect(clock.now()).toBe(DAY);
  });

  it('waits for real I/O', () => expect(task(() => readFile(__filename))).toComplete());

  it('counts as endless only past the limit', async () => {
    await expect(range(0, 50)).toComplete({ limit: 50 });
    await expect(range(0, 51)).toNeverEnd({ limit: 50 });
    await expect(range(0, Infinity)).toNeverEnd();
  });

  it('is stopped, and has cleaned up, when the matcher is done', async () => {
    const { around, log } = resources(10);
    await expect(around('file', never())).toNeverEnd();
    expect(log).toEqual(['open file', 'close file']);
  });

  it('does not lose the error of a clean-up that the matcher set off', async () => {
    const leaky = never().pipe(finalize(() => Promise.reject(new Error('Cannot close'))));
    await expect(expect(leaky).toNeverEnd()).rejects.toThrow('Cannot close');
  });

  it('fails with or without .not when a rule is broken', async () => {
    await expect(expect(handWritten(1, 'ends twice')).toComplete()).rejects.toThrow('Rule 2');
    await expect(expect(handWritten(1, 'ends twice')).not.toComplete()).rejects.toThrow('Rule 2');
  });

  it('works under fake timers', async () => {
    jest.useFakeTimers();
    try {
      await expect(timer(DAY)).toSend([0]);
      await expect(never()).toNeverEnd();
    } finally {
      jest.useRealTimers();
    }
  });

  it('works when the timers were already fake as the library loaded', async () => {
    jest.useFakeTimers();
    try {
      await jest.isolateModulesAsync(async () => {
        const [core, { matchers }] = [await import('sendrx'), await import('sendrx/testing')];
        expect(core.timer).not.toBe(timer);
        expect(await matchers.toComplete.call({}, core.timer(DAY))).toMatchObject({ pass: true });
        expect(await matchers.toNeverEnd.call({}, core.never())).toMatchObject({ pass: true });
      });
    } finally {
      jest.useRealTimers();
    }
  });

  it('works through resolves, and through the expect of @jest/globals', async () => {
    await expect(Promise.resolve(just(1))).resolves.toSend([1]);
    await importedExpect(just(1)).toSend([importedExpect.any(Number)]);
  });
});

it.each([
  [() => expect([1]).toSend([1]), 'toSend: the received value must be a sender, but got an array'],
  [() => expect(null).not.toComplete(), 'toComplete: the received value must be a sender, but got null'],
  [() => expect(empty()).toSend(1 as never), 'toSend: values must be an array'],
  [() => expect(empty()).toSend([], { ending: 'x' as never }), 'toSend: ending must be one of'],
  [() => expect(empty()).toFailWith(() => true), 'wrap a predicate in P.when'],
  [() => expect(empty()).toBeStopped(5 as never), 'toBeStopped: options must be an object'],
  [() => expect(empty()).toNeverEnd({ limit: -1 }), 'toNeverEnd: limit'],
  [() => expect(empty()).toNeverEnd({ patience: NaN }), 'toNeverEnd: patience'],
  [() => expect(empty()).toComplete({ clock: {} as never }), 'toComplete: clock must be made by virtualTime'],
])('refuses bad arguments (%#)', async (assertion, message) => {
  await expect(assertion()).rejects.toThrow(message);
});
