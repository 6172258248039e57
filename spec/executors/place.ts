import { virtualTime } from 'sendrx';

/** An executor that runs its work when told to, and knows whether it is running some. */
export function place() {
  const queue = virtualTime();
  const self = {
    isRunning: false,
    /** How many pieces of work it has run. */
    turns: 0,
    pending: () => queue.pending,
    drain: () => queue.advanceBy(0),
    execute: (work: () => void) =>
      queue.execute(() => {
        self.turns++;
        self.isRunning = true;
        work();
        self.isRunning = false;
      }),
  };
  return self;
}

export const refusal = new Error('The executor is shut down');

const refuse = () => {
  throw refusal;
};

/** A clock that takes no work. */
export const refusing = { now: () => 0, execute: refuse, executeAt: refuse };
