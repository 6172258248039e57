// Imported, so that a test's fake timers do not bring the pool to a halt.
import { clearTimeout, setImmediate, setTimeout } from 'node:timers';
import { precedes } from '../collections/Heap.js';
import type { ErrorClasses } from '../tasks/ErrorClasses.js';
import { CloneError } from '../tasks/errors.js';
import { Crew } from './Crew.js';
import type { WorkerCrashError } from './errors.js';
import { BATCH_MS } from './Line.js';
import { now } from './now.js';
import type { PoolThread, TurnOwner } from './PoolThread.js';
import type { PoolSettings } from './settings.js';
import { type Turn, TurnQueue } from './TurnQueue.js';

/** A turn that has waited on a thread for this long is behind slow work, and is taken back. */
const OVERDUE_MS: number = 2 * BATCH_MS;
const LONGEST_TIMER_MS: number = 2 ** 31 - 1;

/** What a scheduler needs of its pool. */
export interface SchedulerOwner {
  readonly errorClasses: ErrorClasses;
  /** Whether threads should say when they begin a turn. */
  readonly wantsStarts: boolean;
  /** A thread has crashed, and no task fails by it. */
  crashedIdle(crash: WorkerCrashError): void;
}

/**
 * Decides which thread takes which turn. Quick turns go out in batches, ahead of need. They are taken back when the
 * thread turns out to be slow, or when a turn of higher priority arrives.
 */
export class Scheduler {
  readonly crew: Crew;
  private readonly queue: TurnQueue<TurnOwner> = new TurnQueue();
  private nextSequence: number = 0;
  /** A dispatch, or the handling of replies, is on the stack. */
  private working: boolean = false;
  private soon: NodeJS.Immediate | undefined = undefined;
  private alarm: { readonly timer: NodeJS.Timeout; readonly time: number } | undefined = undefined;
  private closed: boolean = false;

  constructor(
    readonly settings: PoolSettings,
    private readonly owner: SchedulerOwner,
  ) {
    this.crew = new Crew(settings, owner.errorClasses, {
      receiving: (receive) => {
        this.exclusively(receive);
        this.dispatchSoon();
      },
      exited: (thread, crash) => this.exited(thread, crash),
    });
    if (settings.minThreads > 0) this.dispatch();
  }

  /** A number that puts a new turn behind all others of its priority. */
  sequence(): number {
    return this.nextSequence++;
  }

  /** Queues a turn for any thread, or for the one given. */
  enqueue(turn: Turn<TurnOwner>, thread?: PoolThread): void {
    const queue = thread?.pinned ?? this.queue;
    queue.push(turn);
    // A lone turn leaves at once, for the sake of latency. A crowd waits to be gathered into batches.
    const isLone = queue.size === 1 && !this.working && this.crew.threads.some(({ isIdle }) => isIdle);
    if (isLone) this.dispatch();
    else this.dispatchSoon();
  }

  /** Has the scheduler look again. Not from a microtask: a stream of replies would then shut out the event loop. */
  dispatchSoon(): void {
    this.soon ??= setImmediate(() => {
      this.soon = undefined;
      this.dispatch();
    });
  }

  /** Puts the turns that wait on `thread` back in the queue. */
  recall(thread: PoolThread): void {
    for (const turn of thread.recall()) this.queue.push(turn);
  }

  /** Ends a thread in the middle of its turn. */
  terminate(thread: PoolThread): void {
    this.recall(thread);
    this.crew.dismiss(thread).terminate();
    this.dispatchSoon();
  }

