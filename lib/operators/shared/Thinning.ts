import type { Child } from '../../senders/Child.js';
import type { Wiring } from '../../senders/Relay.js';
import { TimedRelay } from '../../senders/TimedRelay.js';
import { Candidate } from './Candidate.js';

/** The base of operators that let only some values through, by time. They must see each as it comes, so they ask for all. */
export abstract class Thinning<T> extends TimedRelay<T> {
  protected readonly candidate: Candidate<T> = new Candidate(this.outlet);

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
    this.candidate.replace(value);
  }

  override release(): void {
    this.candidate.discard();
  }
}
