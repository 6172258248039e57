import { get } from 'sendrx';
import { isolate } from 'sendrx/pool';
import { probe } from 'sendrx/testing';
import { failureOf, start, until, useLogs } from '../tasks/support.js';
import { fixture, sharedCells, usePools, warmUp } from './support.js';

const open = usePools();
const newLog = useLogs();
const sum = { initial: 0, combine: (a: unknown, b: unknown) => (a as number) + (b as number) };

describe('forEach', () => {
  it.each([undefined, 1, 7, Infinity])('visits each index once, in chunks of %s', async (chunkSize) => {
    const counts = sharedCells(100);
    const loop = open({ threads: 2 }).forEach('tally', { start: 10, end: 90 }, { args: [counts], chunkSize });
    expect([loop.cardinality, await get(loop)]).toEqual(['none', undefined]);
    expect([...counts]).toEqual([...counts.keys()].map((index) => Number(index >= 10 && index < 90)));
  });

  it('makes one task of each chunk of an array', async () => {
    const [pool, counts] = [open(), sharedCells(4)];
    await get(pool.forEach('tally', [3, 1, 3, 3, 0], { args: [counts], chunkSize: 2 }));
    expect([[...counts], pool.stats().completed]).toEqual([[1, 1, 0, 3], 3]);
  });

  it('can be stopped in the middle of a chunk', async () => {
    const pool = open();
    const run = start(pool.forEach('echo', { end: Number.MAX_SAFE_INTEGER }));
    await until(() => pool.stats().running === 1);
    const threads = pool.workers().map(({ id }) => id);
    run.stop();
    expect([await run.finished, pool.workers().map(({ id }) => id)]).toEqual([{ kind: 'stopped' }, threads]);
  });

  it('fails with the first failure', async () => {
    expect(await failureOf(open().forEach('rethrow', ['first', 'second'], { chunkSize: 2 }))).toBe('first');
    expect(await failureOf(open().forEach('missing', [1]))).toMatchObject({ name: 'UnknownTaskError' });
  });

  it('refuses bad arguments at the call', () => {
    const pool = open();
    expect(() => pool.forEach('echo', 5 as never)).toThrow(
      'forEach: items must be an array or { start, end }',
    );
    expect(() => pool.forEach('echo', { start: 2, end: 1 })).toThrow('end must be an integer of at least 2');
    expect(() => pool.forEach('echo', [], { chunkSize: 0 })).toThrow('forEach: chunkSize');
    expect(() => pool.reduce('add', [], { initial: 0 } as never)).toThrow('reduce: combine');
  });
});

describe('reduce', () => {
  it('folds ranges, arrays and typed arrays', async () => {
    const pool = open({ threads: 2 });
    expect(await get(pool.reduce('add', { end: 100_001 }, sum))).toBe(5_000_050_000);
    for (const items of [[1, 2, 3], new Float64Array([1, 2, 3]), Buffer.from([1, 2, 3])]) {
      expect(await get(pool.reduce('addScaled', items, { ...sum, args: [10] }))).toBe(60);
    }
  });

  it('gives the initial state for no items, at a demand of one', async () => {
    const run = probe(open().reduce('add', [], sum), { request: 1 });
    expect([await run.finished, run.values]).toEqual([{ kind: 'done' }, [0]]);
  });

  it('combines in order, and gives each chunk a state of its own', async () => {
    const pool = open({ threads: 2, minThreads: 2 });
    await warmUp(pool);
    const combine = (a: unknown, b: unknown) => [...(a as []), ...(b as [])];
    expect(await get(pool.reduce('append', { end: 300 }, { initial: [], combine, chunkSize: 2 }))).toEqual([
      ...Array(300).keys(),
    ]);
  });
});

describe('a loop at a shutdown', () => {
  it.each([0, Infinity])(
    'is drained to its last chunk, and a new one is refused: maxQueue %d',
    async (maxQueue) => {
      const pool = open({ maxQueue });
      const loop = pool.reduce('add', { end: 200 }, { ...sum, chunkSize: 1 });
      const total = get(loop);
      const drained = pool.shutdown();
      expect(await failureOf(loop)).toMatchObject({ name: 'PoolClosedError' });
      expect([await total, await drained]).toEqual([19_900, true]);
    },
  );

  it('is stopped when the time is up', async () => {
    const pool = open();
    const run = start(pool.forEach('echo', { end: Number.MAX_SAFE_INTEGER }, { chunkSize: 1 }));
    await until(() => pool.stats().completed > 0);
    expect([await pool.shutdown({ timeout: 50 }), await run.finished]).toEqual([false, { kind: 'stopped' }]);
  });
});

describe('isolate', () => {
  const alone = isolate(fixture('tasks.js'));

  it('gives each run a new thread, and ends only after it', async () => {
    const log = newLog();
    const id = alone.run('whoAmI');
    expect(await get(id)).not.toBe(await get(id));
    await get(alone.run('onExit', [log.file]));
    expect(log.lines()).toEqual(['exit handler']);
  });

  it('streams at a demand of one', async () => {
    const run = probe(alone.stream('count', [newLog().file, 3]), {
      request: 1,
      onValue: (_n, up) => up.request(1),
    });
    expect([await run.finished, run.values]).toEqual([{ kind: 'done' }, [0, 1, 2]]);
  });

  it('fails, and can be stopped', async () => {
    expect(await failureOf(alone.run('exit', [2]))).toMatchObject({ name: 'WorkerCrashError', exitCode: 2 });
    const log = newLog();
    const run = start(isolate(fixture('tasks.js'), { stopGrace: 0 }).run('hang', [log.file]));
    await log.reaches(1);
    run.stop();
    expect(await run.finished).toEqual({ kind: 'stopped' });
  });

  it('refuses bad arguments at the call', () => {
    expect(() => isolate('tasks.js')).toThrow('isolate: module must be a URL or an absolute path');
    expect(() => alone.run('echo', 1 as never)).toThrow('run: args');
  });
});
