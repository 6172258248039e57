import fc from 'fast-check';
import { isDeepStrictEqual } from 'node:util';
import { TestScheduler } from 'rxjs/testing';
import {
  concat,
  debounceTime,
  interval,
  just,
  mapAsync,
  never,
  range,
  retry,
  switchMap,
  take,
  timer,
} from 'sendrx';
import { type MarbleKit, MarbleMismatch, marbles, probe } from 'sendrx/testing';
import { resources } from '../support/run.js';
import { handWritten } from './handWritten.js';

const mismatchOf = (test: (kit: MarbleKit) => void) =>
  marbles(test).then(
    () => undefined,
    (error: MarbleMismatch) => error,
  );

describe('the notation', () => {
  it("is read as RxJS's TestScheduler reads it", async () => {
    const part = fc.constantFrom(
      '-',
      '--',
      'a',
      '7',
      '😀',
      ' ',
      '(ab)',
      '( c )',
      ' 10ms ',
      ' 1.5s ',
      ' 2m ',
      'x9ms',
    );
    const diagrams = fc
      .tuple(fc.array(part), fc.constantFrom('', '|', '#', '(a|)'))
      .map(([parts, end]) => parts.join('') + end);
    for (const diagram of fc.sample(diagrams, { numRuns: 200, seed: 1 })) {
      let theirs: unknown;
      new TestScheduler(() => {}).run(({ cold }) => {
        theirs = cold(diagram).messages.map(({ frame, notification: n }) =>
          n.kind === 'N'
            ? { kind: 'value', value: n.value, time: frame }
            : { ...(n.kind === 'E' ? { kind: 'error', error: n.error } : { kind: 'done' }), time: frame },
        );
      });
      await marbles(({ cold }) => {
        const run = probe(cold(diagram), { request: Infinity });
        run.clock.advanceBy(1e9);
        expect([diagram, run.signals]).toEqual([diagram, theirs]);
      });
    }
  });

  it('takes values and an error, undefined too', () =>
    marbles(({ cold, expectSender }) => {
      expectSender(cold('a-b#', { a: [1], b: undefined }, undefined)).toBe(
        'x-y#',
        { x: [1], y: undefined },
        undefined,
      );
      expectSender(cold('#')).toBe('#', {}, 'error');
    }));

  it('writes stopped as !', () =>
    marbles(({ cold, hot, expectSender }) => {
      expectSender(cold('-a-!')).toBe('-a-!');
      expectSender(hot('-a-!'), { subscription: '--^' }).toBe('---!');
    }));

  it('gives a duration with time', () =>
    marbles(({ time, expectSender }) => {
      expect([time('---|'), time(' 1s -|')]).toEqual([3, 1001]);
      expectSender(timer(time('---|'))).toBe('---(a|)', { a: 0 });
    }));
});

describe('sources', () => {
  it('cold plays from the start of each run', () =>
    marbles(({ cold, expectSender, expectSubscriptions }) => {
      const source = cold('-a#');
      expectSender(source.pipe(retry(1))).toBe('-a-a#');
      expectSubscriptions(source.subscriptions).toBe(['^-!', '--^-!']);
    }));

  it('hot plays once, with ^ as time zero', () =>
    marbles(({ hot, expectSender, expectSubscriptions }) => {
      const source = hot('-a-^-b-c-|');
      expectSender(source).toBe('--b-c-|');
      expectSender(source, { subscription: '----^' }).toBe('----c-|');
      expectSender(source, { subscription: '--------^' }).toBe('--------|');
      expectSubscriptions(source.subscriptions).toBe(['^-----!', '----^-!', '--------(^!)']);
    }));

  it('drive operators of time and of inner senders', () =>
    marbles(({ cold, hot, expectSender, expectSubscriptions }) => {
      expectSender(cold('ab---c----|').pipe(debounceTime(2))).toBe('---b---c--|');
      const inner = cold('-x-y-z|');
      expectSender(hot('a---b|').pipe(switchMap(() => inner))).toBe('-x-y-x-y-z|');
      expectSubscriptions(inner.subscriptions).toBe(['^---!', '----^-----!']);
    }));

  it('let promises settle between the marks', () =>
    marbles(({ cold, expectSender }) => {
      expectSender(cold('-a-b|').pipe(mapAsync(async (letter) => letter.toUpperCase()))).toBe('-A-B|');
    }));
});

