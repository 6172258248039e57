import { get, toArray } from 'sendrx';
import { failureOf, start, until, useLogs } from '../tasks/support.js';
import { blocker, usePools } from './support.js';

const open = usePools();
const newLog = useLogs();

it('tells of a start while the task runs, and of each kind of end', async () => {
  const [pool, slow, log] = [open({ name: 'images' }), blocker(), newLog()];
  const [started, ended] = [jest.fn(), jest.fn()];
  const removers = [pool.onTaskStart(started), pool.onTaskEnd(ended)];
  const blocked = get(pool.run('block', [slow.cells], { description: 'slow one' }));
  await until(() => started.mock.calls.length > 0);
  const thread = { name: 'images-0', id: pool.workers()[0]!.id };
  expect(started.mock.calls).toEqual([
    [{ task: 'block', description: 'slow one', thread, waitMs: expect.any(Number) }],
  ]);
  expect(ended).not.toHaveBeenCalled();
  slow.release();
  await blocked;

  await failureOf(pool.run('rethrow', ['oops']));
  await pool.stream('count', [newLog().file, 300]).pipe(toArray(), get);
  const [running, waiting] = [start(pool.run('spin', [log.file])), start(pool.run('echo'))];
  await log.reaches(1);
  waiting.stop();
  running.stop();
  await running.finished;
  for (const remove of removers) remove();
  await get(pool.run('echo'));

  expect(started.mock.calls.map(([{ task }]) => task)).toEqual(['block', 'rethrow', 'count', 'spin']);
  expect(ended.mock.calls.flat()).toMatchObject([
    { task: 'block', thread, ending: { kind: 'done' } },
    { task: 'rethrow', ending: { kind: 'error', error: 'oops' } },
    { task: 'count', ending: { kind: 'done' } },
    { task: 'spin', ending: { kind: 'stopped' } },
  ]);
});

it('names the thread of a failure', async () => {
  const pool = open();
  const heard = new Promise((resolve) => pool.onError(resolve));
  pool.post('rethrow', [1]);
  expect(await heard).toMatchObject({ thread: { name: 'sendrx-0', id: await get(pool.run('whoAmI')) } });
});

it('counts and times its tasks', async () => {
  const pool = open();
  const none = { p50: 0, p90: 0, p99: 0, max: 0 };
  const counts = { queued: 0, running: 0, completed: 0, failed: 0, stopped: 0 };
  expect(pool.stats()).toEqual({ ...counts, threads: [], waitMs: none, runMs: none });

  const slow = get(pool.run('slowEcho', [{ ms: 60 }]));
  const behind = [get(pool.run('echo')), failureOf(pool.run('rethrow'))];
  start(pool.run('echo')).stop();
  await Promise.all([slow, ...behind]);

  const { threads, waitMs, runMs, ...totals } = pool.stats();
  expect(totals).toEqual({ ...counts, completed: 2, failed: 1, stopped: 1 });
  expect(runMs.max).toBeGreaterThan(55);
  expect(runMs.p50).toBeLessThan(runMs.max);
  expect(waitMs.p50).toBeGreaterThan(55);
  expect(threads).toMatchObject([{ name: 'sendrx-0', state: 'idle' }]);
  expect(threads[0]!.busyMs).toBeGreaterThan(55);
  expect(threads[0]!.utilization).toBeGreaterThan(0);
  expect(threads[0]!.utilization).toBeLessThan(1);
});
