// Lends this machine's cores to main.ts. Ctrl-C lets the jobs that it has begun finish.
//
//   node build/samples/primes/worker.js redis://host:port
import { availableParallelism } from 'node:os';
import { using } from 'sendrx';
import { serveTasks } from 'sendrx/bullmq';
import { runMain } from 'sendrx/node';
import { workerPool } from 'sendrx/pool';

const [connection] = process.argv.slice(2);
if (connection === undefined) {
  console.error('Usage: worker.js redis://host:port');
  process.exit(2);
}

// The task is synchronous, so it runs on threads: this one must stay free to renew its locks, and to hear a stop.
const threads = availableParallelism();
await runMain(
  using(
    () => workerPool(new URL('./tasks.js', import.meta.url), { threads }),
    (pool) => serveTasks(pool, { queue: 'primes', connection, concurrency: threads }),
    (pool) => pool.shutdown(),
  ),
);
