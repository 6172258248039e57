import { RingBuffer } from '../collections/RingBuffer.js';
import type { Cardinality } from '../concepts/cardinality.js';
import type { Ending } from '../concepts/ending.js';
import type { Context, Link, Sink } from '../concepts/protocol.js';
import type { NeutralOperator } from '../concepts/sender.js';
import { Audience } from '../senders/Audience.js';
import { type BaseSender, checkSender } from '../senders/BaseSender.js';
import { DEFAULT_BUFFER, offer } from '../senders/buffering.js';
import { source } from '../senders/source.js';
import { connectInner } from '../senders/StackBreak.js';
import { Member, Pacer } from './shared/Pacer.js';
import type { Fork, Route } from './shared/Route.js';

/** One run of a shared source. */
class Connection<T> implements Sink<T>, Fork {
  readonly audience: Audience<ShareMember<T>> = new Audience();
  readonly pacer: Pacer<T> = new Pacer(0, () => this.readOn());
  readonly replay: RingBuffer<T> = new RingBuffer();
  up: Link | undefined = undefined;
  ending: Ending | undefined = undefined;
  /** The member whose leaving stopped the source, and who waits for it to wind down. */
  lastToLeave: ShareMember<T> | undefined = undefined;
  /** A value has been asked for, or is going round. */
  private busy: boolean = false;

  constructor(private readonly replaySize: number) {}

  /** Whether a new receiver joins this run. A replay outlives a run that is done; any other ending starts afresh. */
  get joinable(): boolean {
    if (this.lastToLeave !== undefined) return false;
    return this.ending === undefined || (this.replaySize > 0 && this.ending.kind === 'done');
  }

  branches(): readonly Route[] {
    return this.audience.present.map(({ route }) => route);
  }

  starting(up: Link): void {
    this.up = up;
    this.readOn();
  }

  value(value: T): void {
    if (this.replaySize > 0) this.replay.push(value);
    if (this.replay.size > this.replaySize) this.replay.shift();
    for (const member of this.audience.present) {
      offer(member.outlet, value, DEFAULT_BUFFER);
      member.recount();
    }
    this.busy = false;
    this.readOn();
  }

  end(ending: Ending): void {
    this.ending = ending;
    for (const member of this.audience.present) if (!member.outlet.closed) member.outlet.close(ending);
    if (ending.kind === 'error') this.lastToLeave?.outlet.close(ending);
    this.lastToLeave?.outlet.letGo();
  }

  // One value at a time, even if all ask for everything: a slower receiver may yet join.
  private readOn(): void {
    if (this.busy || this.up === undefined || this.pacer.hungry.size === 0 || this.pacer.heldUp) return;
    this.busy = true;
    this.up.request(1);
  }
}

/** What all the runs of one shared sender have in common. */
interface Shared<T> {
  readonly source: BaseSender<T>;
  readonly replaySize: number;
  connection: Connection<T> | undefined;
}

class ShareMember<T> extends Member<T> {
  protected pacer: Pacer<T> | undefined = undefined;
  private connection: Connection<T> | undefined = undefined;

  constructor(
    out: Sink<T>,
    private readonly context: Context,
    private readonly shared: Shared<T>,
  ) {
    super(out);
  }

  override cardinality(): Cardinality {
    return this.connection?.up?.cardinality() ?? 'single';
  }

  override begin(): void {
    const { shared } = this;
    const isFirst = !shared.connection?.joinable;
    if (isFirst) shared.connection = new Connection(shared.replaySize);
    const connection = (this.connection = shared.connection!);
    this.pacer = connection.pacer;
    connection.audience.add(this);
    this.catchUp(connection.replay);
    if (isFirst) connectInner(shared.source, connection, this.context);
    else if (connection.ending !== undefined) this.outlet.close(connection.ending);
  }

  override interrupt(): void {
    const { connection } = this;
    if (!connection?.audience.delete(this)) return;
    this.recount();
    if (connection.ending !== undefined) return;
    if (connection.audience.size > 0) return connection.pacer.onChange();
    connection.lastToLeave = this;
    this.outlet.hold();
    connection.up!.stop();
  }
}

/** `share`, with a replay of the last `replaySize` values. */
export function shareWith(name: string, replaySize: number): NeutralOperator {
  return (input) => {
    const shared: Shared<never> = {
      source: checkSender(name, 'source', input) as BaseSender<never>,
      replaySize,
      connection: undefined,
    };
    return source<never>(shared.source.cardinality, (out, context) => new ShareMember(out, context, shared));
  };
}

/**
 * Lets receivers share one run of the source, at the pace of the slowest. The first starts it, with its own
 * clock and context; the last to leave stops it, and waits for it to wind down.
 *
 * @example
 * ```ts
 * const ticks = interval(10).pipe(take(3), share());
 * await virtualTime().run(whenAll([ticks.pipe(count()), ticks.pipe(last())])); // => [3, 2]
 * ```
 */
export function share(): NeutralOperator {
  return shareWith('share', 0);
}
