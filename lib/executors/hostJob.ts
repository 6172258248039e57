import type { Cancellable } from '../concepts/executor.js';
import { Job } from './Job.js';

/** Hands work to one of the platform's own pairs of scheduling functions. */
export function hostJob<Handle>(
  work: () => void,
  set: (callback: () => void) => Handle,
  clear: (handle: Handle) => void,
): Cancellable {
  const job = new Job(work);
  const handle = set(() => job.run());
  return {
    cancel(): void {
      if (job.waiting) clear(handle);
      job.cancel();
    },
  };
}
