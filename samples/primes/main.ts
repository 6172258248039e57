// Counts the primes below a limit: on this machine's threads, or, given a Redis URL, on every machine that runs
// worker.ts. Only the line that makes the pool differs.
//
//   node build/samples/primes/main.js 100000000 [redis://host:port]
import { map, range, reduce, tap, using } from 'sendrx';
import { runMain } from 'sendrx/node';
import { type TaskPool, workerPool } from 'sendrx/pool';

type Tasks = typeof import('./tasks.js');

const SPAN: number = 1_000_000;

const [limitText, connection] = process.argv.slice(2);
const limit = Number(limitText);
if (!/^\d+$/.test(limitText ?? '') || !Number.isSafeInteger(limit)) {
  console.error('Usage: main.js <limit> [redis://host:port]');
  process.exit(2);
}

async function openPool(): Promise<TaskPool<Tasks>> {
  if (connection === undefined) return workerPool<Tasks>(new URL('./tasks.js', import.meta.url));
  // Loaded only now, because bullmq is an optional dependency.
  const { queuePool } = await import('sendrx/bullmq');
  return queuePool<Tasks>({ queue: 'primes', connection });
}

await runMain(
  using(
    openPool,
    (pool) =>
      range(0, Math.ceil(limit / SPAN)).pipe(
        map((index) => ({ start: index * SPAN, end: Math.min((index + 1) * SPAN, limit) })),
        pool.map('countPrimes', { concurrency: 64, ordered: false }),
        reduce((total, count) => total + count, 0),
        tap((total) => console.log(`There are ${total} primes below ${limit}.`)),
      ),
    (pool) => pool.shutdown(),
  ),
);
