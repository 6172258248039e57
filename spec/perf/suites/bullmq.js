// queuePool beside plain BullMQ: the same tiny task, Redis and worker process, with each result back at the caller.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Queue, QueueEvents } from 'bullmq';
import { get, map, range, toArray } from 'sendrx';
import { queuePool } from 'sendrx/bullmq';
import { startRedis } from '../../bullmq/redisServer.cjs';
import { figure, median, printTable, verdict } from '../report.js';

const ROUNDS = 7;

const redis = await startRedis().catch((error) => {
  if (error.code !== 'ENOENT') throw error;
  console.log('Skipped: redis-server is not installed.');
  process.exit();
});
const connection = { host: '127.0.0.1', port: redis.port };
const worker = fork(new URL('../bullmq/worker.js', import.meta.url), [
  JSON.stringify({ connection, concurrency: 16 }),
]);

const pool = queuePool({ queue: 'sendrx', connection });
const throughSendrx = (count, concurrency) =>
  range(0, count).pipe(
    map((n) => ({ n })),
    pool.map('advance', { concurrency }),
    toArray(),
    get,
  );

const queue = new Queue('plain', { connection, defaultJobOptions: { removeOnComplete: true } });
const events = new QueueEvents('plain', { connection, lastEventId: '0' });
let serial = 0;

/** The quickest way that we know: one listener for all results, and one `addBulk` for all the slots that they free. */
function throughPlain(count, concurrency) {
  return new Promise((resolve, reject) => {
    const results = [];
    const run = serial++;
    let [added, finished] = [0, 0];
    const topUp = () => {
      const jobs = [];
      for (; added < Math.min(count, finished + concurrency); added++) {
        jobs.push({ name: 'advance', data: { n: added }, opts: { jobId: `${run}-${added}` } });
      }
      if (jobs.length > 0) queue.addBulk(jobs).catch(reject);
    };
    events.removeAllListeners('completed').on('completed', ({ jobId, returnvalue }) => {
      results[jobId.split('-')[1]] = returnvalue;
      if (++finished === count) resolve(results);
      else queueMicrotask(topUp);
    });
    topUp();
  });
}

async function rateOf(through, count, concurrency) {
  const start = performance.now();
  const results = await through(count, concurrency);
  const rate = (count * 1000) / (performance.now() - start);
  assert.deepEqual(
    results,
    Array.from({ length: count }, (_, n) => ({ n: n + 1 })),
  );
  return rate;
}

const rows = [];
for (const [concurrency, count] of [
  [512, 4000],
  [64, 4000],
  [1, 600],
]) {
  const [ours, plain] = [[], []];
  for (let round = 0; round <= ROUNDS; round++) {
    ours.push(await rateOf(throughSendrx, count, concurrency));
    plain.push(await rateOf(throughPlain, count, concurrency));
  }
  const [ourRate, plainRate] = [ours, plain].map(([, ...afterWarmUp]) => median(afterWarmUp));
  const ratio = ourRate / plainRate;
  rows.push([
    `${concurrency} in flight`,
    figure(ourRate),
    figure(plainRate),
    `${figure(ratio)}x`,
    `0.9x ${verdict(ratio >= 0.9)}`,
  ]);
}
printTable(['jobs a second', 'sendrx', 'plain BullMQ', 'ratio', 'target'], rows);

await Promise.all([pool.shutdown(), queue.close(), events.close()]);
worker.disconnect();
await once(worker, 'exit');
await redis.stop();
