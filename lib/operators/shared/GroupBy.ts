import { DONE, type Ending, STOPPED } from '../../concepts/ending.js';
import {
  DERIVED,
  isLiveSupply,
  liveIn,
  type LiveSource,
  SLACK,
  type Supply,
} from '../../concepts/liveness.js';
import type { Sink } from '../../concepts/protocol.js';
import { BufferOverflowError } from '../../errors/errors.js';
import { type BufferPolicy, liveSource, supplyUnder } from '../../senders/buffering.js';
import { Child, type Listener } from '../../senders/Child.js';
import { drop, isOverflow } from '../../senders/endings.js';
import type { Outlet } from '../../senders/Outlet.js';
import { raised } from '../../senders/ownErrors.js';
import { Relay, type Wiring } from '../../senders/Relay.js';
import { Stage } from '../../senders/Stage.js';
import { toSender } from '../../sources/from.js';
import { subject } from '../../sources/subject.js';
import { type Readers, readersAtStop } from './groupReaders.js';
import { type GroupMember, type GroupOwner, GroupSender } from './GroupSender.js';
import { Pacer } from './Pacer.js';
import { endOf, junctionOf } from './routes.js';

/** Turns a stop from downstream into a request to retire. */
class StopGate<T> extends Stage<T> {
  value(value: T): void {
    this.send(value);
  }

  override stop(): void {
    this.verdict = STOPPED;
    ((this.up as Outlet<T>).driver as GroupBy<unknown, unknown>).retire(this.out);
  }
}

/** The arguments of `groupBy`, checked. */
export interface GroupSettings<Key, T> {
  readonly keyOf: (value: T) => Key;
  readonly duration: ((group: never) => unknown) | undefined;
  readonly policy: BufferPolicy;
  /** Whether the user gave the policy. If not, the limit of a live source holds. */
  readonly hasLimit: boolean;
}

/** One run of `groupBy`. */
export class GroupBy<Key, T> extends Relay<T, GroupSender<Key, T>> implements GroupOwner<T> {
  readonly pacer: Pacer<T> = new Pacer(() => this.paceChanged());
  unread: number = 0;
  private readonly groups: Map<Key, GroupSender<Key, T>> = new Map();
  private readonly supply: Supply;
  // Groups and their values go out as they are read, whichever receiver that was for. That keeps the source's order.
  private readonly ofGroups: LiveSource = { limit: Infinity, waiting: 0, onTaken: () => this.paceChanged() };
  private readonly ofValues: LiveSource | undefined;
  /** Where the values of the groups come together again, as in `mergeMap`. */
  private junction: Outlet<unknown> | undefined = undefined;
  /** How far behind the junction's receiver may be. */
  private readonly slack: number;
  /** The junction's count of requests when the source was last asked. */
  private lastReadAt: number = 0;
  /** Groups whose duration is over, and that may still be waiting downstream for a reader. */
  private readonly expired: GroupSender<Key, T>[] = [];
  /** Set once downstream wants no more groups. */
  private readers: Readers<T> | undefined = undefined;

  constructor(
    wiring: Wiring<T, GroupSender<Key, T>>,
    private readonly settings: GroupSettings<Key, T>,
  ) {
    super({ ...wiring, out: new StopGate(wiring.out) });
    const { policy } = settings;
    this.ofValues = liveSource(this.outlet, policy, settings.hasLimit ? this.pacer.onChange : undefined);
    this.slack = Math.max(Math.min(SLACK, policy.limit) - 1, 1);
    this.supply = isLiveSupply(wiring.source.supply) ? supplyUnder(policy, wiring.source.supply) : 'pausable';
  }

  // Any demand is reason to read on. Waiting for all would hang whenever some groups must wait for others to end.
  override feed(input: Child<T>): void {
    if (input.isAwaited) return;
    if (!(this.pacer.isWanted || this.wantsGroup) || this.pacer.isHeldUp) return;
    if (this.isConsumerBehind) return this.junction!.atNextRequest(this.pacer.onChange);
    this.lastReadAt = this.junction?.requested ?? 0;
    input.ask(1);
  }

  override receive(value: T): void {
    const { outlet, settings } = this;
    // Read first: opening a group changes it.
    const live = (settings.hasLimit ? undefined : outlet.live) ?? this.ofValues;
    const group = this.groupOf(value);
    if (group === undefined || (group.ending !== undefined && !this.keepsFirstValue(group)))
      return outlet.discard(value);
    if (this.unread + this.queued >= settings.policy.limit && !this.makeRoom(group))
      return this.refuse(value);
    group.add(value, live);
  }

  discard(value: T): void {
    this.outlet.discard(value);
  }

  liveSource(): LiveSource | undefined {
    return this.ofValues && liveIn(this.input!.origin.pace());
  }

