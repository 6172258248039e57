import { inspect } from 'node:util';
import { Queue } from 'bullmq';
import { from, get, range, toArray } from 'sendrx';
import {
  JobLostError,
  ModuleLoadError,
  PayloadTooLargeError,
  queuePool,
  type QueuePoolOptions,
  RedisUnreachableError,
  serveTasks,
  type ServeTasksOptions,
  UnknownTaskError,
} from 'sendrx/bullmq';
import { probe } from 'sendrx/testing';
import { fixture } from '../pool/support.js';
import { runModule, runProgram } from '../support/programs.js';
import { counted } from '../support/run.js';
import { failureOf, NotFound, start, tasksFile, until, useLogs } from '../tasks/support.js';
import { startRedis } from './redisServer.cjs';
import { startProxy, startWorker, useCleanUps, useRedis } from './support.js';

const redis = useRedis();
const newLog = useLogs();
const kept = useCleanUps();
let serial = 0;
let queue: string;

beforeEach(() => void (queue = `queue-${serial++}`));

const open = (options: Partial<QueuePoolOptions> = {}) =>
  kept(queuePool({ queue, connection: redis.url, ...options }), (pool) => pool.shutdown({ policy: 'drop' }));
const worker = async (options: Partial<ServeTasksOptions> & { threads?: number } = {}) =>
  kept(await startWorker(redis.client, { queue, connection: redis.url, ...options }), ({ kill }) => kill());
const proxy = async (msPerChunk?: number) =>
  kept(await startProxy(redis.port, msPerChunk), ({ close }) => close());
const plainQueue = () => kept(new Queue(queue, { connection: redis.client }), (plain) => plain.close());

const jobKeys = () => redis.client.keys(`bull:${queue}:*-[0-9]*`);
const waiting = () => redis.client.zcard(`bull:${queue}:prioritized`);
const active = () => redis.client.llen(`bull:${queue}:active`);
const replies = async () => {
  const keys = await redis.client.keys(`bull:${queue}:sendrx-replies:*`);
  return Promise.all(
    keys.map(async (key) => ({ count: await redis.client.xlen(key), ttl: await redis.client.ttl(key) })),
  );
};
const upTo = (length: number) => [...Array(length).keys()];

describe('what is in Redis', () => {
  it('is bounded by demand, and is removed by a stop', async () => {
    const source = counted();
    const run = probe(from(source.numbers()).pipe(open().map('echo', { concurrency: 5 })), { request: 1 });
    await until(async () => (await waiting()) === 5);
    expect(source.reads).toBe(5);
    run.stop();
    expect([await run.finished, await waiting()]).toEqual([{ kind: 'stopped' }, 0]);
  });

  it('is removed by a shutdown, even with no grace period', async () => {
    const pool = open({ stopGrace: 0 });
    pool.post('echo');
    await until(waiting);
    pool.post('echo');
    await new Promise(setImmediate);
    await pool.shutdown({ policy: 'drop' });
    expect(await jobKeys()).toEqual([]);
  });

  it('does not pile up, though the pool stays open', async () => {
    await worker({ concurrency: 8 });
    const pool = open();
    expect(await range(0, 300).pipe(pool.map('echo'), toArray(), get)).toEqual(upTo(300));
    await failureOf(pool.run('rethrow', [1]));
    await until(async () => (await active()) === 0 && (await replies())[0]!.count === 0);
    expect(await jobKeys()).toEqual([]);
    expect(await plainQueue().getJobCountByTypes('completed', 'failed')).toBe(0);
    expect((await replies())[0]!.ttl).toBeGreaterThan(0);
  });

  it('keeps apart the results of pools that share a queue, however they connect', async () => {
    await worker({ concurrency: 8, prefix: 'ours' });
    const connections = [
      redis.url,
      { url: redis.url },
      { host: '127.0.0.1', port: redis.port },
      redis.client,
    ];
    const results = connections.map((connection, n) =>
      range(n * 100, 20).pipe(open({ connection, prefix: 'ours' }).map('echo'), toArray(), get),
    );
    expect(await Promise.all(results)).toEqual(upTo(4).map((n) => upTo(20).map((k) => n * 100 + k)));
  });
});

describe('maxPayload', () => {
  it('refuses arguments before they are sent', async () => {
    const error = await failureOf(open().run('echo', [new Uint8Array(8 * 2 ** 20)]));
    expect(error).toBeInstanceOf(PayloadTooLargeError);
    expect(error).toMatchObject({ task: 'echo', part: 'arguments', maxPayload: 8 * 2 ** 20 });
    expect(await redis.client.keys(`bull:${queue}:*`)).toEqual([]);
  });

  it('refuses a result too', async () => {
    await worker();
    const pool = open({ maxPayload: 1000 });
    expect(await get(pool.run('bytes', [900]))).toHaveLength(900);
    expect((await failureOf(pool.run('bytes', [1000]))).message).toMatch(
      /^The result of task "bytes" would take 10\d\d bytes, and maxPayload is 1000$/,
    );
  });
});

