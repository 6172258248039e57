import fs from 'node:fs';
import path from 'node:path';
import { inspect } from 'node:util';
import { deserialize } from 'node:v8';
import { get } from 'sendrx';
import { queuePool } from 'sendrx/bullmq';
import { failureOf, start, until } from '../tasks/support.js';
import { startWorker, useCleanUps, useRedis } from './support.js';

// Jobs and replies are stored data. The file holds them as release 0.1.0 (commit 3a0a2b3) left them in Redis, each on a
// queue named after its kind. Never write it anew: a new format gets a new file.
interface Stored {
  id: string;
  score: string;
  job: { name: string; data: string; opts: string; priority: string };
  stream: string;
  reply: string;
}
const fixtures = path.join(__dirname, 'fixtures');
const stored: Record<string, Stored> = JSON.parse(
  fs.readFileSync(path.join(fixtures, 'format-1.json'), 'utf8'),
);

const redis = useRedis();
const kept = useCleanUps();
beforeEach(() => redis.client.flushall());

/** V8 has several ways to write one value, so bytes are compared by what they hold. */
const contentOf = (bytes: Buffer) => inspect(deserialize(bytes), { depth: null });
const fromBase64 = (text: string) => Buffer.from(text, 'base64');
const rich = {
  text: 'naïve ✓',
  when: new Date(5),
  big: 2n ** 70n,
  map: new Map([[1, new Set([null])]]),
  bytes: new Uint16Array([1, 2]),
};

it.each(Object.keys(stored))('a worker answers a stored job with the stored reply: %s', async (queue) => {
  const { id, score, job, stream, reply } = stored[queue]!;
  await redis.client.hset(`bull:${queue}:${id}`, job);
  await redis.client.zadd(`bull:${queue}:prioritized`, score, id);
  const options = { queue, connection: redis.url, module: path.join(fixtures, 'tasks.js') };
  kept(await startWorker(redis.client, options), ({ kill }) => kill());
  await until(() => redis.client.exists(stream));
  const entries = await redis.client.xrangeBuffer(stream, '-', '+');
  expect(entries.map(([, [field, bytes]]) => [String(field), contentOf(bytes!)])).toEqual([
    [id, contentOf(fromBase64(reply))],
  ]);
});

describe('a pool', () => {
  const open = () =>
    kept(queuePool({ queue: 'q', connection: redis.url, maxPayload: 1000 }), (pool) =>
      pool.shutdown({ policy: 'drop' }),
    );

  async function waitingId() {
    await until(() => redis.client.exists('bull:q:prioritized'));
    return (await redis.client.zrange('bull:q:prioritized', '0', '0'))[0]!;
  }

  async function answerWith(kind: string) {
    const id = await waitingId();
    await redis.client.xadd(
      `bull:q:sendrx-replies:${id.slice(0, 32)}`,
      '*',
      id,
      fromBase64(stored[kind]!.reply),
    );
  }

  it('writes a job like the stored one', async () => {
    const essentials = (id: string, { name, data, opts, priority }: Stored['job']) => ({
      id: id.replace(/^[0-9a-f]{32}/, 'caller'),
      name,
      priority,
      opts: { ...JSON.parse(opts), jobId: JSON.parse(opts).jobId === id },
      data: { ...JSON.parse(data), args: contentOf(fromBase64(JSON.parse(data).args)) },
    });
    start(open().run('echo', [rich]));
    const id = await waitingId();
    const job = (await redis.client.hgetall(`bull:q:${id}`)) as Stored['job'];
    expect(essentials(id, job)).toEqual(essentials(stored.value!.id, stored.value!.job));
  });

  it('reads a stored value', async () => {
    const result = get(open().run('echo'));
    await answerWith('value');
    expect(inspect(await result, { depth: null })).toBe(inspect(rich, { depth: null }));
  });

  it.each([
    ['error', { name: 'RangeError', message: 'No user 7', id: 7 }],
    ['unknownTask', { name: 'UnknownTaskError', message: expect.stringContaining('refuse') }],
    ['tooLarge', { name: 'PayloadTooLargeError', part: 'result', bytes: 2018 }],
    ['stalled', { name: 'JobLostError', reason: 'stalled' }],
  ])('reads a stored failure: %s', async (kind, error) => {
    const failure = failureOf(open().run('echo'));
    await answerWith(kind);
    expect(await failure).toMatchObject(error);
  });

  it('marks a running job as stopped in the stored way, and reads the reply to that', async () => {
    const run = start(open().run('echo'));
    const key = `bull:q:${await waitingId()}`;
    await redis.client.set(`${key}:lock`, 'a worker');
    run.stop();
    await until(async () => (await redis.client.hget(key, 'data')) === stored.stopped!.job.data);
    await answerWith('stopped');
    expect(await run.finished).toEqual({ kind: 'stopped' });
  });
});