  joined(member: GroupMember<T>): void {
    this.junction ??= junctionOf(member.outlet.out, this.outlet.out);
    if (this.readers?.end === endOf(member.outlet.out)) this.readers.members.push(member);
  }

  /** Takes a stop from downstream, which the readers of the groups may outlive. */
  retire(downstream: Sink<never>): void {
    const { outlet } = this;
    if (outlet.closed) return outlet.stop();
    this.readers = readersAtStop(this.groups.values(), downstream);
    if (this.readers.ending !== undefined) return outlet.stop();
    this.paceChanged();
  }

  override interrupt(): void {
    super.interrupt();
    const { readers } = this;
    if (readers?.ending !== undefined) {
      for (const { outlet } of readers.members) if (!outlet.closed) outlet.close(readers.ending);
    }
    const ending = this.outlet.ending!;
    const { discards, live } = this.outlet;
    for (const group of this.groups.values()) {
      group.end(ending, live && DERIVED);
      if (discards !== undefined && (ending.kind === 'stopped' || isOverflow(ending)))
        group.discardUnread(discards);
    }
  }

  // Looking for new groups is no reason to pass the limit.
  private get wantsGroup(): boolean {
    return (
      this.readers === undefined && this.outlet.room() > 0 && this.queued < (this.settings.policy.limit || 1)
    );
  }

  /** How many values wait for the receivers of groups. */
  private get queued(): number {
    return this.pacer.backlog + (this.ofValues?.waiting ?? 0);
  }

  /** A new group may have ended already. If by a stop, it keeps its first value for a late reader, unless that is discarded. */
  private keepsFirstValue(group: GroupSender<Key, T>): boolean {
    return group.observed === undefined && this.outlet.discards === undefined;
  }

  /** Whether `group` can take a value at the limit: it need not wait, or an older one has made way. */
  private makeRoom(group: GroupSender<Key, T>): boolean {
    return !group.behind || (this.settings.policy.overflow === 'dropOldest' && group.dropOldest());
  }

  private refuse(value: T): void {
    const { overflow, limit } = this.settings.policy;
    this.outlet.discard(value);
    if (overflow === 'error') this.outlet.fail(raised(new BufferOverflowError(limit)));
  }

  // Not through `inspect`, whose one call site for all callbacks cannot be inlined.
  private groupOf(value: T): GroupSender<Key, T> | undefined {
    const { keyOf } = this.settings;
    try {
      const key = keyOf(value);
      return this.groups.get(key) ?? (this.readers ? undefined : this.open(key));
    } catch (error) {
      this.outlet.discard(value);
      throw error;
    }
  }

  private open(key: Key): GroupSender<Key, T> {
    const { outlet } = this;
    const { discards } = outlet;
    const { duration } = this.settings;
    const group = new GroupSender(key, this, this.supply);
    this.groups.set(key, group);
    discards?.bundle(group, { [Symbol.iterator]: () => (group.discardUnread(discards), [].values()) });
    outlet.live = this.ofGroups;
    outlet.send(group);
    if (duration === undefined || outlet.closed) return group;

    group.observed = subject();
    const sender = toSender(
      'groupBy',
      'the result of duration',
      duration(Object.assign(group.observed, { key }) as never),
    );
    const listener: Listener<unknown> = {
      feed: (child) => child.ask(1),
      receive: (_value, child) => (this.expire(group, DONE), child.stop()),
      childEnded: (ending) => this.expire(group, ending),
    };
    this.children.start(sender, new Child(this.children, listener));
    return group;
  }

  private expire(group: GroupSender<Key, T>, ending: Ending): void {
    if (group.ending !== undefined) return drop(ending);
    if (group.unread !== undefined) this.expired.push(group);
    else if (group.audience.size === 0) drop(ending);
    this.groups.delete(group.key);
    group.end(ending, this.outlet.live && DERIVED);
    this.paceChanged();
  }

  // No one group need be far behind for the consumer of them all to be. If other values keep it so, ours still get a turn.
  private get isConsumerBehind(): boolean {
    const { junction, slack } = this;
    return junction !== undefined && junction.unmet <= -slack && junction.requested - this.lastReadAt < SLACK;
  }

  private paceChanged(): void {
    if (this.outlet.closed) return;
    // Now nobody may ever read them, and they are the garbage collector's to bound.
    while (this.expired.length > 0 && this.ofGroups.waiting === 0) this.expired.pop()!.uncount();
    const members = this.readers?.members;
    while (members?.at(-1)?.outlet.closed) members.pop();
    // A group that is still waiting downstream will have a reader yet.
    if (members?.length === 0 && this.ofGroups.waiting === 0) this.outlet.stop();
    else if (this.input !== undefined) this.feed(this.input);
  }
}
