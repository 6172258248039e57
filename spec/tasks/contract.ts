import { AsyncLocalStorage } from 'node:async_hooks';
import { inspect } from 'node:util';
import { concat, empty, fail, from, get, never, range, SendrxError, take, toArray } from 'sendrx';
import {
  CloneError,
  PoolClosedError,
  type TaskPool,
  UnknownTaskError,
  type WorkerPoolOptions,
} from 'sendrx/pool';
import { probe } from 'sendrx/testing';
import { takeUnhandled } from '../support/lostErrors.js';
import { counted } from '../support/run.js';
import { failureOf, NotFound, start, until, useLogs } from './support.js';

/** The specs of `TaskPool`. `open` must give a pool over ./tasks.js that runs two tasks at a time, and no more. */
export function describeTaskPool(open: (options: Pick<WorkerPoolOptions, 'errors'>) => TaskPool) {
  const newLog = useLogs();
  let pool: TaskPool;
  beforeEach(() => void (pool = open({ errors: [NotFound] })));
  afterEach(() => pool.shutdown({ policy: 'drop' }));

  /** Takes up the whole pool until the log is opened. */
  async function occupy() {
    const log = newLog();
    const runs = ['a', 'b'].map((name) => start(pool.run('hold', [{ log: log.file, name }])));
    await log.reaches(2);
    return { log, runs };
  }

  describe('run', () => {
    it('is a Single that does nothing until it is submitted, and runs afresh each time', async () => {
      const log = newLog();
      const noted = pool.run('note', [log.file, 'ran']);
      expect(await get(pool.run('add', [1, 2]))).toBe(3);
      expect([noted.cardinality, log.lines()]).toEqual(['single', []]);
      await get(noted);
      await get(noted);
      expect(log.lines()).toEqual(['ran', 'ran']);
    });

    it('keeps its result until there is demand', async () => {
      const run = probe(pool.run('echo', [1]));
      await pool.shutdown();
      expect(run.signals).toEqual([]);
      run.request(1);
      expect([run.values, run.ending]).toEqual([[1], { kind: 'done' }]);
    });

    it('carries values as a structured clone does', async () => {
      const cycle: Record<string, unknown> = {};
      cycle.self = cycle;
      const values = [
        ...[
          undefined,
          null,
          true,
          false,
          -0,
          NaN,
          1.5,
          2n ** 70n,
          '',
          'é\ud800',
          'x'.repeat(64),
          'x'.repeat(65),
        ],
        ...[new Date(5), /a/gi, new Map([[1, new Set([2])]]), [undefined, { key: undefined }], cycle],
        ...[new Float64Array([1.5]), new BigInt64Array([1n]), Buffer.from('hi'), new Uint8Array([1]).buffer],
      ];
      const echoed = await from(values).pipe(pool.map('echo'), toArray(), get);
      const shown = (value: unknown) => inspect(value, { depth: null });
      expect(echoed.map(shown)).toEqual(values.map((value) => shown(structuredClone(value))));
    });

    it('gives a typed array memory of its own', async () => {
      const [array] = (await get(pool.run('echo', [[new Uint16Array([1, 2]), 'more']]))) as [Uint16Array];
      expect([array.byteOffset, array.buffer.byteLength]).toEqual([0, 4]);
    });

    it('gives each call its own copy of an argument', async () => {
      const counter = { count: 0 };
      const counts = await Promise.all(Array.from({ length: 500 }, () => get(pool.run('bump', [counter]))));
      expect([...new Set(counts), counter.count]).toEqual([1, 0]);
    });

    it('signals each receiver in the async context of its submit', async () => {
      const storage = new AsyncLocalStorage<string>();
      const seenBy = (name: string) =>
        new Promise((resolve) =>
          storage.run(name, () => pool.run('echo').submit(() => resolve(storage.getStore()))),
        );
      expect(await Promise.all(['a', 'b'].map(seenBy))).toEqual(['a', 'b']);
    });

    it('starts higher priorities first, and equal ones in order', async () => {
      const [first, second, order] = [newLog(), newLog(), newLog()];
      for (const log of [first, second]) pool.post('hold', [{ log: log.file }]);
      await Promise.all([first.reaches(1), second.reaches(1)]);
      const priorities = { low: -1_000_000, plain: 0, high: 5, alsoPlain: 0, highest: 1_000_000 };
      for (const [name, priority] of Object.entries(priorities))
        pool.post('note', [order.file, name], { priority });
      first.open();
      await order.reaches(5);
      expect(order.lines()).toEqual(['highest', 'high', 'plain', 'alsoPlain', 'low']);
    });

    it('refuses bad arguments at the call', () => {
      expect(() => pool.run(7 as never)).toThrow('run: name must be the name of a task, but got 7');
      expect(() => pool.post('echo', 'x' as never)).toThrow('post: args must be an array, but got "x"');
      expect(() => pool.run('echo', [], { priority: 0.5 })).toThrow(RangeError);
      expect(() => pool.run('echo', [], { description: 1 as never })).toThrow('run: description');
      expect(() => pool.map('echo', { concurrency: 0 })).toThrow('map: concurrency');
      expect(() => pool.map('echo', { ordered: 1 as never })).toThrow('map: ordered');
      expect(() => pool.onError(1 as never)).toThrow('onError: callback');
      expect(() => pool.shutdown({ policy: 'now' as never })).toThrow('shutdown: policy');
      expect(() => pool.shutdown({ timeout: -1 })).toThrow('shutdown: timeout');
      expect(() => open({ errors: [1 as never] })).toThrow('errors[0] must be a class with a name');
      expect(() => open({ errors: [NotFound, class NotFound extends Error {}] })).toThrow('two classes');
    });
  });

  describe('errors', () => {
    const raised = (kind: string) => failureOf(pool.run('raise', [kind]));

    it('keep a listed class, name, message, fields, causes and the stack of the task', async () => {
      const error = await raised('listed');
      expect(error).toBeInstanceOf(NotFound);
      expect([error.message, { ...error }]).toEqual([
        'No user 7',
        { name: 'NotFound', id: 7, code: 'E_USER' },
      ]);
      expect(error.stack).toMatch(/at .*raise .*tasks\.js:\d+/);
      expect(error.cause).toBeInstanceOf(RangeError);
      expect(error.cause.cause).toBe(404);
    });

    it('become the nearest known class, and keep their name', async () => {
      const error = await raised('derived');
      expect([error.constructor, error.name, error.id]).toEqual([NotFound, 'Banned', 8]);
      await using unknowing = open({});
      const plain = await failureOf(unknowing.run('raise', ['listed']));
      expect([plain.constructor, plain.name, plain.id]).toEqual([Error, 'NotFound', 7]);
    });

    it('keep built-in classes, and what is nested in them', async () => {
      expect(await raised('system')).toMatchObject({
        code: 'ENOENT',
        syscall: 'open',
        path: '/no/such/file',
      });
      const aggregate = await raised('aggregate');
      expect(aggregate).toBeInstanceOf(AggregateError);
      expect([...aggregate.errors]).toEqual([expect.any(NotFound), 'plain']);
      const dom = await raised('dom');
      expect([dom.constructor, dom.name, dom.message, dom.code]).toEqual([
        DOMException,
        'TimeoutError',
        'too slow',
        23,
      ]);
    });

    it('survive cycles, functions and getters that throw', async () => {
      const error = await raised('awkward');
      expect(error).toBeInstanceOf(TypeError);
      expect(error.self).toBe(error);
      expect(error.details).toEqual({
        retry: '[Function: retry]',
        inner: expect.any(NotFound),
        when: new Date(5),
      });
      expect(error.broken).toBe('[unreadable]');
      expect(Object.getOwnPropertyDescriptor(error, '__proto__')?.value).toBe('a field');
    });

    it('may be anything at all', async () => {
      for (const thrown of [null, undefined, 0, 'text', { status: 500 }]) {
        expect(await failureOf(pool.run('rethrow', [thrown]))).toEqual(thrown);
      }
    });

    it('come of what cannot be cloned, for that task alone', async () => {
      await range(0, 300).pipe(pool.map('echo'), toArray(), get);
      const before = get(pool.run('echo', [1]));
      const failures = [failureOf(pool.run('echo', [() => {}])), failureOf(pool.run('giveFunction'))];
      const after = get(pool.run('echo', [2]));
      const [argument, result] = await Promise.all(failures);
      expect([argument, result]).toEqual([expect.any(CloneError), expect.any(CloneError)]);
      expect([argument.part, result.part, await before, await after]).toEqual(['arguments', 'result', 1, 2]);
      expect(result.message).toMatch(/^The result of task "giveFunction" cannot be cloned: callback\(\)/);
    });

    it("come of any name but those of the module's own functions", async () => {
      for (const name of [
        'missing',
        'notAFunction',
        'constructor',
        '__proto__',
        'toString',
        'echo.call',
        '',
      ]) {
        const error = await failureOf(pool.run(name));
        expect(error).toBeInstanceOf(UnknownTaskError);
        expect(error).toBeInstanceOf(SendrxError);
        expect(error).toMatchObject({ task: name, available: expect.arrayContaining(['add', 'echo']) });
      }
    });

    it('are all told to onError until it is removed', async () => {
      const heard = jest.fn();
      const remove = pool.onError(heard);
      const since = Date.now();
      const error = await failureOf(pool.run('raise', ['listed'], { description: 'look up user 7' }));
      remove();
      await raised('listed');
      expect(heard.mock.calls).toMatchObject([[{ error, task: 'raise', description: 'look up user 7' }]]);
      expect(heard.mock.calls[0][0].time).toBeGreaterThanOrEqual(since);
    });

    it('reach the receiver though an onError callback throws', async () => {
      pool.onError(() => {
        throw 'from the callback';
      });
      expect(await failureOf(pool.run('rethrow', ['from the task']))).toBe('from the task');
      expect(takeUnhandled()).toEqual(['from the callback']);
    });
  });

  describe('post', () => {
    it('makes a failure unhandled', async () => {
      pool.post('rethrow', ['lost']);
      await pool.shutdown();
      expect(takeUnhandled()).toEqual(['lost']);
    });

    it('leaves a failure to onError, if there is one', async () => {
      const heard = jest.fn();
      pool.onError(heard);
      pool.post('rethrow', ['heard']);
      await pool.shutdown();
      expect(heard.mock.calls).toMatchObject([[{ error: 'heard', description: 'rethrow' }]]);
    });
  });

  describe('a stop', () => {
    it('removes a task that waits', async () => {
      const { log } = await occupy();
      const waiting = ['at once', 'later'].map((name) => start(pool.run('note', [log.file, name])));
      waiting[0]!.stop();
      await new Promise(setImmediate);
      waiting[1]!.stop();
      for (const run of waiting) expect(await run.finished).toEqual({ kind: 'stopped' });
      log.open();
      await get(pool.run('echo'));
      await pool.shutdown();
      expect(log.lines().sort()).toEqual(['end a', 'end b', 'start a', 'start b']);
    });

    it('signals a task that runs, and no other, and waits for its finally', async () => {
      const { log, runs } = await occupy();
      runs[0]!.stop();
      expect(await runs[0]!.finished).toEqual({ kind: 'stopped' });
      expect(log.lines().slice(2)).toEqual(['end a']);
      log.open();
      await runs[1]!.finished;
      expect(runs[1]!.values).toEqual(['b']);
    });

    it('becomes an error if the clean-up fails', async () => {
      const log = newLog();
      const run = start(pool.run('hold', [{ log: log.file, failCleanUp: true }]));
      await log.reaches(1);
      run.stop();
      expect(await run.finished).toMatchObject({ kind: 'error', error: { message: 'clean-up failed' } });
    });
  });

  describe('map', () => {
    it('keeps the order of its values', async () => {
      const inputs = [60, 0, 30, 0, 0].map((ms, value) => ({ ms, value }));
      expect(await from(inputs).pipe(pool.map('slowEcho'), toArray(), get)).toEqual([0, 1, 2, 3, 4]);
      expect(await empty().pipe(pool.map('echo'), toArray(), get)).toEqual([]);
    });

    it('sends results as they come, if told to', async () => {
      const [slow, quick] = [newLog(), newLog()];
      quick.open();
      const inputs = [slow, quick].map((log, name) => ({ log: log.file, name }));
      const run = probe(from(inputs).pipe(pool.map('hold', { ordered: false })), {
        request: 2,
        onValue: slow.open,
      });
      expect([await run.finished, run.values]).toEqual([{ kind: 'done' }, [1, 0]]);
    });

    it.each([1, 7, Infinity])('serves a demand of one at a time, at concurrency %d', async (concurrency) => {
      const run = probe(range(0, 40).pipe(pool.map('echo', { concurrency })), {
        request: 1,
        onValue: (_value, up) => setImmediate(() => up.request(1)),
      });
      expect([await run.finished, run.values]).toEqual([{ kind: 'done' }, [...Array(40).keys()]]);
    });

    it('reads no further ahead of demand than its concurrency', async () => {
      const source = counted();
      const run = probe(from(source.numbers()).pipe(pool.map('echo', { concurrency: 4 })));
      expect(source.reads).toBe(0);
      run.request(3);
      await until(() => run.values.length === 3);
      await pool.shutdown();
      expect(source.reads).toBeLessThanOrEqual(3 + 4);
      run.stop();
      expect([await run.finished, run.values, source.closed]).toEqual([{ kind: 'stopped' }, [0, 1, 2], true]);
    });

    it('ends an endless source when downstream has had enough', async () => {
      expect(await from(counted().numbers()).pipe(pool.map('echo'), take(3), toArray(), get)).toEqual([
        0, 1, 2,
      ]);
    });

    it.each([
      ['is done', empty()],
      ['goes on', never()],
    ])('waits for its tasks when it is stopped, and its source %s', async (_title, rest) => {
      const log = newLog();
      const run = start(concat([from([{ log: log.file }, { log: log.file }]), rest]).pipe(pool.map('hold')));
      await log.reaches(2);
      run.stop();
      expect([await run.finished, log.lines().slice(2)]).toEqual([
        { kind: 'stopped' },
        ['end held', 'end held'],
      ]);
    });

    it('stops the rest at the first failure, and waits for them', async () => {
      const log = newLog();
      const inputs = [{ log: log.file }, { log: log.file, fail: true }];
      expect(await failureOf(from(inputs).pipe(pool.map('holdOrFail')))).toBeInstanceOf(NotFound);
      expect(log.lines()).toEqual(['start held', 'end held']);
    });

    it('passes on the failure of its source', async () => {
      const source = concat([from([{ log: newLog().file }]), fail('broken')]);
      expect(await failureOf(source.pipe(pool.map('hold')))).toBe('broken');
    });
  });

  describe('shutdown', () => {
    it('drains, and refuses new work meanwhile', async () => {
      const { log, runs } = await occupy();
      pool.post('note', [log.file, 'queued']);
      const drained = pool.shutdown();
      expect(await failureOf(pool.run('echo'))).toBeInstanceOf(PoolClosedError);
      expect(await failureOf(range(0, 9).pipe(pool.map('echo')))).toBeInstanceOf(PoolClosedError);
      pool.post('echo');
      expect(takeUnhandled()).toMatchObject([
        { message: 'Task "echo" was refused: the pool has been shut down' },
      ]);
      log.open();
      expect(await drained).toBe(true);
      expect(runs.map(({ values }) => values)).toEqual([['a'], ['b']]);
      expect(log.lines()).toContain('queued');
    });

    it.each([{ policy: 'drop' }, { timeout: 20 }] as const)(
      'ends work as stopped, given %j',
      async (options) => {
        const { log, runs } = await occupy();
        const waiting = [
          start(pool.run('hold', [{ log: log.file }])),
          start(from([{ log: log.file }]).pipe(pool.map('hold'))),
        ];
        expect(await pool.shutdown(options)).toBe(false);
        for (const run of [...runs, ...waiting]) expect(await run.finished).toEqual({ kind: 'stopped' });
        expect(log.lines().sort()).toEqual(['end a', 'end b', 'start a', 'start b']);
      },
    );

    it('can be hastened by a second call', async () => {
      await occupy();
      expect(await Promise.all([pool.shutdown(), pool.shutdown({ policy: 'drop' })])).toEqual([false, false]);
    });

    it('is true for a pool that has nothing to drop', async () => {
      expect(await pool.shutdown({ policy: 'drop', timeout: 0 })).toBe(true);
    });

    it('is what await using does', async () => {
      const log = newLog();
      {
        await using scoped = open({});
        scoped.post('note', [log.file, 'posted']);
      }
      expect(log.lines()).toEqual(['posted']);
    });
  });
}
