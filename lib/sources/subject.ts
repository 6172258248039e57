import { RingBuffer } from '../collections/RingBuffer.js';
import type { Cardinality, Many, Single } from '../concepts/cardinality.js';
import { DONE, type Ending, failure, STOPPED } from '../concepts/ending.js';
import type { Sink } from '../concepts/protocol.js';
import type { BufferOptions, Sender } from '../concepts/sender.js';
import { sendToAll } from '../fusion/sendToAll.js';
import { Audience } from '../senders/Audience.js';
import { BaseSender } from '../senders/BaseSender.js';
import {
  type BufferPolicy,
  bufferPolicy,
  DEFAULT_BUFFER,
  liveSource,
  offer,
  supplyUnder,
} from '../senders/buffering.js';
import { Driver } from '../senders/Driver.js';
import { drop } from '../senders/endings.js';
import type { Outlet } from '../senders/Outlet.js';

/** A sender that you send through by hand. It is a receiver too, and its methods need no `this`. */
export interface Subject<T, E = never, C extends Cardinality = Many> extends Sender<T, E, C> {
  /** Sends a value to every receiver. */
  readonly value: (value: T) => void;
  /** Ends every run, present and future, as complete. */
  readonly done: () => void;
  /** Ends every run, present and future, as failed. */
  readonly error: (error: unknown) => void;
  /** Ends every run, present and future, as cut short. */
  readonly stopped: () => void;
}

class Membership<T> extends Driver<T> {
  constructor(
    out: Sink<T>,
    private readonly subject: Broadcast<T>,
  ) {
    super(out);
    this.outlet.live = liveSource(this.outlet, subject.policy);
  }

  override begin(): void {
    this.subject.join(this.outlet);
  }

  override interrupt(): void {
    this.subject.audience.delete(this.outlet);
  }
}

class Broadcast<T> extends BaseSender<T> {
  readonly audience: Audience<Outlet<T>> = new Audience();
  private ending: Ending | undefined = undefined;
  /** A Single's value, for receivers that come late. */
  private result: { readonly value: T } | undefined = undefined;
  private sending: boolean = false;
  /** Values sent from inside a callback. They wait here, so that all receivers see one order. */
  private waiting: RingBuffer<T> | undefined = undefined;

  readonly done = (): void => this.end(DONE);
  readonly error = (error: unknown): void => this.end(failure(error));
  readonly stopped = (): void => this.end(STOPPED);

  readonly value = (value: T): void => {
    if (this.ending !== undefined) return;
    if (this.cardinality === 'single') {
      this.result = { value };
      this.ending = DONE;
    }
    if (this.sending) return (this.waiting ??= new RingBuffer()).push(value);
    this.sending = true;
    this.sendRound(value);
    while (this.waiting?.size) this.sendRound(this.waiting.shift());
    this.sending = false;
    if (this.ending !== undefined) this.endRound(this.ending);
  };

  constructor(
    cardinality: Cardinality,
    readonly policy: BufferPolicy,
  ) {
    super(cardinality, (out) => new Membership(out, this), supplyUnder(policy, 'hot'));
  }

  join(outlet: Outlet<T>): void {
    if (this.ending === undefined) return this.audience.add(outlet);
    if (this.result !== undefined) outlet.send(this.result.value);
    outlet.close(this.ending);
  }

  private end(ending: Ending): void {
    if (this.ending !== undefined) return drop(ending);
    this.ending = ending;
    if (!this.sending) this.endRound(ending);
  }

  private sendRound(value: T): void {
    const { present } = this.audience;
    let index = 0;
    while ((index = sendToAll(present, value, index)) < present.length) {
      const outlet = present[index++]!;
      if (!outlet.closed) offer(outlet, value, this.policy);
    }
  }

  private endRound(ending: Ending): void {
    for (const outlet of this.audience.present) if (!outlet.closed) outlet.close(ending);
  }
}

/**
 * A Many that you send through by hand. A receiver gets what is sent after it joins, and one that is slow holds no other up.
 *
 * @example
 * ```ts
 * const clicks = subject<string>();
 * const all = clicks.pipe(toArray(), get);
 * clicks.value('left');
 * clicks.done();
 * await all; // => ['left']
 * ```
 */
export function subject<T, E = never>(options?: BufferOptions): Subject<T, E> {
  return new Broadcast<T>('many', bufferPolicy('subject', options)) as unknown as Subject<T, E>;
}

/**
 * A Single that you complete by hand: a promise and its future in one. Receivers that come late get the result too.
 *
 * @example
 * ```ts
 * const answer = singleSubject<number>();
 * answer.value(42);
 * await get(answer); // => 42
 * ```
 */
export function singleSubject<T, E = never>(): Subject<T, E, Single> {
  return new Broadcast<T>('single', DEFAULT_BUFFER) as unknown as Subject<T, E, Single>;
}
