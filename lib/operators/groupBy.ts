import { failure, STOPPED } from '../concepts/ending.js';
import type { Sink } from '../concepts/protocol.js';
import type { BufferOptions, ManySender, Operator } from '../concepts/sender.js';
import { checkFunction } from '../errors/arguments.js';
import { BufferOverflowError } from '../errors/errors.js';
import { type BufferPolicy, bufferPolicy } from '../senders/buffering.js';
import type { Child } from '../senders/Children.js';
import type { Outlet } from '../senders/Outlet.js';
import { hubOperator, Relay, type Wiring } from '../senders/Relay.js';
import { Stage } from '../senders/Stage.js';
import type { UntypedOperator } from '../senders/stageOperator.js';
import { type Readers, readersAtStop } from './shared/groupReaders.js';
import { GroupSender } from './shared/GroupSender.js';
import { Pacer } from './shared/Pacer.js';

/** The values that have one key. */
export interface Group<Key, T> extends ManySender<T> {
  /** The key. */
  readonly key: Key;
}

// A slow group holds the source up only once it is this far behind, so that the others need not march in step.
const SLACK: number = 256;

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

class GroupBy<Key, T> extends Relay<T, GroupSender<Key, T>> {
  private readonly groups: Map<Key, GroupSender<Key, T>> = new Map();
  private readonly pacer: Pacer<T> = new Pacer(SLACK, () => this.paceChanged());
  /** Set once downstream wants no more groups. */
  private readers: Readers<T> | undefined = undefined;

  constructor(
    wiring: Wiring<T, GroupSender<Key, T>>,
    private readonly keyOf: (value: T) => Key,
    private readonly policy: BufferPolicy,
  ) {
    super({ ...wiring, out: new StopGate(wiring.out) });
  }

  // Any demand is reason to read on. Waiting for all would hang whenever some groups must wait for others to end.
  override feed(input: Child<T>): void {
    const wantsGroup = this.readers === undefined && this.outlet.room() > 0;
    if ((wantsGroup || this.pacer.hungry.size > 0) && !this.pacer.heldUp) input.ask(1);
  }

  override receive(value: T): void {
    const key = this.keyOf(value);
    let group = this.groups.get(key);
    if (group === undefined) {
      if (this.readers !== undefined) return;
      this.groups.set(key, (group = new GroupSender(key, this.pacer)));
      this.outlet.send(group);
    }
    if (this.pacer.backlog >= this.policy.limit && group.behind) {
      if (this.policy.overflow === 'error')
        return this.outlet.abandon(failure(new BufferOverflowError(this.policy.limit)));
      if (this.policy.overflow === 'dropNewest' || !group.dropOldest()) return;
    }
    group.add(value);
  }

  /** Takes a stop from downstream, which the readers of the groups may outlive. */
  retire(downstream: Sink<never>): void {
    const { outlet } = this;
    if (outlet.closed) return outlet.stop();
    this.readers = readersAtStop(this.groups.values(), downstream);
    if (this.readers.ending !== undefined) return outlet.stop();
    this.paceChanged();
    // Groups that were waiting for demand go to the gate, which drops them.
    outlet.request(Infinity);
  }

  override interrupt(): void {
    super.interrupt();
    const { readers } = this;
    if (readers?.ending !== undefined) {
      for (const { outlet } of readers.members) if (!outlet.closed) outlet.close(readers.ending);
    }
    const ending = this.outlet.ending!;
    for (const group of this.groups.values()) group.end(ending);
  }

  private paceChanged(): void {
    if (this.outlet.closed) return;
    const members = this.readers?.members;
    while (members?.at(-1)?.outlet.closed) members.pop();
    if (members?.length === 0) this.outlet.stop();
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
