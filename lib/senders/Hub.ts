import type { Ending } from '../concepts/ending.js';
import { type Context, type Sink, UNBOUNDED } from '../concepts/protocol.js';
import type { BaseSender } from './BaseSender.js';
import { Child, type Listener } from './Child.js';
import { drop } from './endings.js';
import { Outlet } from './Outlet.js';
import { connectInner } from './StackBreak.js';

/**
 * An outlet with a set of children. Closing it stops them all, and it ends only after the last of them has.
 * By default it passes its demand up to a child, and ends as a child ends.
 */
export abstract class Hub<In, Out> extends Outlet<Out> implements Listener<In> {
  /** An ending that has to wait for something. It is reported, if an error, should the hub close for another reason. */
  protected postponed: Ending | undefined = undefined;
  private youngest: Child<unknown> | undefined = undefined;

  constructor(
    out: Sink<Out>,
    readonly context: Context,
  ) {
    super(out);
  }

  abstract receive(value: In, child: Child<In>): void;

  feed(child: Child<In>): void {
    child.ask(this.room());
  }

  childEnded(ending: Ending, _child: Child<In>): void {
    this.close(ending);
  }

  /** Whether `child` may be left without demand until `other` has sent something. `share` avoids deadlock by it. */
  holdsBack?(child: Child<unknown>, other: Child<unknown>): boolean;

  /** How many values could go out now. While the receiver is busy that is none, and the outlet looks again later. */
  room(): number {
    if (!this.sending) return this.demand === UNBOUNDED ? Infinity : this.demand;
    this.stale = true;
    return 0;
  }

  remove(child: Child<unknown>): void {
    const { previous, next } = child;
    if (previous !== undefined) previous.next = next;
    if (next !== undefined) next.previous = previous;
    else this.youngest = previous;
    child.previous = child.next = undefined;
    this.letGo();
  }

  /** Runs `sender` as `child`, unless the hub has closed. */
  protected start<T>(sender: BaseSender<T>, child: Child<T>): void {
    if (this.ending !== undefined) return;
    child.declared = sender.cardinality;
    child.previous = this.youngest;
    if (this.youngest !== undefined) this.youngest.next = child;
    this.youngest = child;
    this.hold();
    connectInner(sender, child, this.context);
  }

  /** Runs a side input that is asked for `demand` values in all. That it is done means nothing to the hub. */
  protected watch<T>(
    sender: BaseSender<T>,
    demand: number,
    receive: (value: T, child: Child<T>) => void,
  ): void {
    const listener: Listener<T> = {
      feed: (child) => child.ask(demand),
      receive,
      childEnded: (ending) => ending.kind === 'done' || this.close(ending),
    };
    this.start(sender, new Child(this, listener));
  }

  /** Stops every child but `spared`, oldest first. */
  protected stopChildren(spared?: Child<unknown>): void {
    // Listed first, because stopping one child can end others.
    const children: Child<unknown>[] = [];
    for (let child = this.youngest; child !== undefined; child = child.previous) {
      if (child !== spared && child.state === 'running') children.push(child);
    }
    while (children.length > 0) children.pop()!.stop();
  }

  protected override interrupt(): void {
    if (this.postponed !== this.ending) drop(this.postponed);
    if (this.youngest !== undefined) this.stopChildren();
  }
}
