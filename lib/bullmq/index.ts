/// <reference lib="esnext.disposable" preserve="true" />

/**
 * Tasks on other machines, through BullMQ and Redis. It needs the packages `bullmq` and `ioredis`.
 *
 * @module sendrx/bullmq
 */

export { queuePool, type QueuePool, type QueuePoolOptions } from './queuePool.js';
export { serveTasks, type ServeTasksOptions } from './serveTasks.js';
export { JobLostError, PayloadTooLargeError, RedisUnreachableError } from './errors.js';
export { CloneError, ModuleLoadError, PoolClosedError, UnknownTaskError } from '../tasks/errors.js';

export type { QueueOptions } from './settings.js';
export type { CallOptions, MapOptions, ShutdownOptions, TaskFailure, TaskPool } from '../tasks/TaskPool.js';
export type { TaskContext } from '../tasks/taskTypes.js';
