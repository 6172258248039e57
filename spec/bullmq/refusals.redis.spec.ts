import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { get } from 'sendrx';
import { queuePool, type QueuePoolOptions, type ServeTasksOptions } from 'sendrx/bullmq';
import { failureOf, start, until, useLogs } from '../tasks/support.js';
import { startRedis } from './redisServer.cjs';
import { startProxy, startWorker, useCleanUps } from './support.js';

const newLog = useLogs();
const kept = useCleanUps();
const queue = 'q';
const ignore = () => {};

function newFolder() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'sendrx-redis-'));
  return kept(folder, () => fs.rmSync(folder, { recursive: true, force: true }));
}

/** A server for one test, which may leave it in any state. */
async function newServer(
  args: string[] = [],
  { port = undefined as number | undefined, dir = newFolder() } = {},
) {
  const started = await startRedis(['--dir', dir, '--repl-diskless-sync-delay', '0', ...args], { port });
  const server = kept(started, ({ stop }) => stop());
  const connect = () =>
    kept(new Redis(server.url, { enableReadyCheck: false }).on('error', ignore), (client) =>
      client.disconnect(),
    );
  const admin = connect();
  await admin.info();
  return {
    ...server,
    dir,
    admin,
    connect,
    set: (name: string, value: string | number) => admin.config('SET', name, value),
    /** How many commands it has refused with this code. */
    refusals: async (code: string) =>
      Number(new RegExp(`_${code}:count=(\\d+)`).exec(await admin.info('errorstats'))?.[1] ?? 0),
    waiting: () => admin.zcard(`bull:${queue}:prioritized`),
    active: () => admin.llen(`bull:${queue}:active`),
    pool: (options: Partial<QueuePoolOptions> = {}) =>
      kept(
        queuePool({ queue, connection: server.url, redisTimeout: 30_000, stopGrace: 0, ...options }),
        (pool) => pool.shutdown({ policy: 'drop' }),
      ),
    worker: async (options: Partial<ServeTasksOptions> = {}) =>
      kept(await startWorker(admin, { queue, connection: server.url, ...options }), ({ kill }) => kill()),
  };
}

type Server = Awaited<ReturnType<typeof newServer>>;

/** Makes a server the replica of a primary that never answers. */
async function demote(server: Server) {
  const silent = kept(await startProxy(server.port), ({ close }) => close());
  silent.mute();
  await server.admin.replicaof('127.0.0.1', new URL(silent.url).port);
  return () => server.admin.replicaof('NO', 'ONE');
}

/** Each puts a server into a state, and gives the function that ends it. */
const states: Record<string, (server: Server) => Promise<() => Promise<unknown>>> = {
  async OOM(server) {
    await server.set('maxmemory', 1);
    return () => server.set('maxmemory', 0);
  },
  READONLY: demote,
  async MASTERDOWN(server) {
    await server.set('replica-serve-stale-data', 'no');
    await server.set('replica-read-only', 'no');
    return demote(server);
  },
  async NOREPLICAS(server) {
    await server.set('min-replicas-to-write', 1);
    return () => server.set('min-replicas-to-write', 0);
  },
  async MISCONF(server) {
    fs.rmSync(server.dir, { recursive: true });
    await server.set('save', '3600 1');
    await server.admin.bgsave();
    await until(async () => (await server.admin.info()).includes('rdb_last_bgsave_status:err'));
    return () => server.set('save', '');
  },
  async BUSY(server) {
    await server.set('lua-time-limit', 10);
    server.connect().eval('while true do end', 0).catch(ignore);
    await until(() => server.admin.ping().then(ignore, () => true));
    return () => server.admin.script('KILL');
  },
  async 'max number of clients'(server) {
    await server.set('maxclients', 1);
    await server.admin.client('KILL', 'SKIPME', 'yes');
    return () => server.set('maxclients', 1000);
  },
};

describe.each(Object.keys(states))('a server that answers %s', (code) => {
  it('costs no result and no second run, if that passes', async () => {
    const [server, log] = [await newServer(), newLog()];
    await server.worker();
    const pool = server.pool();
    const running = start(pool.run('hold', [{ log: log.file }]));
    await log.reaches(1);
    const recover = await states[code]!(server);
    const added = [start(pool.run('echo', [1])), start(server.pool().run('echo', [2]))];
    log.open();
    await log.reaches(2);
    await sleep(400);
    expect([running, ...added].map(({ ending }) => ending)).toEqual([undefined, undefined, undefined]);
    await recover();
    const results = [running, ...added].map(async (run) => [await run.finished, ...run.values]);
    expect(await Promise.all(results)).toEqual(['held', 1, 2].map((value) => [{ kind: 'done' }, value]));
    expect(log.lines()).toEqual(['start held', 'end held']);
  });

  it('fails a sender after redisTimeout, and adds its job no later', async () => {
    const server = await newServer();
    const recover = await states[code]!(server);
    const pool = server.pool({ redisTimeout: 1500 });
    const began = performance.now();
    const error = await failureOf(pool.run('echo'));
    expect(performance.now() - began).toBeGreaterThan(1400);
    expect(error.name).toBe('RedisUnreachableError');
    // A server that hangs up may not get its reason across.
    if (code !== 'max number of clients') expect(error.message).toContain(code);
    await recover();
    await sleep(300);
    expect(await server.waiting()).toBe(0);
  });
});

