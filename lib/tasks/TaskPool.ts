import type { ConcurrencyOptions, ErrorClass, Operator, SingleSender } from '../index.js';
import type { TaskArgs, TaskCall, TaskName, TaskResult, UntypedTasks } from './taskTypes.js';

/** The options that every pool has. */
export interface TaskPoolOptions {
  /** Your error classes. What a task throws arrives as the nearest of these, or of the built-in ones, by class name. */
  readonly errors?: readonly ErrorClass<Error>[] | undefined;
}

/** Options of one call of a task. */
export interface CallOptions {
  /** Of the tasks that wait, those with a higher priority start first. An integer within ±1,000,000; the default is 0. */
  readonly priority?: number | undefined;
  /** Says what the call is for, in failure reports and hooks. The default is the task's name. */
  readonly description?: string | undefined;
}

/** Options of {@link TaskPool.map}. */
export interface MapOptions extends CallOptions, ConcurrencyOptions {
  /** Whether results keep the order of their values, the default. A result then keeps its slot while it waits. */
  readonly ordered?: boolean | undefined;
}

/** Options of {@link TaskPool.shutdown}. */
export interface ShutdownOptions {
  /** `'drain'`, the default, lets all accepted work finish. `'drop'` stops it, whether it waits or runs. */
  readonly policy?: 'drain' | 'drop' | undefined;
  /** How long to drain before what is left is dropped. The default is `Infinity`. */
  readonly timeout?: number | undefined;
}

/** A thread of a pool. */
export interface ThreadId {
  /** The pool's name and a number. */
  readonly name: string;
  /** Its `threadId` in `node:worker_threads`. */
  readonly id: number;
}

/** What {@link TaskPool.onError} is told. */
export interface TaskFailure {
  /** What was thrown. */
  readonly error: unknown;
  /** The name of the task. It is missing for a thread that failed while it had none. */
  readonly task: string | undefined;
  /** The call's description. */
  readonly description: string;
  /** The thread on which it failed, if it got to one. */
  readonly thread: ThreadId | undefined;
  /** When the pool learned of it, in milliseconds since the epoch. */
  readonly time: number;
}

/**
 * Runs the exported functions of a module somewhere else: `workerPool` on threads, `queuePool` on other machines.
 * Its senders declare the failures `E`. `await using` shuts it down, draining.
 */
export interface TaskPool<Tasks = UntypedTasks, E = unknown, Options = CallOptions> extends AsyncDisposable {
  /** A Single of one call. A stop removes a task that waits; it signals one that runs, and waits for it. */
  run<Name extends TaskName<Tasks>>(
    name: Name,
    ...call: TaskCall<Tasks[Name], Options>
  ): SingleSender<TaskResult<Tasks[Name]>, E>;
  /** Starts a call now, and ignores its result. Its failure is unhandled unless there is an `onError` callback. */
  post<Name extends TaskName<Tasks>>(name: Name, ...call: TaskCall<Tasks[Name], Options>): void;
  /** An operator that calls a task with each value, `concurrency` at a time. The first failure stops the rest. */
  map<Name extends TaskName<Tasks, [never]>>(
    name: Name,
    options?: MapOptions,
  ): Operator<TaskArgs<Tasks[Name]>[0], TaskResult<Tasks[Name]>, E>;
  /** Hears of every failure, whether or not a receiver does too. Returns a function that removes the callback. */
  onError(callback: (failure: TaskFailure) => void): () => void;
  /**
   * Refuses new work, and resolves once all work has ended and the pool has let go of what it holds: with `true` if
   * no work had to be dropped. A later call can hasten an earlier one.
   */
  shutdown(options?: ShutdownOptions): Promise<boolean>;
}
