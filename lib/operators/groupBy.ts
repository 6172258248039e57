import { DONE, type Ending, failure, STOPPED } from '../concepts/ending.js';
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
import { type GroupMember, GroupSender } from './shared/GroupSender.js';
import { Pacer } from './shared/Pacer.js';
import { causeOfStop, Route } from './shared/Route.js';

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
  /** Set once downstream wants no more groups: those of its receivers that are still reading the ones it has. */
  private readers: GroupMember<T>[] | undefined = undefined;
  private farewell: { readonly readers: GroupMember<T>[]; readonly ending: Ending } | undefined = undefined;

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
    const { end } = new Route(outlet.out);
    const members = [...this.groups.values()].flatMap((group) => group.audience.present);
    const readers = members.filter((member) => member.route.end === end);
    // A stop from beyond the point where the readers join this route reaches them by itself.
    const junctions = new Set(readers.flatMap(({ route }) => route.gates.map((gate) => gate.outlet)));
    const cause = causeOfStop(downstream, junctions);
    if (cause?.kind !== 'done') {
      // Were they told `stopped`, that would end their run ahead of the error, or in spite of a switchMap that goes on.
      this.readers = undefined;
      this.farewell = { readers, ending: cause ?? DONE };
      return outlet.stop();
    }
    // After take(2), the two groups go on for as long as the same run is reading them.
    this.readers = readers;
    this.paceChanged();
    // Groups that were waiting for demand go to the gate, which drops them.
    outlet.request(Infinity);
  }

  override interrupt(): void {
    super.interrupt();
    for (const { outlet } of this.farewell?.readers ?? [])
      if (!outlet.closed) outlet.close(this.farewell!.ending);
    const ending = this.outlet.ending!;
    for (const group of this.groups.values()) group.end(ending);
  }

  private paceChanged(): void {
    if (this.outlet.closed) return;
    while (this.readers?.at(-1)?.outlet.closed) this.readers.pop();
    if (this.readers?.length === 0) this.outlet.stop();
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
