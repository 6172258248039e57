import { DONE } from '../concepts/ending.js';
import type { Sink } from '../concepts/protocol.js';
import type { SingleSender } from '../concepts/sender.js';
import { checkFunction, checkObject, checkOptionalFunction } from '../errors/arguments.js';
import { warnOfUnknownOptions } from '../errors/warnings.js';
import { Driver } from '../senders/Driver.js';
import { abortableFailure, isAbortBy } from '../senders/foreign.js';
import { source } from '../senders/source.js';

/** Options of {@link task}. */
export interface TaskOptions<E> {
  /** Turns what the work throws into a declared failure. What this throws in turn stays undeclared. */
  readonly catch?: ((error: unknown) => E) | undefined;
  /** Whether a stop waits for the promise to settle. By default it aborts the signal and moves on. */
  readonly awaitAbort?: boolean | undefined;
}

type Work<T> = (signal: AbortSignal) => T | PromiseLike<T>;

/** One run of {@link task}. */
export class Task<T> extends Driver<T> {
  /** Set while the work is running. */
  private controller: AbortController | undefined = undefined;

  constructor(
    out: Sink<T>,
    private readonly work: Work<T>,
    private readonly options: TaskOptions<unknown>,
  ) {
    super(out);
  }

  override begin(): void {
    void this.perform((this.controller = new AbortController()).signal);
  }

  override interrupt(): void {
    this.controller?.abort();
  }

  private async perform(signal: AbortSignal): Promise<void> {
    const { awaitAbort } = this.options;
    if (awaitAbort) this.outlet.hold();
    try {
      const value = await this.work(signal);
      this.controller = undefined;
      this.outlet.send(value);
      this.outlet.close(DONE);
    } catch (error) {
      this.controller = undefined;
      if (!isAbortBy(signal, error)) abortableFailure(this.outlet, this.declare(error), signal, awaitAbort);
    }
    if (awaitAbort) this.outlet.letGo();
  }

  private declare(error: unknown): unknown {
    try {
      return this.options.catch ? this.options.catch(error) : error;
    } catch (undeclared) {
      return undeclared;
    }
  }
}

/**
 * Calls an asynchronous function at the start of each run, and sends its result. A stop aborts the signal.
 *
 * @example
 * ```ts
 * const parsed = task(async () => JSON.parse('{'), { catch: () => 'not JSON' as const });
 * await settle(parsed); // => { kind: 'error', error: 'not JSON' }
 * ```
 */
export function task<T, E = never>(
  work: (signal: AbortSignal) => T | PromiseLike<T>,
  options: TaskOptions<E> = {},
): SingleSender<T, E> {
  checkFunction('task', 'work', work);
  checkObject('task', 'options', options);
  checkOptionalFunction('task', 'catch', options.catch);
  warnOfUnknownOptions('task', options, ['catch', 'awaitAbort']);
  return source('single', (out) => new Task(out, work, options), 'ready');
}
