import type { RingBuffer } from '../../collections/RingBuffer.js';
import { Driver } from '../../senders/Driver.js';
import { Route } from './Route.js';

/** Sets the pace of one source that several receivers read. */
export class Pacer<T> {
  /** How many values wait in the buffers of all members. */
  backlog: number = 0;
  readonly hungry: Set<Member<T>> = new Set();
  readonly full: Set<Member<T>> = new Set();

  /**
   * @param slack How many values a member without demand may have waiting before it holds the source up.
   * @param onChange Called when it may have become possible to read on.
   */
  constructor(
    readonly slack: number,
    readonly onChange: () => void,
  ) {}

  /** Whether a member is full. One that gets no demand until a hungry one is fed does not count: that would deadlock. */
  get heldUp(): boolean {
    if (this.full.size === 0) return false;
    for (const member of this.full) {
      if (!member.route.gated || ![...this.hungry].some(({ route }) => member.route.waitsFor(route)))
        return true;
    }
    return false;
  }
}

/** One receiver's outlet from a paced source. */
export abstract class Member<T> extends Driver<T> {
  private counted: number = 0;
  private standing: 'hungry' | 'full' | undefined = undefined;
  private knownRoute: Route | undefined = undefined;

  /** Unset until it has joined. */
  protected abstract readonly pacer: Pacer<T> | undefined;

  get route(): Route {
    return (this.knownRoute ??= new Route(this.outlet.out));
  }

  /** Tells the pacer how things stand. */
  recount(): void {
    const { pacer } = this;
    if (pacer === undefined) return;
    const backlog = this.outlet.closed ? 0 : this.outlet.backlog;
    const isHungry = this.outlet.demand !== 0 && backlog === 0;
    const standing = this.outlet.closed
      ? undefined
      : isHungry
        ? 'hungry'
        : backlog >= pacer.slack
          ? 'full'
          : undefined;
    pacer.backlog += backlog - this.counted;
    this.counted = backlog;
    if (standing === this.standing) return;
    if (this.standing !== undefined) pacer[this.standing].delete(this);
    if (standing !== undefined) pacer[standing].add(this);
    this.standing = standing;
  }

  /** Queues values from before it joined, all of them before any newer one can come. */
  protected catchUp(values: RingBuffer<T>): void {
    this.outlet.sending = true;
    for (let index = 0; index < values.size; index++) this.outlet.send(values.at(index));
    this.outlet.sending = false;
    this.recount();
  }

  override pull(): void {
    this.recount();
    this.pacer?.onChange();
  }
}
