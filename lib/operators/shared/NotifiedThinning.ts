import type { SenderInput } from '../../concepts/input.js';
import type { Child } from '../../senders/Child.js';
import { Relay, type Wiring } from '../../senders/Relay.js';
import { toSender } from '../../sources/from.js';
import { Candidate } from './Candidate.js';
import { Notifier } from './Notifier.js';

/** `Thinning`, for operators that wait for a sender in place of a time. */
export abstract class NotifiedThinning<T> extends Relay<T> {
  protected readonly candidate: Candidate<T> = new Candidate(this.outlet);
  protected readonly notifier: Notifier = new Notifier(this.children, () => this.notify());

  constructor(
    wiring: Wiring<T, T>,
    private readonly name: string,
    private readonly durationOf: (value: T) => SenderInput,
  ) {
    super(wiring);
  }

  override feed(input: Child<T>): void {
    input.ask(Infinity);
  }

  override release(): void {
    this.candidate.discard();
  }

  /** Called when a duration is over. */
  protected notify(): void {
    this.candidate.send();
  }

  protected startDuration(value: T): void {
    const { durationOf } = this;
    if (!this.outlet.closed)
      this.notifier.waitFor(toSender(this.name, 'the result of durationOf', durationOf(value)));
  }
}
