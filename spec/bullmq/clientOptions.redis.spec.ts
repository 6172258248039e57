import { Redis, type RedisOptions } from 'ioredis';
import { get } from 'sendrx';
import { queuePool, type QueueOptions, serveTasks } from 'sendrx/bullmq';
import { fixture } from '../pool/support.js';
import { failureOf, start, until, useLogs } from '../tasks/support.js';
import { startWorker, useCleanUps, useRedis } from './support.js';

const redis = useRedis();
const kept = useCleanUps();
const newLog = useLogs();
let serial = 0;

const open = (options: QueueOptions) =>
  kept(queuePool({ redisTimeout: 5000, stopGrace: 30_000, ...options }), (pool) =>
    pool.shutdown({ policy: 'drop' }),
  );

/** Goes through all that reads an answer: a result, the stop of a job that runs or waits, and a job that is gone. */
async function expectToWork(connection: QueueOptions['connection'], workerConnection = connection) {
  const [queue, log] = [`options-${serial++}`, newLog()];
  const worker = kept(await startWorker(redis.client, { queue, connection: workerConnection }), ({ kill }) =>
    kill(),
  );
  const pool = open({ queue, connection });
  const waiting = () => redis.client.zrange(`bull:${queue}:prioritized`, '0', '-1');
  expect([await get(pool.run('echo', [1])), await get(pool.run('echo', ['é']))]).toEqual([1, 'é']);

  const running = start(pool.run('hold', [{ log: log.file }]));
  await log.reaches(1);
  const withdrawn = start(pool.run('echo'));
  await until(async () => (await waiting()).length === 1);
  withdrawn.stop();
  expect([await withdrawn.finished, await waiting()]).toEqual([{ kind: 'stopped' }, []]);

  const lost = failureOf(pool.run('echo'));
  await until(async () => (await waiting()).length === 1);
  await redis.client.del(`bull:${queue}:${await waiting()}`, `bull:${queue}:prioritized`);
  expect(await lost).toMatchObject({ name: 'JobLostError', reason: 'missing' });

  running.stop();
  expect([await running.finished, log.lines()]).toEqual([{ kind: 'stopped' }, ['start held', 'end held']]);
  expect(worker.stderr()).toBe('');
}

const awkward: RedisOptions[] = [
  { stringNumbers: true },
  { protocol: 2 },
  { protocol: 3, replyMapping: 'resp3' },
  { monitor: true },
  { commandTimeout: 1, socketTimeout: 1, blockingTimeout: 1 },
  { lazyConnect: true, enableOfflineQueue: false, maxRetriesPerRequest: 1, enableAutoPipelining: true },
  { scripts: { exists: { lua: 'return 1000', numberOfKeys: 0 } } },
  { showFriendlyErrorStack: true, enableReadyCheck: false, readOnly: true },
];

it.each(awkward)('works alike with %j', (options) => expectToWork({ url: redis.url, ...options }));

it('works alike with such options in a URL', () =>
  expectToWork(`${redis.url}?stringNumbers=true&monitor=true&socketTimeout=1&replyMapping=resp3`));

it('works alike with a client that has them, and leaves that client as it was', async () => {
  const client = kept(new Redis(redis.url, { stringNumbers: true, replyMapping: 'resp3' }), (it) =>
    it.disconnect(),
  );
  await expectToWork(client, redis.url);
  expect(await client.exists('nothing')).toBe('0');
});

it('keeps to the database that it was given', async () => {
  const options = { queue: 'third', connection: `${redis.url}/3` };
  kept(serveTasks(fixture('common.cjs'), options).submit(), (served) => (served.stop(), served.finished));
  expect(await get(open(options).run('double', [2]))).toBe(4);
  expect(await redis.client.keys('bull:third:*')).toEqual([]);
});
