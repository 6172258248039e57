import { RingBuffer } from '../../collections/RingBuffer.js';
import type { Ending } from '../../concepts/ending.js';
import type { Sink } from '../../concepts/protocol.js';
import { Audience } from '../../senders/Audience.js';
import { BaseSender } from '../../senders/BaseSender.js';
import { Member, type Pacer } from './Pacer.js';

/** One group of a `groupBy`. */
export class GroupSender<Key, T> extends BaseSender<T> {
  readonly audience: Audience<GroupMember<T>> = new Audience();
  /** The values that came before the first receiver. */
  unread: RingBuffer<T> | undefined = new RingBuffer();
  ending: Ending | undefined = undefined;

  constructor(
    readonly key: Key,
    readonly pacer: Pacer<T>,
  ) {
    super('many', (out) => new GroupMember(out, this));
  }

  add(value: T): void {
    this.unread?.push(value);
    if (this.unread !== undefined) this.pacer.backlog++;
    for (const member of this.audience.present) {
      member.outlet.send(value);
      member.recount();
    }
  }

  /** Forgets the oldest waiting value, and returns whether there was one. */
  dropOldest(): boolean {
    const before = this.pacer.backlog;
    if (this.unread?.size) {
      this.unread.shift();
      this.pacer.backlog--;
    }
    for (const member of this.audience.present) {
      if (member.outlet.backlog > 0) member.outlet.dropOldest();
      member.recount();
    }
    return this.pacer.backlog < before;
  }

  /** Whether a value added now would have to wait. */
  get behind(): boolean {
    return this.unread !== undefined || this.audience.present.some((member) => !member.outlet.ready);
  }

  end(ending: Ending): void {
    this.ending = ending;
    for (const member of this.audience.present) if (!member.outlet.closed) member.outlet.close(ending);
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
    this.pacer = group.pacer;
  }

  override begin(): void {
    const { group } = this;
    group.audience.add(this);
    if (group.unread !== undefined) {
      this.pacer.backlog -= group.unread.size;
      this.catchUp(group.unread);
      group.unread = undefined;
    }
    if (group.ending !== undefined) this.outlet.close(group.ending);
  }

  override interrupt(): void {
    this.group.audience.delete(this);
    this.pull();
  }
}