describe('a server that is full', () => {
  const fill = states.OOM!;

  /** At the pace of a spinning client, a second brings thousands. */
  async function expectBackOff(count: () => Promise<number>) {
    const [before, began] = [await count(), performance.now()];
    await sleep(1000);
    expect(((await count()) - before) / ((performance.now() - began) / 1000)).toBeLessThan(50);
  }

  it('keeps a job until its reply is stored', async () => {
    const [server, log] = [await newServer(), newLog()];
    const first = await server.worker({ lockDuration: 1500 });
    const result = get(server.pool().run('holdOn', [log.file]));
    await log.reaches(1);
    const recover = await fill(server);
    log.open();
    await until(async () =>
      /cmdstat_xadd.*rejected_calls=[1-9]/.test(await server.admin.info('commandstats')),
    );
    await first.kill();
    expect(await server.active()).toBe(1);
    await recover();
    const second = await server.worker({ lockDuration: 1500 });
    expect(await result).toBe(second.pid);
  });

  it('is not pestered by a worker, however many replies it has', async () => {
    const [server, log] = [await newServer(), newLog()];
    const worker = await server.worker({ concurrency: 101 });
    const pool = server.pool();
    const results = Array.from({ length: 100 }, (_, name) =>
      get(pool.run('hold', [{ log: log.file, name }])),
    );
    await log.reaches(100);
    const recover = await fill(server);
    log.open();
    await log.reaches(200);
    await until(() => worker.stderr().includes('OOM'));
    await sleep(100);
    await expectBackOff(() => server.refusals('OOM'));
    await recover();
    expect(await Promise.all(results)).toEqual([...results.keys()]);
  });

  it('is not pestered by a worker that wants a job', async () => {
    const [server, log] = [await newServer(), newLog()];
    await server.worker();
    const pool = server.pool();
    pool.post('holdOn', [log.file]);
    await log.reaches(1);
    const result = get(pool.run('echo', [1]));
    await until(server.waiting);
    const recover = await fill(server);
    const starting = server.worker();
    await until(async () => (await server.refusals('OOM')) > 2);
    await expectBackOff(() => server.refusals('OOM'));
    await recover();
    expect(await result).toBe(1);
    await starting;
  });

  it('is not pestered by a pool, however many jobs it has', async () => {
    const server = await newServer();
    const recover = await fill(server);
    const pool = server.pool();
    for (let n = 0; n < 300; n++) start(pool.run('echo', [n]));
    await until(async () => (await server.refusals('OOM')) >= 300);
    await expectBackOff(() => server.refusals('OOM'));
    await recover();
    await until(async () => (await server.waiting()) === 300);
  });

  it('lets a stopped worker complete its job, and gives it no other', async () => {
    const [server, log] = [await newServer(), newLog()];
    const worker = await server.worker({ concurrency: 2, redisTimeout: 30_000 });
    const pool = server.pool();
    const result = get(pool.run('hold', [{ log: log.file }]));
    await log.reaches(1);
    // The job is in Redis before it is full, and the worker hears of it after.
    worker.signal('SIGSTOP');
    start(pool.run('echo'));
    await until(server.waiting);
    const recover = await fill(server);
    worker.signal('SIGCONT');
    await until(() => worker.stderr().includes('OOM'));
    const exited = worker.kill('SIGTERM');
    await until(async () => !/ cmd=bzpopmin /.test(String(await server.admin.client('LIST'))));
    log.open();
    await log.reaches(2);
    await sleep(600);
    await recover();
    expect([await result, await exited]).toEqual(['held', [143, null]]);
    expect([await server.active(), await server.waiting()]).toEqual([0, 1]);
  });

  it('does not tie a worker up with a reply that will never fit', async () => {
    const server = await newServer(['--maxmemory', '6mb']);
    await server.worker({ redisTimeout: 1500, lockDuration: 1500, maxAttempts: 1 });
    const pool = server.pool();
    const failure = failureOf(pool.run('bytes', [7 * 2 ** 20]));
    expect(await get(pool.run('echo', [1]))).toBe(1);
    expect(await failure).toMatchObject({ name: 'JobLostError', reason: 'stalled' });
  });
});

