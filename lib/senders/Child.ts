import type { Cardinality } from '../concepts/cardinality.js';
import type { Ending } from '../concepts/ending.js';
import { type Link, type Sink, UNBOUNDED } from '../concepts/protocol.js';
import type { Hub } from './Hub.js';

/** Decides what to ask of a child, and what to do with its signals. What it throws fails the hub. */
export interface Listener<T> {
  /** Asks `child` for what is wanted of it now. It is called when the child starts, and after each of its values. */
  feed(child: Child<T>): void;
  receive(value: T, child: Child<T>): void;
  /** The child ended of its own accord, while the hub was open. */
  childEnded(ending: Ending, child: Child<T>): void;
}

/** One run that a hub has started and must wait for. */
export class Child<T> implements Sink<T> {
  /** How many values have been requested and not yet received, or `UNBOUNDED`. */
  asked: number = 0;
  state: 'new' | 'running' | 'stopping' | 'ended' = 'new';
  /** What its sender says of itself. */
  declared: Cardinality = 'single';
  // The hub's list of children runs through them, so that joining and leaving allocate nothing.
  previous: Child<unknown> | undefined = undefined;
  next: Child<unknown> | undefined = undefined;
  private up: Link | undefined = undefined;

  /** @param index For the listener to tell its children apart. */
  constructor(
    readonly hub: Hub<unknown, unknown>,
    private readonly listener: Listener<T>,
    readonly index: number = 0,
  ) {}

  /** Whether it has started and not yet wound down. */
  get alive(): boolean {
    return this.state === 'running' || this.state === 'stopping';
  }

  starting(up: Link): void {
    this.up = up;
    this.state = 'running';
    try {
      this.listener.feed(this);
    } catch (error) {
      this.hub.fail(error);
    }
  }

  value(value: T): void {
    // A sibling's clean-up can cause a value while the hub is still going round to stop its children.
    if (this.hub.closed) return;
    if (this.asked > 0) this.asked--;
    try {
      this.listener.receive(value, this);
      // Here, not from the drain loop, which a source that sends synchronously without end never returns to.
      if (this.asked !== UNBOUNDED && !this.hub.closed) this.listener.feed(this);
    } catch (error) {
      this.hub.fail(error);
    }
  }

  end(ending: Ending): void {
    const { hub } = this;
    const expected = this.state === 'stopping' || hub.closed;
    this.state = 'ended';
    try {
      if (!expected) this.listener.childEnded(ending, this);
      else if (ending.kind === 'error') hub.close(ending);
    } catch (error) {
      hub.fail(error);
    }
    hub.remove(this);
  }

  /** Tops the outstanding demand up to `total`. */
  ask(total: number): void {
    const { asked } = this;
    if (total <= asked || asked === UNBOUNDED || this.state !== 'running') return;
    this.asked = total === Infinity ? UNBOUNDED : total;
    this.up!.request(total - asked);
  }

  stop(): void {
    if (this.state !== 'running') return;
    this.state = 'stopping';
    this.up!.stop();
  }

  cardinality(): Cardinality {
    return this.declared === 'single' && this.up !== undefined ? this.up.cardinality() : this.declared;
  }
}