  /** Ends the threads. There must be no work left. */
  close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.alarm?.timer);
    return this.crew.disband();
  }

  private exclusively(work: () => void): void {
    this.working = true;
    try {
      work();
    } finally {
      this.working = false;
    }
  }

  private dispatch(): void {
    if (this.closed) return;
    this.exclusively(() => {
      const time = now();
      for (const thread of this.crew.threads) this.reconsider(thread, time);
      this.distribute();
      this.crew.grow(this.queue.size);
      if (this.crew.threads.length === 0) this.failQueued(this.crew.obstacle);
      this.watch(time);
    });
  }

  private reconsider(thread: PoolThread, time: number): void {
    const last = thread.line.lastWaiting;
    if (last === undefined) return;
    const isOverdue = this.overdueAt(thread) <= time;
    if (isOverdue) thread.line.slowDown();
    if (isOverdue || (this.nextQueueFor(thread).peek()?.rank ?? Infinity) < last.rank) this.recall(thread);
  }

  private overdueAt(thread: PoolThread): number {
    return this.settings.threads > 1 ? thread.waitingSince + OVERDUE_MS : Infinity;
  }

  private distribute(): void {
    // A stream cannot move, so a thread that has one is the last to be given other work.
    const takers = this.crew.threads
      .filter(({ state, line }) => state === 'ready' && line.room > 0)
      .sort((a, b) => a.line.length - b.line.length || a.streams.size - b.streams.size);
    takers.forEach((thread, index) =>
      this.fill(thread, Math.ceil(this.queue.size / (takers.length - index))),
    );
  }

  private fill(thread: PoolThread, share: number): void {
    const batch: Turn<TurnOwner>[] = [];
    const size = Math.min(thread.line.room, Math.max(share, 1));
    while (batch.length < size) {
      const queue = this.nextQueueFor(thread);
      const turn = queue.peek();
      if (turn === undefined || (turn.suspect && batch.length > 0)) break;
      if (turn.immovable && thread.line.length + batch.length > 0) break;
      batch.push(queue.pop()!);
      // What is moved with a message is lost with it, so such a turn shares its message with none.
      if (turn.suspect || turn.immovable) break;
    }
    if (batch.length > 0) this.send(thread, batch);
  }

  /** Of the common queue and the thread's own, the one whose first turn comes first. */
  private nextQueueFor({ pinned }: PoolThread): TurnQueue<TurnOwner> {
    const own = pinned.peek();
    if (own === undefined) return this.queue;
    const other = this.queue.peek();
    return other && precedes(other, own) ? this.queue : pinned;
  }

  private send(thread: PoolThread, batch: Turn<TurnOwner>[]): void {
    try {
      thread.send(batch, this.owner.wantsStarts);
    } catch (error) {
      const { work, name } = batch[0]!;
      if (batch.length === 1) work.fail(new CloneError(name, 'arguments', error));
      else for (const turn of batch) this.queue.push(Object.assign(turn, { suspect: true }));
      this.dispatchSoon();
    }
  }

  private failQueued(error: Error | undefined): void {
    // Counted, because a receiver may answer each failure with a new task.
    for (let left = this.queue.size; error !== undefined && left > 0; left--)
      this.queue.pop()?.work.fail(error);
  }

  /** Holds the process while there is work, and sets the alarm for the next time that there is something to decide. */
  private watch(time: number): void {
    let next = this.queue.size === 0 ? this.crew.retireIdle(time) : Infinity;
    for (const thread of this.crew.threads) {
      thread.keepAlive(thread.line.length > 0 || this.queue.size > 0);
      next = Math.min(next, this.overdueAt(thread));
    }
    if (next >= (this.alarm?.time ?? Infinity)) return;
    clearTimeout(this.alarm?.timer);
    const ring = (): void => {
      this.alarm = undefined;
      this.dispatchSoon();
    };
    const delay = Math.min(Math.max(Math.ceil(next - time), 1), LONGEST_TIMER_MS);
    this.alarm = { timer: setTimeout(ring, delay).unref(), time: next };
  }

  private exited(thread: PoolThread, crash: WorkerCrashError): void {
    const wasExpected = thread.state === 'leaving';
    const wasReady = thread.state === 'ready';
    // Replacing a thread that never got to any work could go on for ever.
    if (!wasExpected && !thread.wasUsed) this.crew.blameModule(crash);
    thread.state = 'leaving';
    this.crew.dismiss(thread);

    const { begun, unbegun } = thread.abandon();
    const victims = new Set([...begun.map(({ work }) => work), ...thread.streams]);
    for (const turn of unbegun) {
      if (turn.immovable) {
        victims.add(turn.work);
      } else {
        // Any turn of the batch may be to blame, so each gets one more try, by itself.
        if (begun.length === 0 && !wasExpected && thread.mayHaveChoked) turn.suspect = turn.immovable = true;
        this.queue.push(turn);
      }
    }
    for (const work of victims) work.crashed(thread, crash);
    if (victims.size === 0 && wasReady) this.owner.crashedIdle(crash);
  }
}
