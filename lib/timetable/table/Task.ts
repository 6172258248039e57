import { checkPeriod } from '../../errors/arguments.js';
import type { Executor, TimeExecutor } from '../../index.js';
import { inCallersScope } from '../../platform/asyncScope.js';
import { type TimeScale, Wakeup } from '../time/Wakeup.js';
import type { Rhythm } from './rhythms.js';
import { type RunOwner, TaskRun } from './TaskRun.js';
import type { RepeatOptions, TimedTask } from './types.js';

/** All that is settled when a task is added. */
export interface Plan {
  readonly work: TimedTask;
  readonly scale: TimeScale;
  readonly rhythm: Rhythm;
  readonly group: PropertyKey | undefined;
  readonly description: string;
  readonly overlap: NonNullable<RepeatOptions['overlap']>;
  readonly missed: NonNullable<RepeatOptions['missed']>;
}

/** What a task needs of its timetable. */
export interface TaskOwner {
  readonly clock: TimeExecutor;
  readonly executor: Executor;
  readonly closed: boolean;
  perform(task: Task, run: TaskRun): unknown;
  report(task: Task, run: TaskRun, error: unknown): void;
  /** The task has a run to come or in progress. */
  enrol(task: Task): void;
  /** It no longer has. */
  release(task: Task): void;
  /** A task has less to do than it had, which a shutdown may be waiting for. */
  settleShutdown(): void;
}

/**
 * One task's life. It knows only its next beat: one that must wait for a run in progress is *held*, and those behind
 * it are worked out when their turn comes. So a backlog of any length takes no memory.
 */
export class Task implements RunOwner {
  next: number | undefined = undefined;
  private held: boolean = false;
  /** Beats up to this time are a backlog, of which none is skipped. */
  private owedUntil: number = -Infinity;
  /** What `delay` has added to a rest that has not begun. */
  private extraRest: number = 0;
  private lastDue: number | undefined = undefined;
  private count: number = 0;
  /** Cancelled or finished: nothing gives it another run. */
  private over: boolean = false;
  private runs: Set<TaskRun> | undefined = undefined;
  private readonly wakeup: Wakeup;

  constructor(
    private readonly owner: TaskOwner,
    readonly plan: Plan,
  ) {
    // Whoever moves the task later must not lend it their own store.
    this.wakeup = new Wakeup(
      plan.scale,
      inCallersScope(() => this.fallDue()),
    );
  }

  get running(): boolean {
    return this.runs !== undefined;
  }

  /** Whether there will be another run, even if its time is not known yet. */
  get hasMore(): boolean {
    return this.next !== undefined || (this.plan.rhythm.rest !== undefined && !this.over);
  }

  /** Whether it has no run to come, and none in progress apart from `runs`. */
  hasNothingBut(runs: ReadonlySet<TaskRun>): boolean {
    return this.next === undefined && [...(this.runs ?? [])].every((run) => runs.has(run));
  }

  setNext(time: number | undefined): void {
    if (this.over) return;
    this.next = time;
    this.held = false;
    if (time === undefined) return this.wakeup.cancel();
    this.owner.enrol(this);
    this.wakeup.set(time);
  }

  moveTo(time: number): void {
    if (this.owner.closed && this.next === undefined) return;
    this.owedUntil = -Infinity;
    this.extraRest = 0;
    this.plan.rhythm.movedTo?.(time);
    this.setNext(time);
  }

  delay(ms: number): void {
    if (this.next !== undefined) this.moveTo(this.next + ms);
    else this.extraRest += ms;
  }

  repeat(due: number, ms: number | undefined): void {
    if (ms !== undefined) checkPeriod('repeat', 'ms', ms);
    const wait = this.plan.rhythm.repeatAfter?.(ms) ?? ms;
    if (wait !== undefined) this.moveTo(due + wait);
  }

  wallClockWentBack(): void {
    const { rhythm, scale } = this.plan;
    const next = rhythm.afterSetBack?.(scale.now(), this.lastDue);
    if (next === undefined || this.next === undefined || next >= this.next) return;
    this.owedUntil = -Infinity;
    this.setNext(next);
  }

  finish(): void {
    this.setNext(undefined);
    this.over = true;
    this.releaseIfIdle();
  }

  cancel(): void {
    this.finish();
    if (this.runs !== undefined) for (const run of [...this.runs]) run.stop();
  }

  perform(run: TaskRun): unknown {
    return this.owner.perform(this, run);
  }

  runFailed(run: TaskRun, error: unknown): void {
    this.owner.report(this, run, error);
  }

  runEnded(run: TaskRun): void {
    this.runs!.delete(run);
    if (this.runs!.size > 0) return this.owner.settleShutdown();
    this.runs = undefined;
    const { rhythm, scale, overlap } = this.plan;
    if (this.held) {
      if (overlap === 'queue') this.owedUntil = scale.now();
      this.setNext(this.next);
    } else if (this.next === undefined && rhythm.rest !== undefined) {
      this.moveTo(scale.now() + rhythm.rest + this.extraRest);
    }
    this.releaseIfIdle();
  }

  private fallDue(): void {
    const { rhythm, scale, overlap, missed } = this.plan;
    const due = this.next!;
    const now = scale.now();
    const owed = due <= this.owedUntil;
    const blocked = this.running && overlap !== 'allow';
    if (blocked && (owed || overlap === 'queue')) {
      this.held = true;
      return;
    }
    if (missed === 'catchUp' && !owed && !blocked) this.owedUntil = now;
    const following = rhythm.beatAfter?.(owed || missed === 'catchUp' ? due : Math.max(due, now));
    this.lastDue = due;
    if (blocked) return this.setNext(following);

    const run = new TaskRun(this, due, this.count++);
    (this.runs ??= new Set()).add(run);
    this.setNext(following);
    run.start(this.owner.executor, this.owner.clock);
  }

  private releaseIfIdle(): void {
    if (this.next === undefined && !this.running) this.owner.release(this);
    this.owner.settleShutdown();
  }
}