describe('a run', () => {
  it('is stopped by ! before a value of the same time, and may show the answer or not', () =>
    marbles(({ cold, expectSender }) => {
      expectSender(cold('-a-b-c'), { subscription: '^--!' }).toBe('-a');
      expectSender(cold('-a-b-c'), { subscription: '^--!' }).toBe('-a-!');
      expectSender(resources(2).around('slow', never()), { subscription: '^--!' }).toBe('-----!');
    }));

  it('asks as its diagram of requests says', () =>
    marbles(({ cold, expectSender }) => {
      expectSender(cold('abcde|'), { requests: '1--1----*' }).toBe('a--b----(cde|)');
      expectSender(range(0, 9), { requests: '(11)', subscription: '--^' }).toBe('--(ab)', { a: 0, b: 1 });
      expectSender(just('a'), { requests: '' }).toBe('');
    }));

  it('that is still open at the end is stopped, after its subscription has been compared', async () => {
    const { around, log } = resources(5);
    await marbles(({ cold, expectSender, expectSubscriptions }) => {
      const source = cold('-a');
      expectSender(around('file', source)).toBe('-a');
      expectSubscriptions(source.subscriptions).toBe('^');
    });
    expect(log).toEqual(['open file', 'close file']);
  });

  it.each([interval(1), range(0, Infinity)])('that has no end is refused (%#)', async (endless) => {
    await expect(marbles(({ expectSender }) => expectSender(endless).toBe(''))).rejects.toThrow(
      'stop an endless sender',
    );
  });

  it('is held to the rules', async () => {
    const test = marbles(({ expectSender }) => expectSender(handWritten(0, 'ends twice')).toBe('|'));
    await expect(test).rejects.toThrow('Rule 2');
    const throwing = marbles(({ expectSender }) =>
      expectSender(handWritten(0, 'throws from submit')).toBe(''),
    );
    await expect(throwing).rejects.toThrow('No');
  });
});

