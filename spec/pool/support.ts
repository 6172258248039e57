import path from 'node:path';
import { get, range, toArray } from 'sendrx';
import { type WorkerPool, workerPool, type WorkerPoolOptions } from 'sendrx/pool';
import { until } from '../tasks/support.js';

export const fixture = (name: string) => path.join(__dirname, 'fixtures', name);

export const sharedCells = (length: number) => new Int32Array(new SharedArrayBuffer(4 * length));

/** Gives a function that opens pools, of one thread unless told otherwise. They are shut down after each test. */
export function usePools() {
  const pools: WorkerPool[] = [];
  afterEach(() => Promise.all(pools.splice(0).map((pool) => pool.shutdown({ policy: 'drop' }))));
  return (options: WorkerPoolOptions = {}, module: URL | string = fixture('tasks.js')) => {
    pools.push(workerPool(module, { threads: 1, stopGrace: 30_000, ...options }));
    return pools.at(-1)!;
  };
}

/** Runs enough tiny tasks for the pool to send the next ones in batches. */
export async function warmUp(pool: WorkerPool) {
  await until(() => pool.workers().every(({ state }) => state === 'idle'));
  await range(0, 3000).pipe(pool.map('echo', { concurrency: 1000 }), toArray(), get);
}

/** The argument of the task `block`, and its controls. */
export function blocker() {
  const cells = sharedCells(2);
  return {
    cells,
    begun: () => until(() => Atomics.load(cells, 1)),
    release: () => void (Atomics.store(cells, 0, 1), Atomics.notify(cells, 0)),
  };
}
