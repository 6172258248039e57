import type { Cancellable, Executor } from '../concepts/executor.js';
import { Job } from './Job.js';

/** Runs work as a microtask: after the current code, and before any I/O or rendering. */
export const microtask: Executor = {
  execute(work: () => void): Cancellable {
    const job = new Job(work);
    queueMicrotask(() => job.run());
    return job;
  },
};
