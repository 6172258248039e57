import { RingBuffer } from '../collections/RingBuffer.js';
import type { Cardinality } from '../concepts/cardinality.js';
import { type Ending, failure, STOPPED } from '../concepts/ending.js';
import { type Link, type Sink, toCounter, UNBOUNDED } from '../concepts/protocol.js';
import type { Express, Shortcut } from '../fusion/parts.js';
import { combine, drop } from './endings.js';

/** What an outlet calls on its `Driver`, which documents them. */
type Hooks = Record<'begin' | 'pull' | 'interrupt' | 'release', () => void> & Pick<Link, 'cardinality'>;

/**
 * The sending side of every source, and of every operator that is more than a `Stage`. It counts demand, queues
 * what cannot go out yet, never re-enters the receiver, and ends in this order:
 *
 *   close → interrupt() → wait for all that is held → release() → wait again → empty the queue → end
 *
 * What differs from one sender to the next is in its `Driver`. This class has no subclasses on purpose: code that
 * meets objects of many classes runs several times slower.
 */
export class Outlet<T> implements Link {
  /** How many values may go out, or `UNBOUNDED`. */
  demand: number = 0;
  /** Set once the outlet is closed. */
  ending: Ending | undefined = undefined;
  /** An ending that has to wait for something. It is reported, if an error, should the outlet close otherwise. */
  postponed: Ending | undefined = undefined;
  /** The receiver is on the stack, or has had its ending. */
  sending: boolean = false;
  /** The driver is on the stack. */
  working: boolean = false;
  /** Something changed while the outlet was sending or working, so it must look again. */
  stale: boolean = false;
  // Fast paths to the receiver, which lib/fusion may set.
  express: Express | undefined = undefined;
  shortcut: Shortcut | undefined = undefined;
  private queue: RingBuffer<T> | undefined = undefined;
  private held: number = 0;
  private stopped: boolean = false;
  private phase: 'running' | 'released' | 'ended' = 'running';

  constructor(
    readonly out: Sink<T>,
    readonly driver: Hooks,
  ) {}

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

  /** How many values could go out now. While the receiver is busy that is none, and the outlet looks again later. */
  room(): number {
    if (!this.sending) return this.demand === UNBOUNDED ? Infinity : this.demand;
    this.stale = true;
    return 0;
  }

  /** Starts the run. */
  open(): void {
    this.sending = true;
    this.out.starting(this);
    this.sending = false;
    this.working = true;
    try {
      if (this.ending === undefined) this.driver.begin();
    } catch (error) {
      this.fail(error);
    }
    this.working = false;
    this.drain();
  }

  request(count: number): void {
    if (this.demand === UNBOUNDED) return;
    this.demand = toCounter(this.demand + count);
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
    return this.driver.cardinality();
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
    if (this.express === undefined) this.out.value(value);
    else this.express.value(value);
    this.sending = false;
    // With the driver at work, a drain loop is to come, and only the queue cannot wait for it.
    if (this.stale && (!this.working || this.queue !== undefined)) this.drain();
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
      if (wasOpen && this.postponed !== ending) drop(this.postponed);
      if (wasOpen) this.driver.interrupt();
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
          this.driver.pull();
        } else if (this.held === 0 && this.phase === 'running') {
          this.phase = 'released';
          this.driver.release();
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
}
