import { runModule } from '../support/programs.js';
import { useRedis } from './support.js';

const redis = useRedis();

// In a process of its own, where the classes are Node's and not those of jest's sandbox. Node 20 refuses most of these
// objects by itself, so `.ci/run` runs this file on Node 24 too.
async function outputOf(body: string) {
  const { code, stdout, stderr } = await runModule(`
    import assert from 'node:assert';
    import { get, settle } from 'sendrx';
    import { queuePool, serveTasks } from 'sendrx/bullmq';
    const file = ${JSON.stringify(`${__dirname}/fixtures/platformTasks.js`)};
    const tasks = await import(file);
    const options = { queue: 'values', connection: '${redis.url}' };
    const [worker, pool] = [serveTasks(file, options).submit(), queuePool(options)];
    const output = async () => { ${body} };
    console.log(JSON.stringify(await output().finally(() => worker.stop())));`);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return JSON.parse(stdout);
}

it.each([
  ['arguments', `pool.run('echo', [await tasks.make(kind)])`],
  ['result', `pool.run('make', [kind])`],
])("refuses an object of Node's own in the %s", async (part, sender) => {
  const failures: Record<string, string> = await outputOf(`
    const failures = {};
    for (const kind of tasks.kinds()) {
      const { error } = await settle(${sender});
      failures[kind] = error?.name + ' ' + error?.part;
    }
    return failures;`);
  expect(failures).toHaveProperty('Blob');
  expect(Object.entries(failures).filter(([, failure]) => failure !== `CloneError ${part}`)).toEqual([]);
});

it('names the class that it refuses', async () => {
  const message = await outputOf(
    `return (await settle(pool.run('make', ['a Blob deep inside']))).error.message;`,
  );
  expect(message).toMatch(/^The result of task "make" cannot be cloned: .*Blob/);
});

it('describes one that is a field of a thrown error', async () => {
  expect(await outputOf(`return (await settle(pool.run('throwBlob'))).error.body;`)).toMatch(/^Blob \{/);
});

it('carries instances of ordinary classes, and cycles, as a thread does', async () => {
  await outputOf(`
    assert.deepStrictEqual(await get(pool.run('echo', [tasks.ordinary()])), structuredClone(tasks.ordinary()));
    return null;`);
});
