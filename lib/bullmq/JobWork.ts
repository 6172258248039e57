import { type Cancellable, type Outcome, realTime } from '../index.js';
import type { Call } from '../tasks/Call.js';
import { CloneError } from '../tasks/errors.js';
import { Work, type WorkOutput, type WorkOwner } from '../tasks/Work.js';
import { JobLostError, PayloadTooLargeError } from './errors.js';
import type { JobOwner, Link } from './Link.js';
import { decode, encode } from './payload.js';
import type { JobReply } from './wire.js';

/** A queue pool, as its work sees it. */
export interface JobWorkOwner extends WorkOwner {
  readonly maxPayload: number;
  readonly stopGrace: number;
  /** A link that is open. */
  link(): Link;
}

/** Work that is a BullMQ job. */
export class JobWork extends Work implements JobOwner {
  private job: { readonly link: Link; readonly id: string } | undefined = undefined;
  private grace: Cancellable | undefined = undefined;

  constructor(
    private readonly pool: JobWorkOwner,
    call: Call,
    out: WorkOutput,
  ) {
    super(pool, call, out);
  }

  begin(): void {
    const { name, args } = this.call;
    const { maxPayload } = this.pool;
    let bytes: Buffer;
    try {
      bytes = encode(args);
    } catch (error) {
      return this.fail(new CloneError(name, 'arguments', error));
    }
    if (bytes.length > maxPayload) {
      return this.fail(new PayloadTooLargeError(name, 'arguments', bytes.length, maxPayload));
    }
    try {
      const link = this.pool.link();
      this.job = { link, id: link.add(this, { args: bytes.toString('base64'), maxPayload }) };
    } catch (error) {
      this.fail(error);
    }
  }

  received(bytes: Buffer): void {
    const { name } = this.call;
    let reply: JobReply;
    try {
      reply = decode(bytes) as JobReply;
    } catch (error) {
      return this.fail(new CloneError(name, 'result', error));
    }
    if (reply[0] === 'stalled') this.lost('stalled');
    else if (reply[0] !== 'tooLarge') this.replied(reply);
    else this.fail(new PayloadTooLargeError(name, 'result', reply[1], this.pool.maxPayload));
  }

  vanished(): void {
    this.lost('missing');
  }

  /** Nothing can terminate a task on another machine, so after the grace period it is left to itself. */
  protected interrupt(): void {
    const { link, id } = this.job!;
    this.grace = realTime.executeAt(realTime.now() + this.pool.stopGrace, () => link.settle(id)?.vanished());
    link.cancel(id);
  }

  protected override end(result: Outcome<unknown>): void {
    this.grace?.cancel();
    super.end(result);
  }

  private lost(reason: JobLostError['reason']): void {
    if (this.state === 'stopping') this.drop();
    else this.fail(new JobLostError(this.call.name, reason));
  }
}
