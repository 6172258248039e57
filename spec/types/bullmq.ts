import { expectTypeOf } from 'expect-type';
import { from, type ManySender, type NoneSender, type SingleSender } from 'sendrx';
import {
  type JobLostError,
  type ModuleLoadError,
  type PayloadTooLargeError,
  queuePool,
  type RedisUnreachableError,
  serveTasks,
  type TaskPool,
} from 'sendrx/bullmq';
import { workerPool } from 'sendrx/pool';

interface Tasks {
  resize(path: string): Promise<Uint8Array>;
}

type Own = RedisUnreachableError | PayloadTooLargeError | JobLostError;

declare const connection: string;
const url = new URL('file:///tasks.js');
const options = { queue: 'images', connection };
const pool = queuePool<Tasks>(options);

expectTypeOf(pool.run('resize', ['a'])).toEqualTypeOf<SingleSender<Uint8Array, Own>>();
expectTypeOf(from(['a']).pipe(pool.map('resize', { concurrency: 64 }))).toEqualTypeOf<
  ManySender<Uint8Array, Own>
>();
expectTypeOf(queuePool<Tasks, RangeError>(options).run('resize', ['a'])).toEqualTypeOf<
  SingleSender<Uint8Array, Own | RangeError>
>();
// @ts-expect-error no such task
pool.run('crop', ['a']);
// @ts-expect-error nothing can be moved to another machine
pool.run('resize', ['a'], { transfer: [] });
// @ts-expect-error there is no default connection
queuePool({ queue: 'images' });

export const either: TaskPool<Tasks>[] = [pool, workerPool<Tasks>(url)];

expectTypeOf(serveTasks(url, options)).toEqualTypeOf<NoneSender<ModuleLoadError | RedisUnreachableError>>();
serveTasks(workerPool<Tasks>(url), options);
serveTasks(workerPool(url), options);
