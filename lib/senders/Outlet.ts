import { RingBuffer } from '../collections/RingBuffer.js';
import type { Cardinality } from '../concepts/cardinality.js';
import { type Ending, failure, STOPPED } from '../concepts/ending.js';
import { type Link, type Sink, UNBOUNDED } from '../concepts/protocol.js';
import { combine, drop } from './endings.js';

/**
 * The sending side of every source, and of every operator that is more than a `Stage`. It counts demand, queues
 * what cannot go out yet, never re-enters the receiver, and ends in this order:
 *
 *   close → interrupt() → wait for all that is held → release() → wait again → empty the queue → end
 *
 * A subclass fills in the four hooks at the bottom. What a hook throws fails the run.
 */
export class Outlet<T> implements Link {
  protected demand: number = 0;
  /** Set once the outlet is closed. */
  protected ending: Ending | undefined = undefined;
  protected queue: RingBuffer<T> | undefined = undefined;
  /** The receiver is on the stack, or has had its ending. */
  protected sending: boolean = false;
  /** A hook is on the stack. */
  protected working: boolean = false;
  /** Something changed while the outlet was sending or working, so it must look again. */
  protected stale: boolean = false;
  private held: number = 0;
  private stopped: boolean = false;
  private phase: 'running' | 'released' | 'ended' = 'running';

  constructor(readonly out: Sink<T>) {}

  get closed(): boolean {
    return this.ending !== undefined;
  }

  /** Whether a value sent now would go straight out. */
  get ready(): boolean {
    return this.demand !== 0 && !this.sending && this.ending === undefined;
  }

  /** How many values are waiting to go out. */
  get backlog(): number {
    return this.queue === undefined ? 0 : this.queue.size;
  }

  /** Starts the run. */
  open(): void {
    this.sending = true;
    this.out.starting(this);
    this.sending = false;
    this.working = true;
    try {
      if (this.ending === undefined) this.begin();
    } catch (error) {
      this.fail(error);
    }
    this.working = false;
    this.drain();
  }

  request(count: number): void {
    if (this.demand === UNBOUNDED) return;
    this.demand = count === Infinity ? UNBOUNDED : this.demand + count;
    this.drain();
  }

  stop(): void {
    if (this.stopped || this.phase === 'ended') return;
    this.stopped = true;
    // An error that was waiting behind values lies beyond the point where the receiver lost interest.
    if (this.ending !== undefined && (this.ending.kind === 'done' || this.sending || this.backlog > 0)) {
      drop(this.ending);
      this.ending = STOPPED;
    }
    this.abandon(STOPPED);
  }

  cardinality(): Cardinality {
    return 'single';
  }

  /** Delivers a value now if it can, and else queues it. A closed outlet ignores it. */
  send(value: T): void {
    if (this.ending !== undefined) return;
    if (this.sending || this.demand === 0) {
      (this.queue ??= new RingBuffer()).push(value);
      if (this.sending) this.stale = true;
      return;
    }
    if (this.demand > 0) this.demand--;
    this.sending = true;
    this.out.value(value);
    this.sending = false;
    if (this.stale) this.drain();
  }

  /** Forgets the oldest value that is waiting. There must be one. */
  dropOldest(): void {
    this.queue!.shift();
  }

  /** Winds down, and ends so after the values that are waiting. */
  close(ending: Ending): void {
    if (this.phase === 'ended') return drop(ending);
    const wasOpen = this.ending === undefined;
    this.ending = combine(this.ending, ending);
    this.hold();
    try {
      if (wasOpen) this.interrupt();
    } catch (error) {
      this.fail(error);
    }
    this.letGo();
  }

  /** Closes without the values that are waiting. */
  abandon(ending: Ending): void {
    this.queue = undefined;
    this.close(ending);
  }

  fail(error: unknown): void {
    this.close(failure(error));
  }

  /** Keeps the ending back until a matching `letGo`. */
  hold(): void {
    this.held++;
  }

  letGo(): void {
    this.held--;
    this.drain();
  }

  /** The drain loop: does all that has become possible. Called from inside itself, it leaves a note and returns. */
  drain(): void {
    this.stale = true;
    if (this.sending) return;
    this.sending = true;
    while (this.demand !== 0 && this.backlog > 0) {
      if (this.demand > 0) this.demand--;
      this.out.value(this.queue!.shift());
    }
    this.sending = false;
    if (this.working) return;

    this.working = true;
    while (this.stale) {
      this.stale = false;
      try {
        if (this.ending === undefined) {
          this.pull();
        } else if (this.held === 0 && this.phase === 'running') {
          this.phase = 'released';
          this.release();
        }
      } catch (error) {
        this.fail(error);
      }
    }
    this.working = false;

    if (this.phase !== 'released' || this.held > 0 || this.backlog > 0) return;
    this.phase = 'ended';
    this.sending = true;
    this.out.end(this.ending!);
  }

  /** Starts the work. It is not called if the receiver stops in `starting`. */
  protected begin(): void {}

  /** Makes what progress demand allows. It is called after every change while the outlet is open. */
  protected pull(): void {}

  /** Tells running work to stop. It is called at the moment of closing, even from inside another hook. */
  protected interrupt(): void {}

  /** Cleans up, once everything that was held has ended. It is called even if `begin` was not. */
  protected release(): void {}
}
