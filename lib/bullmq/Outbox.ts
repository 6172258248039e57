import type { Connection } from './connection.js';
import { REPLY_LIFE_MS } from './wire.js';

/** A worker's replies on their way out. Those of one tick, for one pool, share an entry of its stream. */
export class Outbox {
  private readonly fieldsByKey: Map<string, (string | Buffer)[]> = new Map();
  private flushed: Promise<void> | undefined = undefined;

  constructor(
    private readonly connection: Connection,
    private readonly report: (error: unknown) => void,
  ) {}

  /** Resolves once the reply is ahead of any later command on the connection. It does not wait for Redis. */
  send(key: string, jobId: string, reply: Buffer): Promise<void> {
    const fields = this.fieldsByKey.get(key);
    if (fields === undefined) this.fieldsByKey.set(key, [jobId, reply]);
    else fields.push(jobId, reply);
    return (this.flushed ??= new Promise(process.nextTick).then(() => this.flush()));
  }

  private flush(): void {
    const { redis } = this.connection;
    this.connection.gatherWrites();
    for (const [key, fields] of this.fieldsByKey) {
      redis.xadd(key, '*', ...fields).catch(this.report);
      redis.pexpire(key, REPLY_LIFE_MS).catch(this.report);
    }
    this.fieldsByKey.clear();
    this.flushed = undefined;
  }
}
