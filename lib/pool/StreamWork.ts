import type { Outcome } from '../index.js';
import { MAX_PRIORITY } from '../tasks/Call.js';
import type { CloneError } from '../tasks/errors.js';
import type { TurnReply } from './messages.js';
import type { PoolThread } from './PoolThread.js';
import { ThreadWork } from './ThreadWork.js';

/** The most values in one turn. It bounds what is in transit under unlimited demand, and lets other work in. */
const MAX_PULL: number = 256;

/** A generator on a thread. It takes a turn there whenever it has demand, and between turns the thread is free. */
export class StreamWork extends ThreadWork {
  private readonly stream: number = this.pool.scheduler.sequence();
  private demand: number = 0;
  private hasTurn: boolean = false;
  /** The thread that holds the generator, once that has paused. */
  private home: PoolThread | undefined = undefined;
  /** What it will fail with, once the generator has been closed. */
  private lostValue: CloneError | undefined = undefined;

  /** Nothing is sent before there is demand. */
  override begin(): void {}

  request(count: number): void {
    this.demand += count;
    this.pull();
  }

  yielded(value: unknown): void {
    this.demand--;
    if (this.state === 'live') this.scope.runInAsyncScope(this.out.value, this.out, value);
  }

  unreadable(error: CloneError): void {
    if (this.state === 'live') this.lostValue = error;
    this.stop();
  }

  override ran(thread: PoolThread, startedAt: number, endedAt: number): void {
    super.ran(thread, startedAt, endedAt);
    (this.home = thread).streams.add(this);
  }

  override turnReplied(reply: TurnReply): void {
    this.hasTurn = false;
    if (reply[0] === 'value') this.end({ kind: 'empty' });
    else if (reply[0] !== 'paused') this.replied(reply);
    else if (this.state === 'stopping') this.close();
    else this.pull();
  }

  protected override interrupt(): void {
    if (!this.withdraw()) this.signal();
    else if (this.home === undefined) this.drop();
    else this.close();
  }

  protected override end(result: Outcome<unknown>): void {
    this.home?.streams.delete(this);
    const { lostValue } = this;
    super.end(lostValue && result.kind !== 'error' ? { kind: 'error', error: lostValue } : result);
  }

  private pull(): void {
    if (this.hasTurn || this.demand === 0 || this.state !== 'live') return;
    this.hasTurn = true;
    const order = { kind: 'pull', stream: this.stream, count: Math.min(this.demand, MAX_PULL) } as const;
    this.takeTurn(this.home === undefined ? { ...order, args: this.call.args } : order, this.home);
  }

  private close(): void {
    this.takeTurn({ kind: 'close', stream: this.stream }, this.home, MAX_PRIORITY + 1);
    this.signal();
  }
}
