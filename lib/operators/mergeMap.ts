import type { SenderInput } from '../concepts/input.js';
import type { Pace } from '../concepts/liveness.js';
import { checkFunction } from '../errors/arguments.js';
import { sendKnown } from '../fusion/knownValues.js';
import type { Child } from '../senders/Children.js';
import { concurrencyOf, type ConcurrencyOptions } from '../senders/concurrency.js';
import { Inbox } from '../senders/Inbox.js';
import { hubOperator, type Wiring } from '../senders/Relay.js';
import { Flatten, type FlattenOperator, type Project } from './shared/Flatten.js';

/** Runs up to `concurrency` inner senders, and asks upstream only for as many values as it has free slots. */
export class MergeMap<In, Out> extends Flatten<In, Out> {
  /** How many inners are running, or have ended and left a result that has not been taken. */
  private slotsInUse: number = 0;

  constructor(
    wiring: Wiring<In, Out>,
    name: string,
    project: Project<In, unknown>,
    private readonly concurrency: number,
  ) {
    super(wiring, name, project);
  }

  receive(value: In): void {
    const { outlet, inners } = this;
    const { live } = outlet;
    const inner = outlet.postponed === undefined ? this.innerFor(value) : undefined;
    if (inner === undefined || (!inners.leading && sendKnown(inner, outlet))) return;
    if (this.concurrency === Infinity) return inners.admit(inner, live);

    // With a limit, only what is in memory travels on with a live value. The result of work waits in its slot.
    this.slotsInUse++;
    inners.admit(inner, inner.supply === 'ready' ? live : undefined);
    inners.latest!.cause = undefined;
  }

  override holdsBack(child: Child<unknown>): boolean {
    return child === this.outer && this.concurrency !== Infinity;
  }

  override pace(): Pace {
    const awaitsDemand = this.inners.active < this.concurrency && this.outer.inbox?.size;
    return awaitsDemand ? 'paused' : super.pace();
  }

  override begin(): void {
    if (this.concurrency !== Infinity) {
      this.outer.inbox = new Inbox(this.outer, (isLive) => isLive && this.hasSlotForLive());
    }
    super.begin();
  }

  protected askOuter(): void {
    const { concurrency, inners, outer, outlet } = this;
    if (concurrency === Infinity) return inners.askInTurn(outer);
    const room = outlet.room();
    this.slotsInUse = Math.min(this.slotsInUse, inners.active + Math.max(-room, 0));
    if (concurrency === 1) outer.ask(Math.min(room, 1) - inners.active);
    else if (outlet.requested > 0) outer.ask(concurrency - this.slotsInUse);
  }

  // A live result has gone on ahead, and takes no slot from the next live value. Any other does, and with one slot it
  // does so until the receiver asks again, which keeps the two in step.
  private hasSlotForLive(): boolean {
    const { concurrency, inners, outlet } = this;
    if (concurrency === 1 && !inners.lastWasLive) return false;
    return Math.min(this.slotsInUse, inners.active + outlet.backlog) < concurrency;
  }
}

/**
 * Makes a sender of each value, runs them side by side, and sends their values as they come. The first failure
 * stops the rest. The default concurrency is `Infinity`.
 *
 * @example
 * ```ts
 * const slept = from([30, 10]).pipe(mergeMap((ms) => timer(ms).pipe(map(() => ms)), { concurrency: 2 }), toArray());
 * await virtualTime().run(slept); // => [10, 30]
 * ```
 */
export function mergeMap<T, I extends SenderInput>(
  project: Project<T, I>,
  options: ConcurrencyOptions = {},
): FlattenOperator<T, I> {
  checkFunction('mergeMap', 'project', project);
  const concurrency = concurrencyOf('mergeMap', options, Infinity);
  return hubOperator<T, never>(
    'mergeMap',
    (wiring) => new MergeMap(wiring, 'mergeMap', project, concurrency),
  );
}