describe('a mismatch', () => {
  it.each(['-a-b', '-a-b-|', '--ab|', '-a-c|', '-a--|', '-a-b#', '-a-b!', '-a-bc|', ''])(
    'is found in %j',
    async (wrong) => {
      const error = await mismatchOf(({ cold, expectSender }) => expectSender(cold('-a-b|')).toBe(wrong));
      expect(error).toBeInstanceOf(MarbleMismatch);
    },
  );

  it('is found in an error, and in a stop that nobody asked for', async () => {
    expect(
      await mismatchOf((m) => m.expectSender(m.cold('#', {}, new Error('a'))).toBe('#', {}, new Error('b'))),
    ).toBeDefined();
    expect(
      await mismatchOf((m) => m.expectSender(m.cold('-!'), { subscription: '^--!' }).toBe('-')),
    ).toBeDefined();
  });

  it('shows both lists of signals', async () => {
    const values = { a: { id: 1n, tags: new Map([['x', [-0]]]) } };
    const error = await mismatchOf((m) =>
      m.expectSender(concat([m.cold('-a|', values)])).toBe('-a-|', values),
    );
    expect(error?.message).toBe(
      [
        'Signal 2 differs from "-a-|"',
        'Expected:',
        '  at 1 ms: value { id: 1n, tags: Map [["x", [-0]]] }',
        '  at 3 ms: done',
        'Received:',
        '  at 1 ms: value { id: 1n, tags: Map [["x", [-0]]] }',
        '  at 2 ms: done',
      ].join('\n'),
    );
    expect(error?.actual[1]).toEqual({ kind: 'done', time: 2 });
  });

  it('is found in subscriptions', async () => {
    const error = await mismatchOf(({ cold, expectSender, expectSubscriptions }) => {
      const source = cold('-a-b|');
      expectSender(source.pipe(take(1))).toBe('-(a|)');
      expectSubscriptions(source.subscriptions).toBe(['^', '-^-!']);
    });
    expect(error?.message).toBe(
      'The subscriptions differ\nExpected:\n  from 0 ms on\n  from 1 ms to 3 ms\nReceived:\n  from 0 ms to 1 ms',
    );
  });

  const areEqual = async (a: unknown, b: unknown) =>
    (await mismatchOf(({ expectSender }) => expectSender(just(a)).toBe('(b|)', { b }))) === undefined;

  it("agrees with Node's own deep equality", async () => {
    const anything = fc.anything({
      maxDepth: 2,
      maxKeys: 2,
      withDate: true,
      withBigInt: true,
      withTypedArray: true,
      withSparseArray: true,
    });
    for (const [a, copy, other] of fc
      .sample(fc.tuple(fc.clone(anything, 2), anything), { numRuns: 150, seed: 2 })
      .map(([[a, copy], other]) => [a, copy, other])) {
      expect([await areEqual(a, copy), await areEqual(a, other)]).toEqual([
        true,
        isDeepStrictEqual(a, other),
      ]);
    }
  });

  class Point {}
  const cycle = (n: number, self: Record<string, unknown> = { n }) => Object.assign(self, { self });
  it.each([
    [() => new Map([[1, 2]]), new Map([[1, 3]])],
    [() => new Set([1]), new Set([2])],
    [() => new Date(1), new Date(2)],
    [() => /a/, /a/i],
    [() => new URL('file:///a'), new URL('file:///b')],
    [() => new TypeError('a'), new RangeError('a')],
    [() => new Uint8Array([1]).buffer, new Uint8Array([2]).buffer],
    [() => new Point(), {}],
    [() => ({ a: undefined }), { b: undefined }],
    [() => cycle(1), cycle(2)],
  ])('looks inside objects (%#)', async (make, other) => {
    expect([await areEqual(make(), make()), await areEqual(make(), other)]).toEqual([true, false]);
  });
});

it.each<[(kit: MarbleKit) => unknown, string]>([
  [(m) => m.cold(1 as never), 'cold: the diagram must be a string, but got 1'],
  [(m) => m.cold('(a'), 'parentheses in pairs'],
  [(m) => m.cold('a)'), 'parentheses in pairs'],
  [(m) => m.cold('((a))'), 'not nested'],
  [(m) => m.cold('-^-a'), 'cold: the diagram must be written without ^, but got "-^-a"'],
  [(m) => m.hot('^-^'), 'one ^ at most'],
  [(m) => m.cold('a|b'), 'nothing after its ending'],
  [(m) => m.cold('ab', { a: 1 }), 'the keys of values, which lack b'],
  [(m) => m.cold('a', 5 as never), 'cold: values must be an object'],
  [(m) => m.time('---'), 'time: the diagram must be written with a |'],
  [(m) => m.expectSender([] as never), 'expectSender: sender must be a sender'],
  [(m) => m.expectSender(never(), '^-!' as never), 'expectSender: options must be an object'],
  [(m) => m.expectSender(never(), { subscription: '!-^' }), 'one ^ and then one !'],
  [(m) => m.expectSender(never(), { requests: '0' }), '1 to 9 and *'],
  [(m) => m.expectSubscriptions(m.cold('') as never), 'subscriptions must be those of a cold or a hot'],
  [(m) => m.expectSender(never()), 'an expectation lacks its toBe'],
  [(m) => m.expectSubscriptions([]), 'an expectation lacks its toBe'],
])('refuses a bad test (%#)', async (test, message) => {
  await expect(marbles(test)).rejects.toThrow(message);
});

it('refuses at the call what is no test', () => {
  expect(() => marbles('a|' as never)).toThrow('marbles: test must be a function');
});