describe('a worker that is killed', () => {
  const lockDuration = 1500;

  it('has its job finished by another, and the pipeline gets one result', async () => {
    const [workers, log] = [[await worker({ lockDuration }), await worker({ lockDuration })], newLog()];
    const run = start(from([log.file]).pipe(open().map('holdOn')));
    await log.reaches(1);
    if (workers[0]!.pid !== Number(log.lines()[0])) workers.reverse();
    await workers[0]!.kill('SIGKILL');
    log.open();
    expect([await run.finished, run.values]).toEqual([{ kind: 'done' }, [workers[1]!.pid]]);
    expect(log.lines()).toEqual(workers.map(({ pid }) => String(pid)));
  });

  it('costs a job one of its maxAttempts', async () => {
    const [first, log] = [await worker({ lockDuration }), newLog()];
    const failure = failureOf(open().run('holdOn', [log.file]));
    await log.reaches(1);
    await first.kill('SIGKILL');
    await worker({ lockDuration, maxAttempts: 1 });
    expect(await failure).toBeInstanceOf(JobLostError);
    expect([(await failure).reason, log.lines().length]).toEqual(['stalled', 1]);
  });

  it('does not have a job run again that was stopped meanwhile', async () => {
    const [first, log] = [await worker({ lockDuration: 3000 }), newLog()];
    const run = start(open({ stopGrace: 50 }).run('holdOn', [log.file]));
    await log.reaches(1);
    run.stop();
    expect(await run.finished).toEqual({ kind: 'stopped' });
    await first.kill('SIGKILL');
    await worker({ lockDuration });
    await until(async () => (await active()) + (await redis.client.llen(`bull:${queue}:wait`)) === 0);
    expect(log.lines()).toHaveLength(1);
  });
});

describe('a connection that drops', () => {
  it('loses no result that completes while the pool is away', async () => {
    await worker({ concurrency: 3 });
    const [way, log] = [await proxy(), newLog()];
    const inputs = upTo(3).map((name) => ({ log: log.file, name }));
    const run = start(from(inputs).pipe(open({ connection: way.url, redisTimeout: 40_000 }).map('hold')));
    await log.reaches(3);
    way.cut();
    log.open();
    await until(async () => (await active()) === 0);
    way.mend();
    expect([await run.finished, run.values, log.lines().length]).toEqual([{ kind: 'done' }, [0, 1, 2], 6]);
  });

  it('loses no result that completes while the worker is away', async () => {
    const [way, log] = [await proxy(), newLog()];
    await worker({ connection: way.url });
    const result = get(open().run('hold', [{ log: log.file }]));
    await log.reaches(1);
    way.cut();
    log.open();
    await log.reaches(2);
    way.mend();
    expect([await result, log.lines().length]).toEqual(['held', 2]);
  });

  it('costs a busy pipeline nothing, however often it happens', async () => {
    await worker({ concurrency: 8 });
    const way = await proxy();
    const run = probe(range(0, 1500).pipe(open({ connection: way.url, redisTimeout: 40_000 }).map('echo')), {
      request: Infinity,
      onValue: (n) =>
        (n as number) % 100 === 50 && setTimeout(() => (way.cut(), way.mend()), (n as number) % 3),
    });
    expect([await run.finished, run.values]).toEqual([{ kind: 'done' }, upTo(1500)]);
  });

  it('is replaced if it has only fallen silent', async () => {
    await worker();
    const way = await proxy();
    const pool = open({ connection: way.url, redisTimeout: 6000 });
    await get(pool.run('echo'));
    way.mute();
    way.mend();
    expect(await get(pool.run('echo', [1]))).toBe(1);
  });
});

it('does not take a slow link for a lost one, though its jobs take longer than redisTimeout to send', async () => {
  const pool = open({ connection: (await proxy(50)).url, redisTimeout: 3000 });
  // A chunk has at most 64 KiB.
  const runs = upTo(80).map(() => start(pool.run('echo', [new Uint8Array(48 * 1024)])));
  const endings = () => runs.flatMap(({ ending }) => ending ?? []);
  await until(async () => endings().length > 0 || (await waiting()) === runs.length);
  expect(endings()).toEqual([]);
});

