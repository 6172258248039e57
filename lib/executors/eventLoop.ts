import { RingBuffer } from '../collections/RingBuffer.js';
import type { Cancellable, Executor } from '../concepts/executor.js';
import { hostJob } from './hostJob.js';
import { Job } from './Job.js';

let postTask: ((job: Job) => void) | undefined;

// Browsers hold nested timeouts back by 4 ms, and messages not at all.
function openChannel(): (job: Job) => void {
  const jobs = new RingBuffer<Job>();
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => jobs.shift().run();
  return (job) => {
    jobs.push(job);
    port2.postMessage(null);
  };
}

/** Runs work as a task of the event loop, so that I/O and rendering get their turn. */
export const eventLoop: Executor = {
  execute(work: () => void): Cancellable {
    if (typeof setImmediate === 'function') return hostJob(work, setImmediate, clearImmediate);
    if (typeof MessageChannel !== 'function') return hostJob(work, setTimeout, clearTimeout);
    const job = new Job(work);
    (postTask ??= openChannel())(job);
    return job;
  },
};
