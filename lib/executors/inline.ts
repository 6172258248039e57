import type { Cancellable, Executor } from '../concepts/executor.js';
import { checkFunction } from '../errors/arguments.js';
import { NOTHING_TO_CANCEL, runGuarded } from './Job.js';

/** Runs work at once, on the caller's stack. */
export const inline: Executor = {
  execute(work: () => void): Cancellable {
    checkFunction('execute', 'work', work);
    runGuarded(work);
    return NOTHING_TO_CANCEL;
  },
};
