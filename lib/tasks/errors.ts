import { describe } from '../errors/arguments.js';
import { SendrxError } from '../index.js';

/** The message of whatever was thrown, for quoting in another. */
export function messageOf(error: unknown): string {
  const { message, code } = (error ?? {}) as { message?: unknown; code?: unknown };
  const text = message || code;
  return typeof text === 'string' ? text : describe(error);
}

/** A pool was given work after its shutdown had begun. */
export class PoolClosedError extends SendrxError {
  override readonly name = 'PoolClosedError' as const;

  /** @param task The task that was refused. */
  constructor(readonly task: string) {
    super(`Task ${describe(task)} was refused: the pool has been shut down`);
  }
}

/** The task module exports no function of that name. */
export class UnknownTaskError extends SendrxError {
  override readonly name = 'UnknownTaskError' as const;

  /**
   * @param task The name that was asked for.
   * @param available The names that there are.
   */
  constructor(
    readonly task: string,
    readonly available: readonly string[],
  ) {
    super(`There is no task ${describe(task)}: the module exports ${available.join(', ') || 'no function'}`);
  }
}

/** The arguments or the result of a task could not be copied to the other side. `cause` says why. */
export class CloneError extends SendrxError {
  override readonly name = 'CloneError' as const;

  /**
   * @param task The name of the task.
   * @param part Which way the copy was going.
   */
  constructor(
    readonly task: string,
    readonly part: 'arguments' | 'result',
    cause: unknown,
  ) {
    super(`The ${part} of task ${describe(task)} cannot be cloned: ${messageOf(cause)}`, { cause });
  }
}

/** The task module could not be loaded. `cause` says why. */
export class ModuleLoadError extends SendrxError {
  override readonly name = 'ModuleLoadError' as const;

  /** @param url Where the module was looked for. */
  constructor(
    readonly url: string,
    cause: unknown,
  ) {
    super(`The task module ${url} could not be loaded: ${messageOf(cause)}`, { cause });
  }
}
