import { type Ending, failure } from '../concepts/ending.js';
import type { SenderInput } from '../concepts/input.js';
import type { Operation, SubmitOptions } from '../concepts/sender.js';
import { SendrxError } from '../errors/errors.js';
import { reportUnhandled } from '../errors/hooks.js';
import { combine } from '../senders/endings.js';
import { contextFor } from '../senders/Run.js';
import { unwatchSignal, watchSignal } from '../senders/signals.js';
import type { UserContext } from '../senders/UserContext.js';
import { toSender } from '../sources/from.js';

/** A home for runs that are started one by one. `await using` stops it, so that no child outlives the block. */
export interface Scope extends AsyncDisposable {
  /**
   * Starts a child, and ignores its values. Its failure stops all the others. Once a failure or the signal has
   * stopped the scope, a new child starts no work; after `stop`, this throws.
   */
  spawn(input: SenderInput): Operation;
  /** Resolves when no child is left, or rejects then with the first failure. */
  join(): Promise<void>;
  /** Stops every child, closes the scope for good, and then is {@link Scope.join}. */
  stop(): Promise<void>;
}

// A failure waits in its scope for a join. If the scope is collected first, nobody will ever come for it.
let unclaimed: FinalizationRegistry<unknown> | undefined;

class ChildScope implements Scope {
  private readonly controller: AbortController = new AbortController();
  private readonly stopper: { stop(): void } = { stop: () => this.controller.abort() };
  private running: number = 0;
  private failed: Ending | undefined = undefined;
  private claimed: boolean = false;
  private closed: boolean = false;
  private readonly joiners: (() => void)[] = [];

  private readonly childOptions: SubmitOptions & Pick<UserContext, 'inherited'>;

  constructor(private readonly options: SubmitOptions) {
    this.childOptions = { signal: this.controller.signal, inherited: contextFor('scope', options) };
  }

  spawn(input: SenderInput): Operation {
    const sender = toSender('spawn', 'input', input);
    if (this.closed) throw new SendrxError('spawn: the scope has been stopped');
    const { signal } = this.options;
    if (this.running++ === 0 && signal !== undefined) watchSignal(signal, this.stopper);
    const childEnded = (): void => this.childEnded();
    const error = (reason: unknown): void => {
      this.childFailed(reason);
      childEnded();
    };
    return sender.submit({ done: childEnded, stopped: childEnded, error }, this.childOptions);
  }

  async join(): Promise<void> {
    while (this.running > 0) await new Promise<void>((resolve) => this.joiners.push(resolve));
    if (this.failed?.kind !== 'error') return;
    this.claimed = true;
    unclaimed?.unregister(this);
    throw this.failed.error;
  }

  stop(): Promise<void> {
    this.closed = true;
    this.controller.abort();
    return this.join();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    // Thrown again after a join has thrown it, the failure would be wrapped in a SuppressedError.
    if (this.claimed) await this.stop().catch(() => {});
    else await this.stop();
  }

  private childFailed(error: unknown): void {
    if (this.failed === undefined)
      (unclaimed ??= new FinalizationRegistry(reportUnhandled)).register(this, error, this);
    this.failed = combine(this.failed, failure(error));
    this.controller.abort();
  }

  private childEnded(): void {
    if (--this.running > 0) return;
    if (this.options.signal !== undefined) unwatchSignal(this.options.signal, this.stopper);
    for (const resolve of this.joiners.splice(0)) resolve();
  }
}

/**
 * Opens a scope. Its children get the clock of `options`, and are stopped by its signal.
 *
 * @example
 * ```ts
 * const log: string[] = [];
 * {
 *   await using background = scope();
 *   background.spawn(never().pipe(finalize(() => log.push('cleaned up'))));
 * }
 * log; // => ['cleaned up']
 * ```
 */
export function scope(options: SubmitOptions = {}): Scope {
  return new ChildScope(options);
}
