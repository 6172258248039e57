import { DONE, type Outcome } from '../concepts/ending.js';
import { isThenable } from '../concepts/input.js';
import type { Context, Sink } from '../concepts/protocol.js';
import { reportDropped } from '../errors/hooks.js';
import { Awaiter, type OutcomeListener } from '../senders/Awaiter.js';
import { BaseSender } from '../senders/BaseSender.js';
import { Hub } from '../senders/Hub.js';
import { toSender } from '../sources/from.js';
import type { ShapePlan } from './shape.js';

/** The base of the joins: it runs the leaves of a shape in order, up to `concurrency` at once. */
export abstract class Join extends Hub<never, unknown> implements OutcomeListener<unknown> {
  private started: number = 0;
  private running: number = 0;

  constructor(
    out: Sink<unknown>,
    context: Context,
    protected readonly plan: ShapePlan,
    private readonly concurrency: number,
  ) {
    super(out, context);
  }

  receive(): void {}

  childSettled(outcome: Outcome<unknown>, child: Awaiter<unknown>): void {
    this.running--;
    if (outcome.kind === 'value') this.leafValue(outcome.value, child.index);
    else this.leafWithoutValue(outcome, child);
  }

  protected abstract leafValue(value: unknown, index: number): void;

  protected abstract leafWithoutValue(
    outcome: Exclude<Outcome<never>, { kind: 'value' }>,
    child: Awaiter<unknown>,
  ): void;

  /** Ends the run. Every leaf has ended, and none has ended it before. */
  protected abstract conclude(): void;

  protected override begin(): void {
    // A promise is already running: its rejection must not count as unhandled while it waits for its turn.
    if (this.concurrency < this.plan.leaves.length) this.forUnstartedPromises(() => {});
  }

  protected override pull(): void {
    const { leaves } = this.plan;
    while (this.started < leaves.length && this.running < this.concurrency && !this.closed) {
      const index = this.started++;
      const leaf = leaves[index];
      if (leaf instanceof BaseSender || isThenable(leaf)) {
        this.running++;
        this.start(toSender(this.plan.caller, 'each leaf', leaf), new Awaiter(this, index));
      } else {
        this.leafValue(leaf, index);
      }
    }
    if (this.running === 0 && !this.closed) this.conclude();
  }

  protected override interrupt(): void {
    super.interrupt();
    this.forUnstartedPromises(reportDropped);
  }

  protected succeed(result: unknown): void {
    this.send(result);
    this.close(DONE);
  }

  private forUnstartedPromises(onRejection: (error: unknown) => void): void {
    for (const leaf of this.plan.leaves.slice(this.started)) {
      // Only real promises: other thenables may start their work when then is called.
      if (isThenable(leaf) && Symbol.toStringTag in leaf && leaf[Symbol.toStringTag] === 'Promise')
        leaf.then(undefined, onRejection);
    }
  }
}
