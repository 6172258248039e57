import { Planning } from './Planning.js';
import type { Table } from './Table.js';
import type { Task } from './Task.js';
import type { TaskRun } from './TaskRun.js';
import type { TaskContext } from './types.js';

/** A run as its task sees it. */
export class Context extends Planning implements TaskContext {
  readonly due: number;
  readonly count: number;

  constructor(
    table: Table,
    private readonly task: Task,
    private readonly run: TaskRun,
  ) {
    super(table, { scale: task.plan.scale, time: run.due }, run);
    this.due = run.due;
    this.count = run.count;
  }

  get signal(): AbortSignal {
    return this.run.signal;
  }

  get repeat(): TaskContext['repeat'] {
    return (ms) => this.task.repeat(this.due, ms);
  }

  get finish(): TaskContext['finish'] {
    return () => this.task.finish();
  }
}
