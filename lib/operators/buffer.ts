import type { BufferOptions, NeutralOperator } from '../concepts/sender.js';
import { type BufferPolicy, bufferPolicy, offer } from '../senders/buffering.js';
import type { Child } from '../senders/Children.js';
import { hubOperator, Relay, type Wiring } from '../senders/Relay.js';

class Buffered<T> extends Relay<T> {
  constructor(
    wiring: Wiring<T, T>,
    private readonly policy: BufferPolicy,
  ) {
    super(wiring);
  }

  override feed(input: Child<T>): void {
    input.ask(Infinity);
  }

  override receive(value: T): void {
    offer(this.outlet, value, this.policy);
  }
}

/**
 * Takes everything from upstream, whatever the demand. A slow receiver then drops values or fails, as `options` say.
 *
 * @example
 * ```ts
 * const seen: number[] = [];
 * const latest = range(0, 100).pipe(buffer({ limit: 1, overflow: 'dropOldest' }));
 * for await (const n of latest) seen.push(n);
 * seen; // => [0, 99]
 * ```
 */
export function buffer(options?: BufferOptions): NeutralOperator {
  const policy = bufferPolicy('buffer', options);
  return hubOperator<unknown, never>('buffer', (wiring) => new Buffered(wiring, policy));
}
