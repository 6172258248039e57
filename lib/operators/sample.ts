import type { ErrorOf, SenderInput } from '../concepts/input.js';
import type { NeutralOperator } from '../concepts/sender.js';
import type { BaseSender } from '../senders/BaseSender.js';
import type { Child } from '../senders/Child.js';
import { hubOperator, Relay, type Wiring } from '../senders/Relay.js';
import { toSender } from '../sources/from.js';
import { Candidate } from './shared/Candidate.js';

class Sample<T> extends Relay<T> {
  private readonly candidate: Candidate<T> = new Candidate(this.outlet);

  constructor(
    wiring: Wiring<T, T>,
    private readonly notifier: BaseSender<unknown>,
  ) {
    super(wiring);
  }

  override feed(input: Child<T>): void {
    input.ask(Infinity);
  }

  override receive(value: T): void {
    this.candidate.replace(value);
  }

  override release(): void {
    this.candidate.discard();
  }

  protected override startInput(source: BaseSender<T>): void {
    super.startInput(source);
    this.watch(this.notifier, Infinity, () => this.candidate.send());
  }
}

/**
 * Whenever `notifier` sends a value, sends the newest of upstream if there has been one since the last time.
 *
 * @example
 * ```ts
 * await virtualTime().run(interval(10).pipe(take(6), sample(interval(24)), toArray())); // => [1, 3]
 * ```
 *
 * @see {@link sampleTime}
 */
export function sample<I extends SenderInput>(notifier: I): NeutralOperator<ErrorOf<I>> {
  const sender = toSender('sample', 'notifier', notifier);
  return hubOperator<unknown, never>('sample', (wiring) => new Sample(wiring, sender));
}
