import { queuePool } from 'sendrx/bullmq';
import { describeTaskPool } from '../tasks/contract.js';
import { until } from '../tasks/support.js';
import { startWorker, useRedis, type WorkerProcess } from './support.js';

const redis = useRedis();
const workers: WorkerProcess[] = [];
const address = () => ({ queue: 'contract', connection: redis.url });

beforeAll(async () => {
  while (workers.length < 2) workers.push(await startWorker(redis.client, address()));
});
afterAll(() => Promise.all(workers.map((worker) => worker.kill())));

describeTaskPool((options) => queuePool({ ...address(), stopGrace: 30_000, ...options }));

it('has given its workers nothing to complain of, and left no job or reply in Redis', async () => {
  expect(workers.map((worker) => worker.stderr())).toEqual(['', '']);
  const ownKeys = /^bull:contract:(meta|id|events|marker|pc|stalled|stalled-check)$/;
  // A job replies just before it completes.
  await until(async () => (await redis.client.llen('bull:contract:active')) === 0);
  expect((await redis.client.keys('*')).filter((key) => !ownKeys.test(key))).toEqual([]);
});
