/// <reference lib="esnext.disposable" preserve="true" />

/**
 * Tasks on worker threads.
 *
 * @module sendrx/pool
 */

export { workerPool } from './workerPool.js';
export { isolate, type Isolate } from './isolate.js';
export { QueueFullError, ThreadSetupError, WorkerCrashError } from './errors.js';
export { CloneError, ModuleLoadError, PoolClosedError, UnknownTaskError } from '../tasks/errors.js';

export type { Percentiles } from './Durations.js';
export type {
  LoopOptions,
  PoolStats,
  ReduceOptions,
  TaskEnd,
  TaskStart,
  ThreadCallOptions,
  WorkerInfo,
  WorkerPool,
  WorkerPoolError,
} from './poolTypes.js';
export type { SchedulingOptions } from './schedulingOptions.js';
export type { ThreadOptions, WorkerPoolOptions } from './settings.js';
export type { SchedulingPolicy } from './systemSettings.js';
export type {
  CallOptions,
  MapOptions,
  ShutdownOptions,
  TaskFailure,
  TaskPool,
  ThreadId,
} from '../tasks/TaskPool.js';
export type { TaskContext } from '../tasks/taskTypes.js';
