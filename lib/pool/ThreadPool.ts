import { checkFunction, checkObject } from '../errors/arguments.js';
import {
  defaultIfEmpty,
  type Ending,
  flowDeferred,
  ignoreElements,
  type ManySender,
  mergeMap,
  type NoneSender,
  type Outcome,
  reduce,
  type SingleSender,
} from '../index.js';
import { BasePool } from '../tasks/BasePool.js';
import { type AnyCallOptions, type Call, toCall } from '../tasks/Call.js';
import type { ErrorClasses } from '../tasks/ErrorClasses.js';
import { Listeners } from '../tasks/Listeners.js';
import { mapInOrder } from '../tasks/mapInOrder.js';
import type { WorkOutput } from '../tasks/Work.js';
import { chunksOf, type Items, type Span } from './chunks.js';
import { Durations } from './Durations.js';
import { QueueFullError, type WorkerCrashError } from './errors.js';
import type { Chunk } from './messages.js';
import { now } from './now.js';
import type { LoopOptions, PoolStats, ReduceOptions, TaskEnd, TaskStart, WorkerInfo } from './poolTypes.js';
import { Scheduler, type SchedulerOwner } from './Scheduler.js';
import type { PoolSettings } from './settings.js';
import { StreamWork } from './StreamWork.js';
import { ThreadWork, type ThreadWorkOwner } from './ThreadWork.js';

/** By default `map` has this many calls under way for each thread, so that one slow call does not stall the rest. */
const CALLS_PER_THREAD: number = 16;

/** The `WorkerPool`, without its types. */
export class ThreadPool extends BasePool implements ThreadWorkOwner, SchedulerOwner {
  readonly scheduler: Scheduler;
  private readonly starts: Listeners<TaskStart> = new Listeners('onTaskStart');
  private readonly ends: Listeners<TaskEnd> = new Listeners('onTaskEnd');
  private readonly counts: Record<Outcome<unknown>['kind'], number> = {
    value: 0,
    empty: 0,
    error: 0,
    stopped: 0,
  };
  private readonly waits: Durations = new Durations();
  private readonly runs: Durations = new Durations();

  constructor(
    private readonly settings: PoolSettings,
    errorClasses: ErrorClasses,
  ) {
    const { threads, maxQueue } = settings;
    super(errorClasses, Math.min(threads * CALLS_PER_THREAD, threads + maxQueue));
    this.scheduler = new Scheduler(settings, this);
  }

  get wantsStarts(): boolean {
    return this.starts.any;
  }

  stream(name: string, args?: readonly unknown[], options?: AnyCallOptions): ManySender<unknown> {
    const call = toCall('stream', name, args, options);
    return flowDeferred((out) => {
      const work = new StreamWork(this, call, out);
      this.admit(work);
      return { request: (count) => work.request(count), cleanup: () => work.cleanUp() };
    });
  }

  forEach(name: string, items: Items<unknown>, options: LoopOptions<unknown[]> = {}): NoneSender {
    const { chunks, start } = this.loop('forEach', name, items, options, undefined);
    return chunks.pipe(mergeMap(start, { concurrency: this.mapConcurrency }), ignoreElements());
  }

  reduce(
    name: string,
    items: Items<unknown>,
    options: ReduceOptions<unknown, unknown[]>,
  ): SingleSender<unknown> {
    checkObject('reduce', 'options', options);
    const { initial, combine } = options;
    checkFunction('reduce', 'combine', combine);
    const { chunks, start } = this.loop('reduce', name, items, options, { state: initial });
    return chunks.pipe(
      mapInOrder(start, this.mapConcurrency),
      reduce((left, right) => combine(left, right)),
      defaultIfEmpty(initial),
    );
  }

  onTaskStart(callback: (start: TaskStart) => void): () => void {
    return this.starts.add(callback);
  }

  onTaskEnd(callback: (end: TaskEnd) => void): () => void {
    return this.ends.add(callback);
  }

  stats(): PoolStats {
    const threads = this.workers();
    const running = threads.filter(({ state }) => state === 'busy').length;
    const { value, empty, error, stopped } = this.counts;
    return {
      queued: this.live.size - running,
      running,
      completed: value + empty,
      failed: error,
      stopped,
      threads,
      waitMs: this.waits.percentiles,
      runMs: this.runs.percentiles,
    };
  }

  workers(): WorkerInfo[] {
    return this.scheduler.crew.threads.map(({ id, systemId, state, running, busyMs, createdAt }) => ({
      ...id,
      systemId,
      state: state === 'starting' ? state : running === undefined ? 'idle' : 'busy',
      busyMs,
      utilization: busyMs / (now() - createdAt),
    }));
  }

  began(work: ThreadWork): void {
    this.starts.tell(startOf(work));
  }

  override ended(work: ThreadWork, outcome: Outcome<unknown>): void {
    this.counts[outcome.kind]++;
    super.ended(work, outcome);
    if (work.waitMs === undefined) return;
    this.waits.add(work.waitMs);
    this.runs.add(work.runMs);
    if (!this.ends.any) return;
    const ending: Ending =
      outcome.kind === 'error' || outcome.kind === 'stopped' ? outcome : { kind: 'done' };
    this.ends.tell({ ...startOf(work), runMs: work.runMs, ending });
  }

  crashedIdle(error: WorkerCrashError): void {
    this.report(
      { error, task: undefined, description: 'a thread between tasks', thread: error.thread },
      true,
    );
  }

  protected makeWork(call: Call, out: WorkOutput): ThreadWork {
    return new ThreadWork(this, call, out);
  }

  protected override refusalOf(call: Call): Error | undefined {
    const { threads, maxQueue } = this.settings;
    const isFull = this.live.size >= threads + maxQueue;
    return super.refusalOf(call) ?? (isFull ? new QueueFullError(call.name, maxQueue) : undefined);
  }

  protected release(): Promise<void> {
    return this.scheduler.close();
  }

  /** The chunks of a parallel loop, and a function that makes a task of one. */
  private loop(
    caller: string,
    name: string,
    items: Items<unknown>,
    options: LoopOptions<unknown[]>,
    seed: Chunk['seed'],
  ): { chunks: ManySender<Span>; start: (span: Span) => SingleSender<unknown> } {
    const call = { ...toCall(caller, name, options?.args, options), transfer: undefined };
    return {
      chunks: chunksOf(caller, items, this.settings.threads, options.chunkSize),
      start: (span) => {
        const order = { kind: 'chunk', chunk: { ...span, args: call.args, seed } } as const;
        return this.single((out) => new ThreadWork(this, call, out, order));
      },
    };
  }
}

function startOf({ call, thread, waitMs }: ThreadWork): TaskStart {
  return { task: call.name, description: call.description, thread: thread!, waitMs: waitMs! };
}
