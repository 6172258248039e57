import type { Cancellable, Executor } from '../concepts/executor.js';
import { hostJob } from './hostJob.js';
import { realTime } from './realTime.js';

const FRAMES_A_SECOND: number = 60;

/** Runs work just before the browser's next paint. Where nothing paints, frames come 60 times a second. */
export const animationFrame: Executor = {
  execute(work: () => void): Cancellable {
    if (typeof requestAnimationFrame === 'function') {
      return hostJob(work, requestAnimationFrame, cancelAnimationFrame);
    }
    const nextFrame = Math.floor((realTime.now() * FRAMES_A_SECOND) / 1000) + 1;
    return realTime.executeAt((nextFrame * 1000) / FRAMES_A_SECOND, work);
  },
};
