import { type Cancellable, type Outcome, realTime } from '../index.js';
import type { Call } from '../tasks/Call.js';
import { Work, type WorkOutput, type WorkOwner } from '../tasks/Work.js';
import type { Order } from './batch.js';
import type { WorkerCrashError } from './errors.js';
import type { TurnReply } from './messages.js';
import { now } from './now.js';
import { PoolThread, type TurnOwner } from './PoolThread.js';
import type { Scheduler } from './Scheduler.js';
import type { Turn } from './TurnQueue.js';

/** How often a stop that waits for its thread looks whether its grace period has begun, at most. */
const RECHECK_MS: number = 10;

/** A worker pool, as its work sees it. */
export interface ThreadWorkOwner extends WorkOwner {
  readonly scheduler: Scheduler;
  began(work: ThreadWork): void;
}

/** Work that takes one turn on a thread. */
export class ThreadWork extends Work implements TurnOwner {
  /** How long it waited for its first turn, once that has begun. */
  waitMs: number | undefined = undefined;
  runMs: number = 0;
  /** Its latest turn. */
  protected turn: Turn<TurnOwner> | undefined = undefined;
  private grace: Cancellable | undefined = undefined;
  private overran: boolean = false;

  constructor(
    protected readonly pool: ThreadWorkOwner,
    call: Call,
    out: WorkOutput,
    private readonly order: Order = call.args,
  ) {
    super(pool, call, out);
  }

  begin(): void {
    this.takeTurn(this.order);
  }

  began(thread: PoolThread, startedAt: number): void {
    if (this.waitMs !== undefined) return;
    this.noteStart(thread, startedAt);
    this.scope.runInAsyncScope(() => this.pool.began(this));
  }

  ran(thread: PoolThread, startedAt: number, endedAt: number): void {
    if (this.waitMs === undefined) this.noteStart(thread, startedAt);
    this.runMs += endedAt - startedAt;
  }

  turnReplied(reply: TurnReply): void {
    if (reply[0] !== 'paused') this.replied(reply);
  }

  crashed(thread: PoolThread, crash: WorkerCrashError): void {
    this.thread = thread.id;
    if (this.overran) this.drop();
    else this.fail(crash);
  }

  protected interrupt(): void {
    if (this.withdraw()) this.drop();
    else this.signal();
  }

  /** Queues a turn: for any thread, or else for `home`. */
  protected takeTurn(order: Order, home?: PoolThread, priority: number = this.call.priority): void {
    const { scheduler } = this.pool;
    const transfer = home === undefined ? this.call.transfer : undefined;
    this.turn = {
      // Not `-priority`: V8 keeps -0 in an object of its own.
      rank: 0 - priority,
      sequence: scheduler.sequence(),
      work: this,
      name: this.call.name,
      order,
      transfer,
      queuedAt: now(),
      immovable: transfer !== undefined || home !== undefined,
      suspect: false,
      holder: undefined,
      ticket: 0,
    };
    scheduler.enqueue(this.turn, home);
  }

  /** Takes back its turn, and says whether it is now without one. */
  protected withdraw(): boolean {
    this.pool.scheduler.dispatchSoon();
    return this.turn?.holder?.withdraw(this.turn) ?? true;
  }

  /** Tells its turn to stop, if that is running, and starts the grace period. */
  protected signal(): void {
    const holder = this.turn?.holder;
    if (holder instanceof PoolThread) holder.signal(this.turn!);
    if (this.grace === undefined) this.checkGraceIn(this.pool.scheduler.settings.stopGrace);
  }

  protected override end(result: Outcome<unknown>): void {
    this.grace?.cancel();
    super.end(result);
  }

  private noteStart(thread: PoolThread, startedAt: number): void {
    this.thread = thread.id;
    this.waitMs = startedAt - this.turn!.queuedAt;
  }

  private checkGraceIn(ms: number): void {
    this.grace = realTime.executeAt(realTime.now() + ms, () => this.checkGrace());
  }

  /** Only time in which this work has the thread counts: a stream's last turn may have to wait for other work. */
  private checkGrace(): void {
    const { scheduler } = this.pool;
    const { stopGrace } = scheduler.settings;
    const holder = this.turn?.holder;
    const since = holder instanceof PoolThread ? holder.runningSince(this.turn!) : undefined;
    if (since === undefined) return this.checkGraceIn(Math.max(stopGrace, RECHECK_MS));
    if (now() < since + stopGrace) return this.checkGraceIn(since + stopGrace - now());
    this.overran = true;
    scheduler.terminate(holder as PoolThread);
  }
}