describe('Redis out of reach', () => {
  it.each([
    ['cut', /^Redis at 127\.0\.0\.1:\d+ could not be reached for 2000 ms: .*E(CONNRESET|PIPE)/],
    ['mute', /could not be reached for 2000 ms: it gave no answer$/],
  ] as const)('fails a sender, and sends its job no later: %s', async (mode, message) => {
    const way = await proxy();
    way[mode]();
    const pool = open({ connection: way.url, redisTimeout: 2000 });
    const error = await failureOf(pool.run('echo', ['refused']));
    expect([error, error.message]).toEqual([
      expect.any(RedisUnreachableError),
      expect.stringMatching(message),
    ]);
    way.mend();
    const next = start(pool.run('add'));
    await until(async () => next.ending ?? (await waiting()));
    expect((await plainQueue().getJobs()).filter(({ name }) => name === 'echo')).toEqual([]);
    expect(next.ending).toBeUndefined();
  });

  it('fails a sender whose job is under way', async () => {
    const way = await proxy();
    const failure = failureOf(open({ connection: way.url, redisTimeout: 2000 }).run('echo'));
    await until(waiting);
    way.cut();
    expect(await failure).toBeInstanceOf(RedisUnreachableError);
  });

  it('names a wrong password as the cause, without showing it', async () => {
    const guarded = kept(await startRedis(['--requirepass', 'right']), ({ stop }) => stop());
    const connection = `redis://:mistaken@127.0.0.1:${guarded.port}`;
    const error = await failureOf(open({ connection, redisTimeout: 2000 }).run('echo'));
    expect(error.message).toContain('WRONGPASS');
    expect(inspect(error, { depth: null })).not.toContain('mistaken');
  });

  it('fails a worker that is starting', async () => {
    const connection = { path: newLog().file };
    const error = await failureOf(
      serveTasks(fixture('common.cjs'), { queue, connection, redisTimeout: 300 }),
    );
    expect([error, error.cause.code]).toEqual([expect.any(RedisUnreachableError), 'ENOENT']);
  });

  it('holds up neither a stop nor a shutdown', async () => {
    const way = await proxy();
    way.cut();
    const pool = open({ connection: way.url, redisTimeout: 600_000 });
    const run = start(pool.run('echo'));
    expect([await pool.shutdown({ timeout: 50 }), run.ending]).toEqual([false, { kind: 'stopped' }]);
    const serving = start(
      serveTasks(fixture('common.cjs'), { queue, connection: way.url, redisTimeout: 600_000 }),
    );
    await new Promise((resolve) => setTimeout(resolve, 50));
    serving.stop();
    expect(await serving.finished).toEqual({ kind: 'stopped' });
  });

  it('is ridden out by a worker, which can still be stopped', async () => {
    const way = await proxy();
    const served = await worker({ connection: way.url, redisTimeout: 3000 });
    way.cut();
    await until(() => served.stderr().includes('serveTasks:'));
    way.mend();
    expect(await get(open().run('echo', [1]))).toBe(1);
    way.cut();
    expect(await served.kill('SIGTERM')).toEqual([143, null]);
  });
});

it('fails a sender whose job somebody has removed', async () => {
  const failure = failureOf(open({ redisTimeout: 4000 }).run('echo'));
  await until(waiting);
  await plainQueue().obliterate();
  expect(await failure).toMatchObject({ name: 'JobLostError', task: 'echo', reason: 'missing' });
});

describe('serveTasks', () => {
  it('finishes its running jobs when it is stopped, and takes no more', async () => {
    const [served, log, pool] = [await worker({ concurrency: 2, redisTimeout: 3000 }), newLog(), open()];
    const results = upTo(2).map((name) => get(pool.run('hold', [{ log: log.file, name }])));
    await log.reaches(2);
    const later = start(pool.run('echo'));
    await until(waiting);
    const isListening = async () => / cmd=bzpopmin /.test(String(await redis.client.client('LIST')));
    const exited = served.kill('SIGTERM');
    await until(async () => !(await isListening()));
    log.open();
    expect(await Promise.all(results)).toEqual([0, 1]);
    await exited;
    expect([later.ending, await waiting(), await active(), served.stderr()]).toEqual([undefined, 1, 0, '']);
  });

  it('is a None that keeps the rules', async () => {
    const served = serveTasks(fixture('common.cjs'), { queue, connection: redis.url });
    const run = probe(served);
    expect([served.cardinality, await get(open().run('double', [4]))]).toEqual(['none', 8]);
    run.stop();
    expect(await run.finished).toEqual({ kind: 'stopped' });
  });

  it('fails if its module cannot load', async () => {
    expect(
      await failureOf(serveTasks(fixture('missing.cjs'), { queue, connection: redis.url })),
    ).toBeInstanceOf(ModuleLoadError);
  });

  it('runs no job that another program has added, and goes on', async () => {
    const [served, log] = [await worker(), newLog()];
    await plainQueue().add('note', [log.file, 'ran']);
    await plainQueue().add('note', null, { jobId: `${'0'.repeat(32)}-1` });
    expect(await get(open().run('echo', [1]))).toBe(1);
    await until(() => served.stderr().includes('Job 1 was not added by a queuePool'));
    expect([await plainQueue().getFailedCount(), log.lines()]).toEqual([2, []]);
  });

  it('can hand its jobs to threads, where a stop reaches a synchronous loop', async () => {
    await worker({ threads: 1 });
    const [pool, log] = [open({ errors: [NotFound], stopGrace: 30_000 }), newLog()];
    expect(await get(pool.run('add', [1, 2]))).toBe(3);
    expect(await failureOf(pool.run('raise', ['derived']))).toBeInstanceOf(NotFound);
    expect(await failureOf(pool.run('missing'))).toBeInstanceOf(UnknownTaskError);
    const run = start(pool.run('spin', [log.file]));
    await log.reaches(1);
    run.stop();
    expect([await run.finished, log.lines()]).toEqual([{ kind: 'stopped' }, ['start', 'end, aborted: true']]);
  });
});

