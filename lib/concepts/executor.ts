/** Work that an executor has accepted. */
export interface Cancellable {
  /** Withdraws the work if it has not begun. */
  cancel(): void;
}

/**
 * Decides where work runs. Any object of this shape is an executor.
 *
 * @example
 * ```ts
 * const later: Executor = {
 *   execute(work) {
 *     const handle = setTimeout(() => inline.execute(work));
 *     return { cancel: () => clearTimeout(handle) };
 *   },
 * };
 * await just(1).pipe(via(later), get); // => 1
 * ```
 */
export interface Executor {
  /** Runs `work` once, unless it is cancelled first. */
  execute(work: () => void): Cancellable;
}

/** An executor that also decides when: a clock. Times are in milliseconds. */
export interface TimeExecutor extends Executor {
  /** The time on a scale that never goes back. */
  now(): number;
  /** The time since the epoch, for calendars. */
  wallTime?(): number;
  /** Runs `work` once `now()` has reached `time`. */
  executeAt(time: number, work: () => void): Cancellable;
}
