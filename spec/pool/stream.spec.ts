import { get, take, toArray, zip } from 'sendrx';
import { probe } from 'sendrx/testing';
import { failureOf, start, until, useLogs } from '../tasks/support.js';
import { blocker, usePools } from './support.js';

const open = usePools();
const newLog = useLogs();

describe.each(['count', 'countAsync'])('a stream of %s', (name) => {
  it('sends every value, over several turns', async () => {
    expect(await open().stream(name, [newLog().file, 600]).pipe(toArray(), get)).toEqual([
      ...Array(600).keys(),
    ]);
  });

  it('runs only as far as demand, and a stop runs its finally', async () => {
    const [pool, log] = [open(), newLog()];
    const run = probe(pool.stream(name, [log.file]));
    await get(pool.run('echo'));
    expect(log.lines()).toEqual([]);
    run.request(2);
    run.request(1);
    await until(() => run.values.length === 3);
    await get(pool.run('echo'));
    expect(log.lines()).toEqual(['0', '1', '2']);
    run.stop();
    expect([await run.finished, log.lines().slice(3)]).toEqual([{ kind: 'stopped' }, ['closed']]);
  });

  it('fails after the values that came first, at a demand of one', async () => {
    const run = probe(open().stream(name, [newLog().file, 9, 2]), {
      request: 1,
      onValue: (_n, up) => up.request(1),
    });
    expect([await run.finished, run.values]).toEqual([
      { kind: 'error', error: expect.any(RangeError) },
      [0, 1],
    ]);
  });

  it('can be stopped from inside a callback, under unlimited demand', async () => {
    const log = newLog();
    const run = probe(open().stream(name, [log.file]), { request: Infinity, onValue: (_n, up) => up.stop() });
    expect([await run.finished, run.values, log.lines().at(-1)]).toEqual([
      { kind: 'stopped' },
      [0],
      'closed',
    ]);
  });
});

it('starts nothing if it is stopped before there is demand', async () => {
  const pool = open();
  const run = probe(pool.stream('naturals'));
  run.stop();
  expect([await run.finished, pool.workers()]).toEqual([{ kind: 'stopped' }, []]);
});

it('shares a single thread with the tasks that it feeds, and with other streams', async () => {
  const pool = open();
  const pairs = zip([pool.stream('naturals').pipe(pool.map('echo')), pool.stream('naturals')]);
  expect((await pairs.pipe(take(50), toArray(), get)).at(-1)).toEqual([49, 49]);
});

it('lets other tasks in though its demand is unlimited', async () => {
  const pool = open();
  const endless = pool.stream('naturals').submit();
  for (const n of [1, 2, 3]) expect(await get(pool.run('echo', [n]))).toBe(n);
  endless.stop();
  expect(await endless.finished).toEqual({ kind: 'stopped' });
});

it('lets other tasks in between values that are slow to come', async () => {
  const pool = open();
  const run = start(pool.stream('ticks', [20]));
  await until(() => run.values.length > 0);
  await get(pool.run('echo'));
  // The most values of one turn.
  expect(run.values.length).toBeLessThan(256);
  run.stop();
  expect(await run.finished).toEqual({ kind: 'stopped' });
});

it('aborts the signal of a generator that waits', async () => {
  const log = newLog();
  const run = start(open().stream('waitForStop', [log.file]));
  await until(() => run.values.length === 1);
  run.stop();
  expect([await run.finished, log.lines()]).toEqual([{ kind: 'stopped' }, ['closed']]);
});

it('takes any iterable, and names a task that gives none', async () => {
  const pool = open();
  expect(await pool.stream('slowEcho', [{ ms: 0, value: [1, 2] }]).pipe(toArray(), get)).toEqual([1, 2]);
  expect((await failureOf(pool.stream('echo', [7]))).message).toBe(
    'stream: task "echo" must return an iterable, but gave 7',
  );
  expect(await failureOf(pool.stream('missing'))).toMatchObject({ name: 'UnknownTaskError' });
});

it.each(['function', 'deep'])('closes the generator when a value cannot cross: %s', async (kind) => {
  const log = newLog();
  const run = start(open().stream('yieldAwkward', [log.file, kind]));
  expect(await run.finished).toMatchObject({ kind: 'error', error: { name: 'CloneError' } });
  expect([run.values, log.lines()]).toEqual([[1], ['closed']]);
});

it('fails if its finally does', async () => {
  expect(await failureOf(open().stream('badClose', ['', 'throw']).pipe(take(1)))).toMatchObject({
    code: 'ENOENT',
  });
});

describe('a stream without demand', () => {
  async function paused(pool: ReturnType<typeof open>, name: string, args: unknown[] = []) {
    const run = probe(pool.stream(name, args), { request: 1 });
    await until(() => run.values.length === 1);
    await get(pool.run('echo'));
    return run;
  }

  it('keeps its thread past idleTimeout', async () => {
    const run = await paused(open({ idleTimeout: 0 }), 'naturals');
    await new Promise((resolve) => setTimeout(resolve, 20));
    run.request(1);
    await until(() => run.values.length === 2);
    expect(run.values).toEqual([0, 1]);
  });

  it('fails with its thread', async () => {
    const pool = open();
    const run = await paused(pool, 'naturals');
    await failureOf(pool.run('exit', [1]));
    expect(await run.finished).toMatchObject({ error: { name: 'WorkerCrashError' } });
  });

  it('is closed by a shutdown that drops', async () => {
    const [pool, log] = [open(), newLog()];
    const run = await paused(pool, 'count', [log.file]);
    await pool.shutdown({ policy: 'drop' });
    expect([run.ending, log.lines()]).toEqual([{ kind: 'stopped' }, ['0', 'closed']]);
  });

  it('has its thread terminated if its finally hangs', async () => {
    const pool = open({ stopGrace: 20 });
    const [run, other] = [
      await paused(pool, 'badClose', [newLog().file, 'hang']),
      await paused(pool, 'naturals'),
    ];
    run.stop();
    expect(await run.finished).toEqual({ kind: 'stopped' });
    expect(await other.finished).toMatchObject({ error: { reason: 'terminated' } });
  });

  it("does not spend its grace period on another's task", async () => {
    const [pool, slow] = [open({ stopGrace: 20 }), blocker()];
    const run = await paused(pool, 'naturals');
    const innocent = start(pool.run('block', [slow.cells]));
    await slow.begun();
    run.stop();
    await new Promise((resolve) => setTimeout(resolve, 100));
    slow.release();
    expect([await innocent.finished, await run.finished]).toEqual([{ kind: 'done' }, { kind: 'stopped' }]);
  });
});
