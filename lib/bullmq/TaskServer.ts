import { type Job, UnrecoverableError, Worker } from 'bullmq';
import { uncloneable } from '../tasks/Reply.js';
import { Connection, type QueueSettings } from './connection.js';
import { Outbox } from './Outbox.js';
import { decode, encode } from './payload.js';
import type { Performance, Performer } from './performers.js';
import { callerOf, type JobData, type JobReply, repliesKey, stopChannel } from './wire.js';
import { within } from './within.js';

/** The options of `serveTasks`, checked and with defaults filled in. */
export interface ServerSettings extends QueueSettings {
  readonly concurrency: number;
  readonly lockDuration: number;
  readonly maxAttempts: number;
  readonly onError: (error: unknown) => void;
}

class AbandonableWorker extends Worker<JobData> {
  /** Stops its timers. `close` does so only after its commands have settled, and one that was cut off never does. */
  async abandon(): Promise<void> {
    await Promise.all([this.pause(true), this.lockManager.close()]);
  }
}

/** A BullMQ worker that runs tasks, and writes their replies. */
export class TaskServer {
  private readonly commands: Connection;
  private readonly stops: Connection;
  private readonly outbox: Outbox;
  private worker: AbandonableWorker | undefined = undefined;
  /** By task, not by id: a job that has lost its lock can come to the same worker again. */
  private readonly running: Map<Performance, string> = new Map();
  private closed: boolean = false;

  constructor(
    private readonly settings: ServerSettings,
    private readonly perform: Performer,
  ) {
    this.commands = new Connection(settings);
    this.stops = new Connection(settings);
    this.outbox = new Outbox(this.commands, settings.onError);
  }

  /** Takes jobs until it is closed. It rejects if Redis cannot be reached to begin with. */
  async serve(): Promise<void> {
    const { queue, prefix, concurrency, lockDuration, redisTimeout } = this.settings;
    // Not BullMQ's `cancelJob`, which has it make an AbortController for every job.
    this.stops.redis.on('message', (_channel, jobId) => {
      for (const [performance, id] of this.running) if (id === jobId) performance.stop();
    });
    const subscribed = this.stops.redis.subscribe(stopChannel(this.settings));
    if (!(await within(redisTimeout, subscribed))) throw this.stops.unreachable();
    if (this.closed) return;

    this.worker = new AbandonableWorker(queue, (job) => this.process(job), {
      connection: this.commands.redis,
      prefix,
      concurrency,
      lockDuration,
      stalledInterval: lockDuration,
      // `answer` does the counting: a job that BullMQ failed by itself would send no reply.
      maxStalledCount: Number.MAX_SAFE_INTEGER,
      autorun: false,
    });
    this.worker.on('error', this.settings.onError);
    await this.worker.run();
  }

  /** Takes no more jobs, finishes those that are running, and disconnects. */
  async close(): Promise<void> {
    this.closed = true;
    const workerClosed = this.worker?.close();
    // With Redis out of reach BullMQ would wait for ever. The jobs that it could not complete will be run again.
    do await Promise.all([...this.running.keys()].map(async ({ reply }) => reply));
    while (
      workerClosed &&
      !(await within(this.settings.redisTimeout, workerClosed)) &&
      this.running.size > 0
    );
    this.commands.close();
    this.stops.close();
    await this.worker?.abandon();
  }

  private async process(job: Job<JobData>): Promise<void> {
    const caller = callerOf(job.id!);
    if (caller === undefined) {
      const error = new UnrecoverableError(`Job ${job.id} was not added by a queuePool, and is not run`);
      this.settings.onError(error);
      throw error;
    }
    const { data } = job;
    const reply =
      data === 'stopped'
        ? encode(['stopped'])
        : encodeReply(await this.answer(job, data.args), data.maxPayload);
    await this.outbox.send(repliesKey(this.settings, caller), job.id!, reply);
    this.commands.gatherWrites();
  }

  private async answer(job: Job<JobData>, encodedArgs: string): Promise<JobReply> {
    if (job.stalledCounter >= this.settings.maxAttempts) return ['stalled'];
    let performance: Performance;
    try {
      performance = this.perform(job.name, decode(Buffer.from(encodedArgs, 'base64')) as unknown[]);
    } catch (error) {
      return uncloneable(error, 'arguments');
    }
    this.running.set(performance, job.id!);
    const reply = await performance.reply;
    this.running.delete(performance);
    return reply;
  }
}

function encodeReply(reply: JobReply, maxPayload: number): Buffer {
  try {
    const bytes = encode(reply);
    return bytes.length > maxPayload ? encode(['tooLarge', bytes.length] satisfies JobReply) : bytes;
  } catch (error) {
    return encode(uncloneable(error));
  }
}
