import type { RingBuffer } from '../../collections/RingBuffer.js';
import type { Child } from '../../senders/Children.js';
import { Driver } from '../../senders/Driver.js';
import type { Outlet } from '../../senders/Outlet.js';
import { isHeldBack, Route } from './Route.js';

/** Sets the pace of one source that several receivers read. */
export class Pacer<T> {
  /** How many values wait in the buffers of all members. */
  backlog: number = 0;
  readonly hungry: Set<Member<T>> = new Set();
  readonly full: Set<Member<T>> = new Set();
  /** The members under each outlet that may hold a child back; under `undefined`, those whose routes fork. */
  private readonly byOutlet: Map<Outlet<unknown> | undefined, Set<Member<T>>> = new Map();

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
    for (const { route } of this.full) {
      if (!route.allGates().some((gate) => isHeldBack(gate) && this.hasHungrySibling(gate))) return true;
    }
    return false;
  }

  /** Takes note of where a member's values go, or forgets it. */
  register(member: Member<T>, isPresent: boolean): void {
    const { gates, end } = member.route;
    for (const key of end.branches === undefined ? gates.map(({ outlet }) => outlet) : [undefined]) {
      const members = this.byOutlet.get(key) ?? new Set();
      if (isPresent) this.byOutlet.set(key, members.add(member));
      else if (members.delete(member) && members.size === 0) this.byOutlet.delete(key);
    }
  }

  private hasHungrySibling(gate: Child<unknown>): boolean {
    const isSibling = (other: Child<unknown>): boolean => other !== gate && other.outlet === gate.outlet;
    for (const key of [gate.outlet, undefined]) {
      for (const member of this.byOutlet.get(key) ?? []) {
        if (this.hungry.has(member) && member.route.allGates().some(isSibling)) return true;
      }
    }
    return false;
  }
}

/** One receiver's outlet from a paced source. */
export abstract class Member<T> extends Driver<T> {
  private counted: number = 0;
  private standing: 'hungry' | 'full' | undefined = undefined;
  private registered: boolean = false;
  readonly route: Route = new Route(this.outlet.out);

  /** Unset until it has joined. */
  protected abstract readonly pacer: Pacer<T> | undefined;

  /** Tells the pacer how things stand. */
  recount(): void {
    const { pacer } = this;
    if (pacer === undefined) return;
    if (this.registered === this.outlet.closed) pacer.register(this, (this.registered = !this.registered));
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
