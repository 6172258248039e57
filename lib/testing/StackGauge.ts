/** Enough synchronous repetitions to overflow the stack, if each one adds to it. */
export const STACK_DEPTH: number = 30_000;

const SPARE_FRAMES: number = 3000;
const READING_EVERY: number = 20;

const descend = (frames: number): number => (frames === 0 ? 0 : 1 + descend(frames - 1));

/** Notices that the stack is running out before it does: an overflow would strike in code that cannot report it. */
export class StackGauge {
  isNearlyFull: boolean = false;
  private calls: number = 0;

  /** To be called at each repetition. It tells whether there is room for another. */
  hasRoom(): boolean {
    try {
      if (this.calls++ % READING_EVERY === 0) descend(SPARE_FRAMES);
    } catch {
      this.isNearlyFull = true;
    }
    return !this.isNearlyFull;
  }
}
