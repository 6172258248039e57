import { describe } from '../errors/arguments.js';
import { SendrxError } from '../index.js';
import { messageOf } from '../tasks/errors.js';

/** Redis gave no answer in time, or only refusals. `cause` is the last refusal or error, if there was one. */
export class RedisUnreachableError extends SendrxError {
  override readonly name = 'RedisUnreachableError' as const;

  /**
   * @param address Where Redis was looked for. It holds no password.
   * @param ms How long it was waited for.
   */
  constructor(
    readonly address: string,
    readonly ms: number,
    cause: unknown,
  ) {
    const why = cause === undefined ? 'it gave no answer' : messageOf(cause);
    super(
      `Redis at ${address} could not be reached for ${ms} ms: ${why}`,
      cause === undefined ? {} : { cause },
    );
  }
}

/** The arguments or the result of a task were larger than `maxPayload`, and were not sent. */
export class PayloadTooLargeError extends SendrxError {
  override readonly name = 'PayloadTooLargeError' as const;

  /**
   * @param task The name of the task.
   * @param part Which way the payload was going. An error that the task threw counts as its result.
   * @param bytes Its size.
   * @param maxPayload The limit.
   */
  constructor(
    readonly task: string,
    readonly part: 'arguments' | 'result',
    readonly bytes: number,
    readonly maxPayload: number,
  ) {
    super(`The ${part} of task ${describe(task)} would take ${bytes} bytes, and maxPayload is ${maxPayload}`);
  }
}

const HOW = {
  stalled: 'it lost its worker each time that it was tried',
  missing: 'it is gone from Redis, and left no result',
} as const;

/** A job will never have a result. It may have run, in part or whole. */
export class JobLostError extends SendrxError {
  override readonly name = 'JobLostError' as const;

  /**
   * @param task The name of the task.
   * @param reason `'stalled'` if it used up `maxAttempts`; `'missing'` if it was removed, or Redis lost its data.
   */
  constructor(
    readonly task: string,
    readonly reason: 'stalled' | 'missing',
  ) {
    super(`The job of task ${describe(task)} was lost: ${HOW[reason]}`);
  }
}
