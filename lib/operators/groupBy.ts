import { STOPPED } from '../concepts/ending.js';
import { DERIVED, liveIn, type LiveSource, SLACK, type Supply } from '../concepts/liveness.js';
import type { Sink } from '../concepts/protocol.js';
import type { BufferOptions, ManySender, Operator } from '../concepts/sender.js';
import { checkFunction } from '../errors/arguments.js';
import { BufferOverflowError } from '../errors/errors.js';
import {
  type BufferPolicy,
  bufferPolicy,
  DEFAULT_BUFFER,
  liveSource,
  supplyUnder,
} from '../senders/buffering.js';
import type { Child } from '../senders/Children.js';
import type { Outlet } from '../senders/Outlet.js';
import { hubOperator, Relay, type Wiring } from '../senders/Relay.js';
import { Stage } from '../senders/Stage.js';
import type { UntypedOperator } from '../senders/stageOperator.js';
import { type Readers, readersAtStop } from './shared/groupReaders.js';
import { type GroupMember, type GroupOwner, GroupSender } from './shared/GroupSender.js';
import { Pacer } from './shared/Pacer.js';
import { endOf, junctionOf } from './shared/routes.js';

/** The values that have one key. */
export interface Group<Key, T> extends ManySender<T> {
  /** The key. */
  readonly key: Key;
}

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

class GroupBy<Key, T> extends Relay<T, GroupSender<Key, T>> implements GroupOwner<T> {
  readonly pacer: Pacer<T> = new Pacer(() => this.paceChanged());
  private readonly groups: Map<Key, GroupSender<Key, T>> = new Map();
  private readonly supply: Supply;
  // Groups and their values go out as they are read, whichever receiver that was for. That keeps the source's order.
  private readonly ofGroups: LiveSource = { limit: Infinity, waiting: 0, onTaken: () => this.paceChanged() };
  private readonly ofValues: LiveSource | undefined;
  /** Where the values of the groups come together again, as in `mergeMap`. */
  private junction: Outlet<unknown> | undefined = undefined;
  /** The junction's count of requests when the source was last asked. */
  private lastReadAt: number = 0;
  /** Set once downstream wants no more groups. */
  private readers: Readers<T> | undefined = undefined;

  constructor(
    wiring: Wiring<T, GroupSender<Key, T>>,
    private readonly keyOf: (value: T) => Key,
    private readonly policy: BufferPolicy,
  ) {
    super({ ...wiring, out: new StopGate(wiring.out) });
    this.ofValues = liveSource(this.outlet, policy);
    this.supply = wiring.source.supply === 'live' ? supplyUnder(policy) : 'pausable';
  }

  // Any demand is reason to read on. Waiting for all would hang whenever some groups must wait for others to end.
  override feed(input: Child<T>): void {
    if (input.isAwaited) return;
    const isWanted = this.pacer.isWanted || (this.readers === undefined && this.outlet.room() > 0);
    if (!isWanted || this.isConsumerBehind || this.pacer.isHeldUp) return;
    this.lastReadAt = this.junction?.requested ?? 0;
    input.ask(1);
  }

  override receive(value: T): void {
    const { outlet, ofValues, policy } = this;
    // The limit of a live source holds, unless one was given here.
    const live = (policy === DEFAULT_BUFFER && outlet.live) || ofValues;
    const key = this.keyOf(value);
    let group = this.groups.get(key);
    if (group === undefined) {
      if (this.readers !== undefined) return;
      this.groups.set(key, (group = new GroupSender(key, this, this.supply)));
      outlet.live = this.ofGroups;
      outlet.send(group);
    }
    if (this.pacer.backlog + (ofValues?.waiting ?? 0) >= policy.limit && group.behind) {
      if (policy.overflow === 'error') return outlet.fail(new BufferOverflowError(policy.limit));
      if (policy.overflow === 'dropNewest' || !group.dropOldest()) return;
    }
    group.add(value, live);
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
    for (const group of this.groups.values()) group.end(ending, this.outlet.live && DERIVED);
  }

  // No one group need be far behind for the consumer of them all to be. If other values keep it so, ours still get a turn.
  private get isConsumerBehind(): boolean {
    const { junction } = this;
    return (
      junction !== undefined && junction.unmet <= 1 - SLACK && junction.requested - this.lastReadAt < SLACK
    );
  }

  private paceChanged(): void {
    if (this.outlet.closed) return;
    const members = this.readers?.members;
    while (members?.at(-1)?.outlet.closed) members.pop();
    // A group that is still waiting downstream will have a reader yet.
    if (members?.length === 0 && this.ofGroups.waiting === 0) this.outlet.stop();
    else if (this.input !== undefined) this.feed(this.input);
  }
}

/**
 * Sends a {@link Group} for each new key. A group keeps its values until its first receiver comes; `options`
 * bound the values that wait in all groups together.
 *
 * @example
 * ```ts
 * await range(0, 5).pipe(
 *   groupBy((n) => n % 2),
 *   mergeMap((group) => group.pipe(toArray())),
 *   toArray(),
 *   get,
 * ); // => [[0, 2, 4], [1, 3]]
 * ```
 */
export function groupBy<T, Key>(
  keyOf: (value: T) => Key,
  options?: BufferOptions,
): Operator<T, Group<Key, T>> {
  checkFunction('groupBy', 'keyOf', keyOf);
  const policy = bufferPolicy('groupBy', options);
  return hubOperator<T, GroupSender<Key, T>>(
    'groupBy',
    (wiring) => new GroupBy(wiring, keyOf, policy),
  ) as UntypedOperator<T, never>;
}
