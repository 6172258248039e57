import { DONE } from '../concepts/ending.js';
import type { Sink } from '../concepts/protocol.js';
import { type BufferPolicy, offer } from '../senders/buffering.js';
import { Driver } from '../senders/Driver.js';
import { foreignFailure } from '../senders/foreign.js';

type Teardown = (() => void) | { unsubscribe(): void; add?(teardown: () => void): void };

/** Subscribes an observer, and returns its subscription, if it has such a thing. */
export type Subscribe = (observer: object) => Teardown | undefined;

/** Buffers an observable. */
export class ObservableSource<T> extends Driver<T> {
  private readonly teardowns: Set<Teardown> = new Set();

  constructor(
    out: Sink<T>,
    private readonly subscribe: Subscribe,
    private readonly policy: BufferPolicy,
  ) {
    super(out);
  }

  override begin(): void {
    const isClosed = (): boolean => this.outlet.closed;
    // RxJS uses an observer of this shape as the subscriber itself, so that a synchronous producer sees it close.
    const observer = {
      next: (value: T) => offer(this.outlet, value, this.policy),
      error: (error: unknown) => foreignFailure(this.outlet, error),
      complete: () => this.outlet.close(DONE),
      get closed(): boolean {
        return isClosed();
      },
      add: (teardown?: Teardown): void => {
        if (teardown && teardown !== observer) this.keep(teardown);
      },
      remove: (teardown: Teardown) => this.teardowns.delete(teardown),
      unsubscribe: () => this.outlet.close(DONE),
    };
    observer.add(this.subscribe(observer));
  }

  override interrupt(): void {
    for (const teardown of this.teardowns) this.tearDown(teardown);
  }

  private keep(teardown: Teardown): void {
    if (this.outlet.closed) return this.tearDown(teardown);
    this.teardowns.add(teardown);
    // RxJS adds each inner subscription here, and an endless run must not collect them.
    if (typeof teardown === 'object') teardown.add?.(() => this.teardowns.delete(teardown));
  }

  private tearDown(teardown: Teardown): void {
    try {
      if (typeof teardown === 'function') teardown();
      else teardown.unsubscribe?.();
    } catch (error) {
      this.outlet.fail(error);
    }
  }
}