describe('a refusal that does not pass', () => {
  async function loginWith(server: Server, ...rules: string[]) {
    await server.admin.call('ACL', 'SETUSER', 'limited', 'on', '>word', '+@all', '&*', ...rules);
    return server.url.replace('//', '//limited:word@');
  }

  it('fails a sender with the words of Redis', async () => {
    const server = await newServer();
    const connection = await loginWith(server, '~*', '-eval', '-evalsha');
    expect((await failureOf(server.pool({ connection }).run('echo'))).message).toMatch(/^NOPERM/);
  });

  it('loses a job whose reply it is, once the attempts are used up', async () => {
    const [server, log] = [await newServer(), newLog()];
    const connection = await loginWith(server, '~bull:q:', '~bull:q:[^s]*', '~bull:q:stalled*');
    const worker = await server.worker({ connection, lockDuration: 1000, maxAttempts: 2 });
    const error = await failureOf(server.pool({ redisTimeout: 5000 }).run('note', [log.file, 'ran']));
    expect([error.name, log.lines()]).toEqual(['JobLostError', ['ran', 'ran']]);
    expect(worker.stderr()).toContain('NOPERM');
  });

  it('does not make a worker spin', async () => {
    const server = await newServer();
    await server.worker({ connection: await loginWith(server, '~*') });
    await server.admin.call('ACL', 'SETUSER', 'limited', '-eval', '-evalsha');
    const began = performance.now();
    start(server.pool().run('echo'));
    await until(async () => (await server.refusals('NOPERM')) >= 4);
    expect(performance.now() - began).toBeGreaterThan(400);
  });
});

it('rides out a restart, and the loading that follows', async () => {
  const [server, log] = [await newServer(), newLog()];
  await server.worker();
  // Without the ready check, commands reach a server that is still loading.
  const pools = [true, false].map((enableReadyCheck) =>
    server.pool({ connection: { url: server.url, enableReadyCheck } }),
  );
  const results = [get(pools[1]!.run('hold', [{ log: log.file }]))];
  await log.reaches(1);
  await server.admin.mset(Array.from({ length: 200 }, (_, n) => `${n}`.padEnd(500, 'filler')));
  await server.set('rdbcompression', 'no');
  await server.admin.save();
  await server.stop();
  log.open();
  results.push(...pools.map((pool, n) => get(pool.run('echo', [n]))));
  const slowLoading = ['--key-load-delay', '20000', '--loading-process-events-interval-bytes', '1024'];
  const restarted = await newServer(slowLoading, server);
  expect(await Promise.all(results)).toEqual(['held', 0, 1]);
  expect(log.lines()).toHaveLength(2);
  expect(await restarted.refusals('LOADING')).toBeGreaterThan(0);
  await Promise.all(pools.map((pool) => pool.shutdown()));
});

it('rides out the loss of its scripts', async () => {
  const server = await newServer();
  await server.worker({ concurrency: 4 });
  const pool = server.pool();
  await get(pool.run('echo'));
  await server.admin.script('FLUSH');
  expect(await Promise.all([1, 2, 3].map((n) => get(pool.run('echo', [n]))))).toEqual([1, 2, 3]);
});

describe('a failover', () => {
  async function newPair() {
    const primary = await newServer();
    const replica = await newServer(['--replicaof', '127.0.0.1', String(primary.port)]);
    await until(async () => (await replica.admin.info()).includes('master_link_status:up'));
    return { primary, replica };
  }

  /** Results and stops must both get through on the new primary, though the old one is still there. */
  async function expectToFollow(
    { primary, replica }: Awaited<ReturnType<typeof newPair>>,
    connection: QueuePoolOptions['connection'],
    failOver: () => Promise<unknown>,
  ) {
    const [log, stoppedLog] = [newLog(), newLog()];
    await primary.worker({ connection, concurrency: 3 });
    const pool = primary.pool({ connection, stopGrace: 30_000 });
    const result = get(pool.run('hold', [{ log: log.file }]));
    const stopped = start(pool.run('hold', [{ log: stoppedLog.file }]));
    await until(async () => (await replica.active()) === 2);
    await failOver();
    log.open();
    expect([await result, await get(pool.run('echo', [1]))]).toEqual(['held', 1]);
    stopped.stop();
    expect([await stopped.finished, stoppedLog.lines().length]).toEqual([{ kind: 'stopped' }, 2]);
    expect(log.lines()).toHaveLength(2);
  }

  it('is followed to the server that the same address now leads to', async () => {
    const pair = await newPair();
    const way = kept(await startProxy(pair.primary.port), ({ close }) => close());
    await expectToFollow(pair, way.url, async () => {
      await demote(pair.primary);
      await pair.replica.admin.replicaof('NO', 'ONE');
      setTimeout(() => way.redirect(pair.replica.port), 300);
    });
  });

  it('is followed through a sentinel', async () => {
    const pair = await newPair();
    const configFile = path.join(newFolder(), 'sentinel.conf');
    fs.writeFileSync(configFile, `sentinel monitor main 127.0.0.1 ${pair.primary.port} 1\n`);
    const { port, url } = kept(await startRedis(['--sentinel'], { configFile }), ({ stop }) => stop());
    const sentinel = kept(new Redis(url).on('error', ignore), (client) => client.disconnect());
    await expectToFollow(pair, { sentinels: [{ host: '127.0.0.1', port }], name: 'main' }, async () => {
      await until(() => sentinel.call('SENTINEL', 'FAILOVER', 'main').catch(ignore));
      await until(async () => (await sentinel.info()).includes(`address=127.0.0.1:${pair.replica.port},`));
      await pair.primary.admin.replicaof('127.0.0.1', pair.replica.port);
    });
  });
});
