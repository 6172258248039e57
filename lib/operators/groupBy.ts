import { RingBuffer } from '../collections/RingBuffer.js';
import { type Ending, failure, STOPPED } from '../concepts/ending.js';
import type { Sink } from '../concepts/protocol.js';
import type { BufferOptions, ManySender, Operator } from '../concepts/sender.js';
import { checkFunction } from '../errors/arguments.js';
import { BufferOverflowError } from '../errors/errors.js';
import { Audience } from '../senders/Audience.js';
import { BaseSender } from '../senders/BaseSender.js';
import { type BufferPolicy, bufferPolicy } from '../senders/buffering.js';
import type { Child } from '../senders/Children.js';
import type { Outlet } from '../senders/Outlet.js';
import { hubOperator, Relay, type Wiring } from '../senders/Relay.js';
import { Stage } from '../senders/Stage.js';
import type { UntypedOperator } from '../senders/stageOperator.js';
import { Member, Pacer } from './shared/Pacer.js';
import { Route } from './shared/Route.js';

/** The values that have one key. */
export interface Group<Key, T> extends ManySender<T> {
  /** The key. */
  readonly key: Key;
}

// A slow group holds the source up only once it is this far behind, so that the others need not march in step.
const SLACK: number = 256;

class GroupSender<Key, T> extends BaseSender<T> {
  readonly audience: Audience<GroupMember<T>> = new Audience();
  /** The values that came before the first receiver. */
  unread: RingBuffer<T> | undefined = new RingBuffer();
  ending: Ending | undefined = undefined;

  constructor(
    readonly key: Key,
    readonly pacer: Pacer<T>,
  ) {
    super('many');
  }

  connect(out: Sink<T>): void {
    new GroupMember(out, this).outlet.open();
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

class GroupMember<T> extends Member<T> {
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

/** Turns a stop from downstream into a request to retire. */
class StopGate<T> extends Stage<T> {
  value(value: T): void {
    this.send(value);
  }

  override stop(): void {
    this.verdict = STOPPED;
    ((this.up as Outlet<T>).driver as GroupBy<unknown, unknown>).retire();
  }
}

class GroupBy<Key, T> extends Relay<T, GroupSender<Key, T>> {
  private readonly groups: Map<Key, GroupSender<Key, T>> = new Map();
  private readonly pacer: Pacer<T> = new Pacer(SLACK, () => this.paceChanged());
  /** Set once downstream wants no more groups: those of its receivers that are still reading the ones it has. */
  private readers: GroupMember<T>[] | undefined = undefined;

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

  // After take(2), the two groups go on for as long as the same run is reading them.
  retire(): void {
    if (this.outlet.closed) return this.outlet.stop();
    const { end } = new Route(this.outlet.out);
    this.readers ??= [...this.groups.values()]
      .flatMap((group) => group.audience.present)
      .filter((member) => member.route.end === end);
    this.paceChanged();
    // Groups that were waiting for demand go to the gate, which drops them.
    this.outlet.request(Infinity);
  }

  override interrupt(): void {
    super.interrupt();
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
