import { LATEST_ONLY, offer } from '../../senders/buffering.js';
import type { Child } from '../../senders/Child.js';
import type { Wiring } from '../../senders/Relay.js';
import { TimedRelay } from '../../senders/TimedRelay.js';

/**
 * The base of operators that let only some values through, by time. They must see each value as it comes, so they
 * ask for everything; and without demand they keep just the newest result.
 */
export abstract class Thinning<T> extends TimedRelay<T> {
  protected hasCandidate: boolean = false;
  private candidate: T | undefined = undefined;

  constructor(
    wiring: Wiring<T, T>,
    protected readonly ms: number,
  ) {
    super(wiring);
  }

  override feed(input: Child<T>): void {
    input.ask(Infinity);
  }

  override receive(value: T): void {
    this.release();
    this.hasCandidate = true;
    this.candidate = value;
  }

  override release(): void {
    if (this.hasCandidate) this.outlet.discard(this.candidate);
  }

  /** Sends the newest value, unless it has been sent. */
  protected sendCandidate(): void {
    if (!this.hasCandidate) return;
    const value = this.candidate as T;
    this.hasCandidate = false;
    this.candidate = undefined;
    this.outlet.live = undefined;
    offer(this.outlet, value, LATEST_ONLY);
  }
}
