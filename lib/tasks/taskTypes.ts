/**
 * The `this` of a task.
 *
 * @example
 * ```ts
 * import type { TaskContext } from 'sendrx/pool';
 *
 * export function firstPrimeAfter(this: TaskContext, n: number): number | undefined {
 *   while (!this.stopRequested) if (isPrime(++n)) return n;
 * }
 * const isPrime = (n: number) => !/^(..+)\1+$/.test('.'.repeat(n));
 * ```
 */
export interface TaskContext {
  /** Aborts when the task is stopped. It is made on first use. */
  readonly signal: AbortSignal;
  /** Whether the task has been stopped. On a thread it changes even in the middle of a synchronous loop. */
  readonly stopRequested: boolean;
  /** Has parts of the result, or of the next value yielded, moved to the caller instead of copied. A queue copies. */
  transfer(...objects: object[]): void;
}

/** The type of a task module of which nothing is known. */
export type UntypedTasks = Record<string, (...args: unknown[]) => unknown>;

/** The names of a module's functions that can be called with `Args` and that return a `Result`. */
export type TaskName<Tasks, Args extends unknown[] = never, Result = unknown> = string &
  { [Name in keyof Tasks]: Tasks[Name] extends (...args: Args) => Result ? Name : never }[keyof Tasks];

/** The parameters of a task. */
export type TaskArgs<Task> = Task extends (...args: infer Args) => unknown ? Args : never;

/** What a task returns, awaited. */
export type TaskResult<Task> = Task extends (...args: never) => infer Result ? Awaited<Result> : never;

/** What follows a task's name in a call: its arguments, which may be left out if it needs none, and options. */
export type TaskCall<Task, Options> =
  [] extends TaskArgs<Task>
    ? [args?: Readonly<TaskArgs<Task>>, options?: Options]
    : [args: Readonly<TaskArgs<Task>>, options?: Options];
