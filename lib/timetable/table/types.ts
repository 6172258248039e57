import type { Executor, TimeExecutor } from '../../index.js';

/** Options of {@link timetable}. */
export interface TimetableOptions {
  /** Says when tasks are due, and is the clock of the senders that they return. The default is `realTime`. */
  readonly clock?: TimeExecutor | undefined;
  /** Calls the tasks. By default each is called in the clock's own turn. */
  readonly executor?: Executor | undefined;
}

/** Work to do at a time. If it returns a promise, a sender or an observable, the run lasts until that has ended. */
export type TimedTask = (context: TaskContext) => unknown;

/** Options of every task. */
export interface TimedTaskOptions {
  /** Lets the task be cancelled or moved together with others. */
  readonly group?: string | number | symbol | undefined;
  /** Names the task in a {@link TaskFailure}. The default is the function's name, or else the schedule. */
  readonly description?: string | undefined;
}

/** Options of a task that repeats. */
export interface RepeatOptions extends TimedTaskOptions {
  /** What becomes of a beat that finds a run in progress: it is dropped (the default), waits, or runs alongside. */
  readonly overlap?: 'skip' | 'queue' | 'allow' | undefined;
  /**
   * What becomes of beats that pass in a stall: one late run stands for all (the default), or each gets its own. Those
   * of `cron` also pass while the machine sleeps; those of `every` do only if the clock's `now()` counts that time.
   */
  readonly missed?: 'skip' | 'catchUp' | undefined;
}

/** Options of {@link Planner.every}. */
export interface EveryOptions extends RepeatOptions {
  /** The wait for the first run. The default is one period. */
  readonly initialDelay?: number | undefined;
  /** Whether a period counts from the last due time (the default), or from the end of the last run. */
  readonly mode?: 'rate' | 'delay' | undefined;
}

/** Options of {@link Planner.cron}. */
export interface CronOptions extends RepeatOptions {
  /** An IANA name, such as `'Europe/Paris'`. The default is the system's zone. */
  readonly timezone?: string | undefined;
}

/** A hold on one task. Disposing of it cancels the task. */
export interface TaskHandle extends Disposable {
  /** When the next run is due, on the scale of {@link TaskContext.due}, or `undefined` if none is planned. */
  readonly nextRun: number | undefined;
  /** Ends the task for good, and stops a run in progress. */
  cancel(): void;
  /** Puts the next run off by `ms`. */
  delay(ms: number): void;
  /** Moves the next run to a date, or to so many milliseconds from now. A task that has had its run gets another. */
  reschedule(when: number | Date): void;
}

/** What a timetable and a task's context share. On a timetable "now" is the present; on a context it is the due time. */
export interface Planner {
  /** How many tasks have a run to come or in progress. */
  readonly size: number;
  /** Runs `task` once, `ms` from now. */
  readonly after: (ms: number, task: TimedTask, options?: TimedTaskOptions) => TaskHandle;
  /** Runs `task` once, when the wall clock reaches `date`: as soon as it can, if that has passed. */
  readonly at: (date: Date | number, task: TimedTask, options?: TimedTaskOptions) => TaskHandle;
  /** Runs `task` every `ms`. */
  readonly every: (ms: number, task: TimedTask, options?: EveryOptions) => TaskHandle;
  /** Runs `task` at each time of the wall clock that a cron expression names. */
  readonly cron: (expression: string, task: TimedTask, options?: CronOptions) => TaskHandle;
  /** Cancels every task of a group. */
  readonly cancelGroup: (group: string | number | symbol) => void;
  /** Puts the next run of every task of a group off by `ms`. */
  readonly delayGroup: (group: string | number | symbol, ms: number) => void;
  /** Moves the next run of every task of a group to a date, or to so many milliseconds from now. */
  readonly rescheduleGroup: (group: string | number | symbol, when: number | Date) => void;
  /** Cancels every task. New ones may still be added. */
  readonly cancelAll: () => void;
  /** Hears of every failed run, which is otherwise an unhandled error. Returns a function that removes the callback. */
  readonly onError: (callback: (failure: TaskFailure) => void) => () => void;
  /**
   * Takes no more tasks and ends all repetition. Resolves with whether all work finished in time, none cut short. A run
   * may await the `shutdown` of its own context, which does not wait for that run.
   */
  readonly shutdown: (options?: ShutdownOptions) => Promise<boolean>;
}

/** What one run of a task knows and can do. Its functions need no `this`. */
export interface TaskContext extends Planner {
  /** When this run was due: by the clock's `now()` for `after` and `every`, by its `wallTime()` for `at` and `cron`. */
  readonly due: number;
  /** How many runs of this task came before. */
  readonly count: number;
  /** Aborts if the task is cancelled during this run. */
  readonly signal: AbortSignal;
  /** Plans the next run for `ms` after this one was due. Without `ms`, an `after` or `at` task repeats its last wait. */
  readonly repeat: (ms?: number) => void;
  /** Makes this run the last, and lets it complete. */
  readonly finish: () => void;
}

/** A run that failed. */
export interface TaskFailure {
  /** What the task threw, or its promise or sender failed with. */
  readonly error: unknown;
  /** The task's description. */
  readonly description: string;
  /** When it failed, by the clock's `wallTime()`, or by its `now()` if it has no calendar. */
  readonly time: number;
  /** The run's {@link TaskContext.due}. */
  readonly due: number;
}

/** Options of {@link Planner.shutdown}. */
export interface ShutdownOptions {
  /** `'drain'`, the default, waits for runs in progress and for `after` and `at` tasks. `'drop'` cancels them. */
  readonly policy?: 'drain' | 'drop' | undefined;
  /** How long to drain, on the timetable's clock, before what is left is dropped. The default is no limit. */
  readonly timeout?: number | undefined;
}

/** Timed and repeating work. `await using` shuts it down with `'drop'`. */
export interface Timetable extends Planner, AsyncDisposable {}
