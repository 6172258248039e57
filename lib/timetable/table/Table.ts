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
  /** The run whose function is being called. */
  private calling: TaskRun | undefined = undefined;
  /** Runs that have called `shutdown`. They may be waiting for it, so their calls cannot wait for them. */
  private readonly closers: Set<TaskRun> = new Set();
  private readonly onEmpty: (() => void)[] = [];
  private readonly onOnlyClosersLeft: (() => void)[] = [];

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
    const outer = this.calling;
    this.calling = run;
    try {
      return work(this.contextOf(task, run));
    } finally {
      this.calling = outer;
    }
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
  }

  settleShutdown(): void {
    const { roster, closers } = this;
    if (!this.closed || roster.size > closers.size) return;
    const onlyClosersLeft = roster.all().every((task) => task.hasNothingBut(closers));
    if (onlyClosersLeft) for (const notify of this.onOnlyClosersLeft.splice(0)) notify();
    if (roster.size === 0) for (const notify of this.onEmpty.splice(0)) notify();
  }

  /** @param caller The run that asks for it, if one does. */
  shutdown(
    policy: 'drain' | 'drop',
    timeout: number,
    caller: TaskRun | undefined = this.calling,
  ): Promise<boolean> {
    const closer = caller?.ended ? undefined : caller;
    this.closed = true;
    if (closer !== undefined) this.closers.add(closer);
    for (const task of this.roster.all())
      if (task.plan.rhythm.periodic || closer?.owner === task) task.finish();
    if (policy === 'drop') this.dropAll();
    return new Promise((resolve) => {
      const deadline = new Wakeup(this.clock, () => this.dropAll());
      (closer === undefined ? this.onEmpty : this.onOnlyClosersLeft).push(() => {
        deadline.cancel();
        resolve(!this.cutShort);
      });
      if (timeout < Infinity) deadline.set(this.clock.now() + timeout);
      this.settleShutdown();
    });
  }

  private dropAll(): void {
    this.cutShort ||= this.roster.size > 0;
    for (const task of this.roster.all()) task.cancel();
  }
}
