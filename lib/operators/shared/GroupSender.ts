import { RingBuffer } from '../../collections/RingBuffer.js';
import type { Discards } from '../../concepts/discards.js';
import type { Ending } from '../../concepts/ending.js';
import { DERIVED, type LiveSource, type Pace, type Supply } from '../../concepts/liveness.js';
import type { Sink } from '../../concepts/protocol.js';
import { Audience } from '../../senders/Audience.js';
import { BaseSender } from '../../senders/BaseSender.js';
import type { Subject } from '../../sources/subject.js';
import { Member, type Pacer } from './Pacer.js';

/** What a group needs of its `groupBy`. */
export interface GroupOwner<T> {
  readonly pacer: Pacer<T>;
  /** How many values wait in groups that have had no receiver. */
  unread: number;
  /** The live source of the values, if they are live and may travel. */
  liveSource(): LiveSource | undefined;
  joined(member: GroupMember<T>): void;
  discard(value: T): void;
}

/** One group of a `groupBy`. */
export class GroupSender<Key, T> extends BaseSender<T> {
  readonly audience: Audience<GroupMember<T>> = new Audience();
  /** The values that came before the first receiver. */
  unread: RingBuffer<T> | undefined = new RingBuffer();
  ending: Ending | undefined = undefined;
  /** Whether the unread values count against the limit. */
  private isCounted: boolean = true;
  /** The group as its `duration` sees it. That must neither take the unread values nor make the source be read. */
  observed: Subject<T> | undefined = undefined;

  constructor(
    readonly key: Key,
    readonly owner: GroupOwner<T>,
    supply: Supply,
  ) {
    super('many', (out) => new GroupMember(out, this), supply);
  }

  private get pacer(): Pacer<T> {
    return this.owner.pacer;
  }

  add(value: T, live: LiveSource | undefined): void {
    if (this.unread !== undefined) this.keep(value, this.unread);
    for (const member of this.audience.present) {
      if (member.outlet.closed) continue;
      member.outlet.live = live;
      member.outlet.send(value);
      member.recount();
    }
    this.observed?.value(value);
  }

  /** Stops counting the unread values against the limit. */
  uncount(): void {
    if (this.isCounted) this.owner.unread -= this.unread?.size ?? 0;
    this.isCounted = false;
  }

  /** Offers the unread values to `discards`, and keeps those that it does not want. */
  discardUnread(discards: Discards): void {
    const { unread } = this;
    this.uncount();
    for (let left = unread?.size ?? 0; left > 0; left--) {
      const value = unread!.shift();
      if (!discards.take(value)) unread!.push(value);
    }
  }

  /** Forgets the oldest waiting value, and returns whether there was one. */
  dropOldest(): boolean {
    const before = this.owner.unread + this.pacer.backlog;
    if (this.unread?.size) {
      this.owner.discard(this.unread.shift());
      this.owner.unread--;
    }
    for (const member of this.audience.present) {
      if (member.outlet.backlog > 0) member.outlet.dropOldest();
      member.recount();
    }
    return this.owner.unread + this.pacer.backlog < before;
  }

  /** Whether a value added now would have to wait. */
  get behind(): boolean {
    return this.unread !== undefined || this.audience.present.some((member) => !member.outlet.ready);
  }

  end(ending: Ending, live: LiveSource | undefined): void {
    this.ending = ending;
    for (const { outlet } of this.audience.present) {
      outlet.live = live;
      if (!outlet.closed) outlet.close(ending);
    }
  }

  private keep(value: T, unread: RingBuffer<T>): void {
    unread.push(value);
    if (this.isCounted) this.owner.unread++;
  }
}

/** One receiver of a group. */
export class GroupMember<T> extends Member<T> {
  protected readonly pacer: Pacer<T>;

  constructor(
    out: Sink<T>,
    private readonly group: GroupSender<unknown, T>,
  ) {
    super(out);
    this.pacer = group.owner.pacer;
  }

  // Never paused: the other groups bring it values, whether or not it asks.
  override pace(): Pace {
    return this.group.owner.liveSource();
  }

  override begin(): void {
    const { group } = this;
    group.audience.add(this);
    group.owner.joined(this);
    if (group.unread !== undefined) {
      group.uncount();
      this.catchUp(group.unread, this.pace() && DERIVED);
      group.unread = undefined;
    }
    if (group.ending !== undefined) this.outlet.close(group.ending);
  }

  override interrupt(): void {
    this.group.audience.delete(this);
    this.pull();
  }
}
