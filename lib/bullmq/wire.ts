import { randomUUID } from 'node:crypto';
import type { Reply } from '../tasks/Reply.js';

// What a pool and its workers agree on. A call is a BullMQ job, named after its task. Its reply goes to a stream that
// only the calling pool reads, and the job completes once it is there: BullMQ's own events are trimmed whether or not
// they have been read, and would show every pool every result.

/** The data of a job. A stop replaces it with `'stopped'`, so that a job that has lost its worker is not run again. */
export type JobData = { readonly args: string; readonly maxPayload: number } | 'stopped';

/** How a job ended. */
export type JobReply = Reply | readonly [kind: 'tooLarge', bytes: number] | readonly [kind: 'stalled'];

/** How long replies are kept for a pool that no longer reads them. */
export const REPLY_LIFE_MS: number = 60 * 60 * 1000;

/** Where a queue's keys are. */
export interface QueueAddress {
  readonly prefix: string;
  readonly queue: string;
}

/** A name for one pool, among all that use a queue. */
export function newCallerId(): string {
  return randomUUID().replaceAll('-', '');
}

/** A job's id names its caller, so a job cannot have its reply written to just any key. */
export function jobIdOf(caller: string, serial: number): string {
  return `${caller}-${serial}`;
}

/** The caller of a job, unless no pool made it. */
export function callerOf(jobId: string): string | undefined {
  return /^([0-9a-f]{32})-\d+$/.exec(jobId)?.[1];
}

/** The stream of a caller's replies. The fields of an entry are the ids of jobs, each with its encoded reply. */
export function repliesKey({ prefix, queue }: QueueAddress, caller: string): string {
  return `${prefix}:${queue}:sendrx-replies:${caller}`;
}

/** The channel on which the ids of running jobs that should stop are published. */
export function stopChannel({ prefix, queue }: QueueAddress): string {
  return `${prefix}:${queue}:sendrx-stop`;
}
