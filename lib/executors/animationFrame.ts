import type { Cancellable, Executor } from '../concepts/executor.js';
import { hostJob } from './hostJob.js';
import { realTime } from './realTime.js';

const FRAME_MS: number = 1000 / 60;

/** Runs work just before the browser's next paint. Where nothing paints, frames come 60 times a second. */
export const animationFrame: Executor = {
  execute(work: () => void): Cancellable {
    if (typeof requestAnimationFrame === 'function') {
      return hostJob(work, requestAnimationFrame, cancelAnimationFrame);
    }
    return realTime.executeAt((Math.floor(realTime.now() / FRAME_MS) + 1) * FRAME_MS, work);
  },
};
