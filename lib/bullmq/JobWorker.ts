import { setTimeout as sleep } from 'node:timers/promises';
import { type Job, Worker } from 'bullmq';
import type { JobData } from './wire.js';

const PAUSE_AFTER_FAILED_FETCH_MS: number = 500;

/** BullMQ's worker, made to cope with a Redis that fails it. */
export class JobWorker extends Worker<JobData> {
  /** Stops its timers. `close` does so only after its commands have settled, and one that was cut off never does. */
  async abandon(): Promise<void> {
    await Promise.all([this.pause(true), this.lockManager.close()]);
  }

  /** BullMQ would ask again at once. The arguments differ between its versions. */
  protected override async moveToActive(...args: [token: string, name?: string]): Promise<Job<JobData>> {
    try {
      return await super.moveToActive(...args);
    } catch (error) {
      if (!this.closing) await sleep(PAUSE_AFTER_FAILED_FETCH_MS);
      throw error;
    }
  }
}