describe('the process', () => {
  it('is kept alive by a busy pool, and not by an idle one', async () => {
    await worker();
    const log = newLog();
    const ended = await runModule(`
      import { get } from 'sendrx';
      import { queuePool } from 'sendrx/bullmq';
      const pool = queuePool({ queue: '${queue}', connection: '${redis.url}' });
      await get(pool.run('echo'));
      pool.run('slowEcho', [{ ms: 200, value: 'late' }]).submit(console.log);
      pool.post('note', [${JSON.stringify(log.file)}, 'posted']);`);
    expect([ended, log.lines()]).toEqual([{ code: 0, stdout: 'late\n', stderr: '' }, ['posted']]);
  });

  it.each([false, true])(
    'is not kept alive by a worker that was stopped while Redis was away (commands unanswered: %p)',
    async (unanswered) => {
      const [way, log] = [await proxy(), newLog()];
      const ended = runModule(`
      import { serveTasks } from 'sendrx/bullmq';
      const options = { queue: '${queue}', connection: '${way.url}', redisTimeout: 3000, onError: () => served.stop() };
      const served = serveTasks(${JSON.stringify(tasksFile)}, options).submit();
      console.log((await served.finished).kind);`);
      open({ stopGrace: 0 }).post('hold', [{ log: log.file }]);
      await log.reaches(1);
      if (unanswered) way.mute();
      else way.cut();
      log.open();
      await log.reaches(2);
      if (unanswered) await way.heard();
      way.cut(!unanswered);
      expect([await ended, log.lines()]).toEqual([
        { code: 0, stdout: 'stopped\n', stderr: '' },
        ['start held', 'end held'],
      ]);
    },
  );

  it.each(['silent', 'gone'])(
    'ends when a worker is stopped that cannot complete its job: Redis is %s',
    async (how) => {
      const way = await proxy();
      const served = await worker({ connection: way.url, redisTimeout: 2000 });
      // It goes out once the reply is stored, just ahead of the completion.
      const muted = way.muteAt('pexpire');
      expect(await get(open().run('echo', [1]))).toBe(1);
      await muted;
      if (how === 'gone') way.cut();
      expect(await served.kill('SIGTERM')).toEqual([143, null]);
    },
  );

  it('is not kept alive by a worker that was stopped before it had reached Redis', async () => {
    const ended = await runModule(`
      import { serveTasks } from 'sendrx/bullmq';
      const options = { queue: 'q', connection: { path: ${JSON.stringify(newLog().file)} }, redisTimeout: 600_000 };
      const served = serveTasks(${JSON.stringify(tasksFile)}, options).submit();
      setTimeout(() => served.stop(), 500);`);
    expect(ended).toEqual({ code: 0, stdout: '', stderr: '' });
  });

  it('is neither ended nor kept alive by a worker that is stopped at any point of its start', async () => {
    const ended = await runModule(`
      import { serveTasks } from 'sendrx/bullmq';
      for (let turns = 0; turns < 400; turns += 1 + (turns >> 4)) {
        const served = serveTasks(${JSON.stringify(tasksFile)}, { queue: '${queue}', connection: '${redis.url}' }).submit();
        for (let turn = 0; turn < turns; turn++) await new Promise(setImmediate);
        served.stop();
        await served.finished;
      }
      setTimeout(() => process.exit(1), 10_000).unref();`);
    expect(ended).toEqual({ code: 0, stdout: '', stderr: '' });
  });

  it('can serve and call through the CommonJS build', async () => {
    const program = `
      const { get } = require('./dist/cjs'), { queuePool, serveTasks } = require('./dist/cjs/bullmq');
      const options = { queue: '${queue}', connection: '${redis.url}' };
      const served = serveTasks(${JSON.stringify(fixture('common.cjs'))}, options).submit();
      get(queuePool(options).run('double', [21])).then((n) => console.log(String(n))).finally(() => served.stop());`;
    expect(await runProgram(process.execPath, ['-e', program])).toEqual({
      code: 0,
      stdout: '42\n',
      stderr: '',
    });
  });
});
