import { pathToFileURL } from 'node:url';
import { get, retry } from 'sendrx';
import { CloneError, ModuleLoadError, WorkerCrashError } from 'sendrx/pool';
import { takeDropped } from '../support/lostErrors.js';
import { failureOf, start, until, useLogs } from '../tasks/support.js';
import { blocker, fixture, sharedCells, usePools, warmUp } from './support.js';

const open = usePools();
const newLog = useLogs();

describe('a thread that ends under a task', () => {
  it.each([
    ['exit', [3], { reason: 'exit', exitCode: 3, message: 'Thread sendrx-0 exited with code 3' }],
    [
      'throwFromTimer',
      [true],
      { reason: 'exception', cause: { name: 'RangeError', message: 'from a timer' } },
    ],
    ['hoard', [], { reason: 'outOfMemory', message: 'Thread sendrx-0 ran out of memory' }],
  ])('fails it, and is replaced: %s', async (name, args, facts) => {
    const pool = open({ resourceLimits: { maxOldGenerationSizeMb: 24 } });
    const id = await get(pool.run('whoAmI'));
    const error = await failureOf(pool.run(name, args));
    expect(error).toBeInstanceOf(WorkerCrashError);
    expect(error).toMatchObject({ ...facts, thread: { id } });
    expect(await get(pool.run('whoAmI'))).not.toBe(id);
  });

  it('costs the rest of its batch nothing', async () => {
    const [pool, counts] = [open(), sharedCells(100)];
    await warmUp(pool);
    const runs = [...counts.keys()].map((index) =>
      start(pool.run('tally', [index, counts, { exitAt: [50] }])),
    );
    const endings = await Promise.all(runs.map(({ finished }) => finished));
    expect(endings.flatMap(({ kind }, index) => (kind === 'done' ? [] : index))).toEqual([50]);
    expect([...new Set(counts)]).toEqual([1]);
  });

  it('is replaced at once if minThreads asks for it', async () => {
    const pool = open({ minThreads: 1 });
    await failureOf(pool.run('exit', [0]));
    await until(() => pool.workers()[0]?.state === 'idle');
  });

  it.each(['echo', 'ignoreUncaught'])(
    'is not replaced for ever if it cannot read the arguments, after %s',
    async (first) => {
      const pool = open({ resourceLimits: { stackSizeMb: 0.5 } });
      await get(pool.run(first));
      await warmUp(pool);
      let nested: unknown[] = [];
      for (let level = 0; level < 2000; level++) nested = [nested];
      const [before, error, after] = await Promise.all([
        get(pool.run('echo', [1])),
        failureOf(pool.run('echo', [nested])),
        get(pool.run('echo', [2])),
      ]);
      expect([before, error, after]).toEqual([1, expect.any(WorkerCrashError), 2]);
      // The first crash, which no one task could be blamed for.
      for (const crash of takeDropped()) expect(crash).toBeInstanceOf(WorkerCrashError);
    },
  );
});

it('reports a crash between tasks as dropped, or else to onError', async () => {
  const pool = open();
  await get(pool.run('throwFromTimer', [false]));
  await until(() => pool.workers().length === 0);
  expect(takeDropped()).toMatchObject([{ name: 'WorkerCrashError', cause: { message: 'from a timer' } }]);

  const heard = new Promise((resolve) => pool.onError(resolve));
  await get(pool.run('throwFromTimer', [false]));
  expect(await heard).toMatchObject({
    task: undefined,
    thread: { name: 'sendrx-0' },
    error: { reason: 'exception' },
  });
});

it('moves a task on from each thread that crashes before beginning it', async () => {
  const pool = open({ threads: 2 });
  const traps = [0, 1].map(() => ({ task: blocker(), crash: blocker() }));
  for (const { task, crash } of traps) {
    pool.post('leaveCrash', [task.cells, crash.cells]);
    await task.begun();
  }
  for (const { task } of traps) task.release();
  await until(() => pool.stats().completed === 2);
  for (const { crash } of traps) await crash.begun();

  const run = start(pool.run('echo', [1]));
  for (const [index, { id }] of pool.workers().entries()) {
    traps[index]!.crash.release();
    await until(() => pool.workers().every((thread) => thread.id !== id));
  }
  expect([await run.finished, run.values]).toEqual([{ kind: 'done' }, [1]]);
  expect(takeDropped()).toMatchObject(traps.map(() => ({ cause: { message: 'left behind' } })));
});

it('fails only the task whose result is too deep to read', async () => {
  const pool = open();
  const [error, after] = await Promise.all([failureOf(pool.run('nest', [7000])), get(pool.run('echo', [1]))]);
  expect([error, error.part, after]).toEqual([expect.any(CloneError), 'result', 1]);
});

describe('a stop', () => {
  it('reaches a synchronous loop, and spares its thread', async () => {
    const [pool, log] = [open(), newLog()];
    const id = await get(pool.run('whoAmI'));
    const run = start(pool.run('spin', [log.file]));
    await log.reaches(1);
    run.stop();
    expect([await run.finished, log.lines()]).toEqual([{ kind: 'stopped' }, ['start', 'end, aborted: true']]);
    expect(await get(pool.run('whoAmI'))).toBe(id);
  });

  it('terminates a thread that ignores it for stopGrace, and moves the tasks behind it', async () => {
    const [pool, log] = [open({ stopGrace: 100 }), newLog()];
    await warmUp(pool);
    const id = await get(pool.run('whoAmI'));
    const run = start(pool.run('hang', [log.file]));
    const behind = get(pool.run('whoAmI'));
    await log.reaches(1);
    const stoppedAt = performance.now();
    run.stop();
    expect(await run.finished).toEqual({ kind: 'stopped' });
    expect(performance.now() - stoppedAt).toBeGreaterThanOrEqual(100);
    expect(await behind).not.toBe(id);
  });

  it('lets a shutdown end though a task never would', async () => {
    const [pool, log] = [open({ stopGrace: 0 }), newLog()];
    pool.post('hang', [log.file]);
    await log.reaches(1);
    expect(await pool.shutdown({ timeout: 10 })).toBe(false);
  });
});

describe('a module that cannot load', () => {
  const broken = (how: string, log: string) =>
    new URL(`?${new URLSearchParams({ how, log })}`, pathToFileURL(fixture('broken.js')));

  it.each([
    ['throw', { name: 'SyntaxError', message: 'bad settings' }],
    ['exit', { name: 'WorkerCrashError', exitCode: 4 }],
  ])('fails each task with the cause, and is not tried in a loop: %s', async (how, cause) => {
    const log = newLog();
    const pool = open({ minThreads: 1 }, broken(how, log.file));
    const errors = await Promise.all([
      failureOf(pool.run('a')),
      failureOf(pool.run('b').pipe(retry({ count: 20 }))),
    ]);
    for (const error of errors)
      expect([error, error.cause]).toMatchObject([expect.any(ModuleLoadError), cause]);
    expect(log.lines()).toEqual(['loading']);
  });

  it('is named, if it is missing', async () => {
    const error = await failureOf(open({}, fixture('missing.js')).run('a'));
    expect(error.message).toMatch(
      /^The task module file:.*missing\.js could not be loaded: Cannot find module/,
    );
    expect(error.cause.code).toBe('ERR_MODULE_NOT_FOUND');
  });

  it('does not hold up a shutdown by hanging', async () => {
    const log = newLog();
    const pool = open({}, broken('hang', log.file));
    const run = start(pool.run('a'));
    await log.reaches(1);
    expect([await pool.shutdown({ timeout: 0 }), run.ending]).toEqual([false, { kind: 'stopped' }]);
  });
});
