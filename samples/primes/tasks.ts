// The task module. It does not know whether it runs on a thread or on another machine.
import type { TaskContext } from 'sendrx/pool';

/** The numbers from `start` up to but without `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** How many primes there are in a span, by a sieve. */
export function countPrimes(this: TaskContext, { start, end }: Span): number {
  const first = Math.max(start, 2);
  const isComposite = new Uint8Array(Math.max(end - first, 0));
  for (let factor = 2; factor * factor < end && !this.stopRequested; factor++) {
    const least = Math.max(factor, Math.ceil(first / factor)) * factor;
    for (let multiple = least; multiple < end; multiple += factor) isComposite[multiple - first] = 1;
  }
  return isComposite.reduce((count, flag) => count + 1 - flag, 0);
}
