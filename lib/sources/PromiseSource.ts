import { DONE } from '../concepts/ending.js';
import type { Sink } from '../concepts/protocol.js';
import { foreignFailure } from '../senders/foreign.js';
import { Outlet } from '../senders/Outlet.js';

/** Sends what a promise resolves to. A stop does not wait for the promise. */
export class PromiseSource<T> extends Outlet<T> {
  constructor(
    out: Sink<T>,
    private readonly promise: PromiseLike<T>,
  ) {
    super(out);
  }

  protected override begin(): void {
    Promise.resolve(this.promise).then(
      (value) => {
        this.send(value);
        this.close(DONE);
      },
      (error: unknown) => foreignFailure(this, error),
    );
  }
}
