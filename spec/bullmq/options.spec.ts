import { queuePool, serveTasks } from 'sendrx/bullmq';
import { runModule } from '../support/programs.js';
import { takeWarnings } from '../support/warnings.js';
import { tasksFile } from '../tasks/support.js';

// Nothing here connects: a pool does so for its first task, and a worker when it is submitted.
const valid = { queue: 'images', connection: { path: `${__dirname}/no-such.sock` } };

describe.each([
  ['queuePool', (options: never) => queuePool(options)],
  ['serveTasks', (options: never) => serveTasks(tasksFile, options)],
])('%s', (name, make) => {
  it.each([
    [{ queue: 'a:b' }, 'queue must be a name without a colon, but got "a:b"'],
    [{ queue: undefined }, 'queue'],
    [{ connection: undefined }, 'connection must be an object'],
    [
      { connection: 'user:secret@somewhere' },
      'connection must be a redis:// or rediss:// URL, if it is a string',
    ],
    [{ connection: new URL('redis://redis.invalid') }, 'connection must be a string, not a URL object'],
    [{ connection: { socket: valid.connection } }, 'connection.socket is an option of node-redis'],
    [{ connection: [valid.connection] }, 'connection must be one server, not a list'],
    [{ connection: { url: '' } }, 'connection must be a redis://'],
    [{ connection: { ...valid.connection, keyPrefix: 'x' } }, 'connection.keyPrefix'],
    [{ connection: 'redis://redis.invalid?keyPrefix=x' }, 'connection.keyPrefix'],
    [{ connection: { duplicate() {} } }, 'connection must be a client of ioredis'],
    [{ prefix: '' }, 'prefix'],
    [{ redisTimeout: Infinity }, 'redisTimeout'],
  ])('refuses %j', (options, message) => {
    expect(() => make({ ...valid, ...options } as never)).toThrow(`${name}: ${message}`);
  });

  it('warns of an option that it does not have', () => {
    make({ ...valid, redisTimout: 5 } as never);
    expect(takeWarnings()).toEqual([
      `${name} ignores the option "redisTimout". Did you mean "redisTimeout"?`,
    ]);
  });
});

it('warns of no option that there is', () => {
  const both = { ...valid, prefix: 'ours', redisTimeout: 1 };
  queuePool({ ...both, errors: [], maxPayload: 1, stopGrace: 1 });
  serveTasks(tasksFile, { ...both, concurrency: 1, lockDuration: 1, maxAttempts: 1, onError() {} });
  expect(takeWarnings()).toEqual([]);
});

it.each([{ maxPayload: 2 ** 30 }, { stopGrace: -1 }])('queuePool refuses %j', (options) => {
  expect(() => queuePool({ ...valid, ...options })).toThrow(`queuePool: ${Object.keys(options)} must be`);
});

it.each([{ concurrency: Infinity }, { lockDuration: 0 }, { maxAttempts: 0 }, { onError: 1 as never }])(
  'serveTasks refuses %j',
  (options) => {
    expect(() => serveTasks(tasksFile, { ...valid, ...options })).toThrow(
      `serveTasks: ${Object.keys(options)} must be`,
    );
  },
);

it('leaves bullmq and ioredis unloaded by every other entry', async () => {
  const { stdout, stderr } = await runModule(`
    import fs from 'node:fs';
    import { createRequire } from 'node:module';
    const isLoaded = () => Object.keys(createRequire(import.meta.url).cache).some((file) => /bullmq|ioredis/.test(file));
    const { exports } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
    for (const [entry, target] of Object.entries(exports)) {
      if (entry !== './bullmq' && fs.existsSync(target.import?.default ?? '')) await import(entry.replace('.', 'sendrx'));
    }
    const before = isLoaded();
    await import('sendrx/bullmq');
    console.log(JSON.stringify([before, isLoaded()]));`);
  expect([stdout, stderr]).toEqual(['[false,true]\n', '']);
});
