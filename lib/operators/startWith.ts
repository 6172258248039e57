import type { ManySender, Sender } from '../concepts/sender.js';
import { hubOperator, Relay, type Wiring } from '../senders/Relay.js';

class StartWith<T> extends Relay<T> {
  constructor(
    wiring: Wiring<T, T>,
    private readonly values: readonly T[],
  ) {
    super(wiring);
  }

  override begin(): void {
    for (const value of this.values) this.outlet.send(value);
  }
}

/**
 * Sends `values` before those of upstream.
 *
 * @example
 * ```ts
 * await just(2).pipe(startWith(0, 1), toArray(), get); // => [0, 1, 2]
 * ```
 */
export function startWith<Values extends unknown[]>(
  ...values: Values
): <T, E>(source: Sender<T, E>) => ManySender<T | Values[number], E> {
  return hubOperator<unknown, never>('startWith', (wiring) => new StartWith<unknown>(wiring, values), 'many');
}
