import { once } from 'node:events';
import { start } from '../node/started.js';
import { fixture } from './support.js';

function withPool(code: string) {
  const program = `
    import { get } from 'sendrx';
    import { runMain } from 'sendrx/node';
    import { isolate, workerPool } from 'sendrx/pool';
    const tasks = ${JSON.stringify(fixture('tasks.js'))};
    const pool = workerPool(tasks, { threads: 1 });
    const untilInput = () => new Promise((resolve) => process.stdin.on('end', resolve).resume());
    ${code}`;
  return start(process.execPath, ['--input-type=module', '-e', program]);
}

describe.each([
  ['stdout', 'stderr'],
  ['stderr', 'stdout'],
] as const)('when the reader of %s has left', (closed, other) => {
  it('tasks that write there still end, on old threads and new, and the process hears of it once', async () => {
    const { child, ended } = withPool(`
      let errors = 0;
      process.${closed}.on('error', () => errors++);
      const args = ['${closed}', 100_000];
      await get(pool.run('write', ['${closed}', 1]));
      await untilInput();
      for (let n = 0; n < 5; n++) await get(pool.run('write', args));
      await get(isolate(tasks).run('write', args));
      process.${other}.write('errors: ' + errors);`);
    await once(child[closed], 'data');
    await once(child[closed].destroy(), 'close');
    child.stdin.end();
    expect(await ended).toMatchObject({ code: 0, [other]: 'errors: 1' });
  });
});

it('lets runMain leave quietly when the reader leaves in the middle of a long output', async () => {
  const { child, ended } = withPool(`
    await get(pool.run('write', ['stdout', 1]));
    runMain(pool.forEach('writeLine', { end: 1e15 }));`);
  await once(child.stdout, 'data');
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await ended).toMatchObject({ code: 141, stderr: '' });
});

it('loses nothing of an output that is more than its reader has room for', async () => {
  const { ended } = withPool(`for (let n = 0; n < 5; n++) pool.post('write', ['stdout', 1_000_000]);`);
  const { code, stdout } = await ended;
  expect([code, stdout.length]).toEqual([0, 5_000_000]);
});

it.each([
  ['wrapWrite', '> a\n> b\n'],
  ['endOutput', 'ab'],
])('ends the task %s, after its output', async (task, stdout) => {
  const { ended } = withPool(`await get(pool.run('${task}')); await pool.shutdown();`);
  expect(await ended).toEqual({ code: 0, stdout, stderr: '' });
});

it('does not wait for output that a task has corked', async () => {
  expect(await withPool(`await get(pool.run('corkOutput'));`).ended).toMatchObject({ code: 0, stderr: '' });
});
