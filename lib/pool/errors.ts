import { describe } from '../errors/arguments.js';
import { SendrxError } from '../index.js';
import { messageOf } from '../tasks/errors.js';
import type { ThreadId } from '../tasks/TaskPool.js';

const HOW = {
  exception: 'had an uncaught exception',
  exit: 'exited',
  outOfMemory: 'ran out of memory',
  terminated: 'was terminated, because a task did not stop in time',
} as const;

/** A thread ended under a task. What brought it down, if it was an error, is the `cause`. */
export class WorkerCrashError extends SendrxError {
  override readonly name = 'WorkerCrashError' as const;

  /**
   * @param thread The thread that ended.
   * @param reason How it ended.
   * @param exitCode Its exit code.
   */
  constructor(
    readonly thread: ThreadId,
    readonly reason: 'exception' | 'exit' | 'outOfMemory' | 'terminated',
    readonly exitCode: number,
    options?: ErrorOptions,
  ) {
    const detail =
      reason === 'exit'
        ? ` with code ${exitCode}`
        : reason === 'exception'
          ? `: ${messageOf(options?.cause)}`
          : '';
    super(`Thread ${thread.name} ${HOW[reason]}${detail}`, options);
  }
}

/** A task was refused, because as many as `maxQueue` allows were waiting. */
export class QueueFullError extends SendrxError {
  override readonly name = 'QueueFullError' as const;

  /**
   * @param task The task that was refused.
   * @param maxQueue The limit.
   */
  constructor(
    readonly task: string,
    readonly maxQueue: number,
  ) {
    super(`Task ${describe(task)} was refused: every thread is taken, and maxQueue is ${maxQueue}`);
  }
}

/** The system would not start or change a thread as the options ask. `cause` says why. */
export class ThreadSetupError extends SendrxError {
  override readonly name = 'ThreadSetupError' as const;

  /** @param option The option that could not be applied. It is missing if no thread could be made at all. */
  constructor(
    readonly option: string | undefined,
    cause: unknown,
  ) {
    const what = option === undefined ? 'be started' : `be given its ${option}`;
    super(`A thread could not ${what}: ${messageOf(cause).trim()}`, { cause });
  }
}
