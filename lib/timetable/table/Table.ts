import { type Executor, fail, type TimeExecutor } from '../../index.js';
import { Listeners } from '../../tasks/Listeners.js';
import { ClosedError } from '../errors.js';
import { Wakeup } from '../time/Wakeup.js';
import { Roster } from './Roster.js';
import { Scales } from './Scales.js';
import type { Task, TaskOwner } from './Task.js';
import type { TaskRun } from './TaskRun.js';
import type { TaskContext, TaskFailure } from './types.js';

/** What the tasks of one timetable share: its clock, its roster, its error callbacks and its shutdown. */
export class Table implements TaskOwner {
  closed: boolean = false;
  readonly roster: Roster = new Roster();
  readonly scales: Scales;
  readonly failures: Listeners<TaskFailure> = new Listeners('onError');
  /** Some work has been dropped since the shutdown began. */
  private cutShort: boolean = false;
  private readonly onEmpty: (() => void)[] = [];

  constructor(
    readonly clock: TimeExecutor,
    readonly executor: Executor,
    private readonly contextOf: (task: Task, run: TaskRun) => TaskContext,
  ) {
    this.scales = new Scales(clock, () => {
      for (const task of this.roster.all()) task.wallClockWentBack();
    });
  }

  checkOpen(caller: string): void {
    if (this.closed) throw new ClosedError(`${caller}: the timetable has been shut down`);
  }

  perform(task: Task, run: TaskRun): unknown {
    const { work } = task.plan;
    return work(this.contextOf(task, run));
  }

  report({ plan: { description } }: Task, { due }: TaskRun, error: unknown): void {
    const time = this.clock.wallTime?.() ?? this.clock.now();
    if (this.failures.any) this.failures.tell({ error, description, due, time });
    else fail(error).submit();
  }

  enrol(task: Task): void {
    this.roster.add(task);
  }

  release(task: Task): void {
    this.roster.delete(task);
    if (this.closed && this.roster.size === 0) for (const notify of this.onEmpty.splice(0)) notify();
  }

  shutdown(policy: 'drain' | 'drop', timeout: number): Promise<boolean> {
    this.closed = true;
    for (const task of this.roster.all()) if (task.plan.rhythm.periodic) task.finish();
    if (policy === 'drop') this.dropAll();
    return new Promise((resolve) => {
      if (this.roster.size === 0) return resolve(!this.cutShort);
      const deadline = new Wakeup(this.clock, () => this.dropAll());
      this.onEmpty.push(() => {
        deadline.cancel();
        resolve(!this.cutShort);
      });
      if (timeout < Infinity) deadline.set(this.clock.now() + timeout);
    });
  }

  private dropAll(): void {
    this.cutShort ||= this.roster.size > 0;
    for (const task of this.roster.all()) task.cancel();
  }
}
