import { badArgument, checkChoice, checkCount, checkDuration, checkObject } from '../errors/arguments.js';
import {
  fail,
  mergeMap,
  type Operator,
  type Outcome,
  realTime,
  singleDeferred,
  type SingleSender,
} from '../index.js';
import { type AnyCallOptions, type Call, toCall } from './Call.js';
import type { ErrorClasses } from './ErrorClasses.js';
import { PoolClosedError } from './errors.js';
import { Listeners } from './Listeners.js';
import { mapInOrder } from './mapInOrder.js';
import type { MapOptions, ShutdownOptions, TaskFailure } from './TaskPool.js';
import type { Work, WorkOutput, WorkOwner } from './Work.js';

const ignore = (): void => {};
/** Where the outcome of a `post` goes. */
const NOWHERE: WorkOutput = { value: ignore, done: ignore, error: ignore, stopped: ignore };

/** All of `TaskPool` that does not depend on where the tasks run. */
export abstract class BasePool implements WorkOwner {
  /** The work that has been accepted and has not ended. */
  protected readonly live: Set<Work> = new Set();
  private readonly failures: Listeners<TaskFailure> = new Listeners('onError');
  private closing: Promise<boolean> | undefined = undefined;
  private onDrained: (() => void) | undefined = undefined;
  private droppedWork: boolean = false;

  /** @param mapConcurrency The default for `map`. */
  constructor(
    readonly errorClasses: ErrorClasses,
    protected readonly mapConcurrency: number,
  ) {}

  protected abstract makeWork(call: Call, out: WorkOutput): Work;

  /** Lets go of threads or connections. It is called once, when the last work has ended. */
  protected abstract release(): Promise<void>;

  run(name: string, args?: readonly unknown[], options?: AnyCallOptions): SingleSender<unknown> {
    const call = toCall('run', name, args, options);
    return this.single((out) => this.makeWork(call, out));
  }

  post(name: string, args?: readonly unknown[], options?: AnyCallOptions): void {
    this.admit(this.makeWork(toCall('post', name, args, options), NOWHERE));
  }

  map(name: string, options: MapOptions = {}): Operator<unknown, unknown> {
    const call = { ...toCall('map', name, [], options), transfer: undefined };
    const { concurrency = this.mapConcurrency, ordered = true } = options;
    checkCount('map', 'concurrency', concurrency, 1);
    if (typeof ordered !== 'boolean') throw badArgument('map', 'ordered', 'true or false', ordered);
    const start = (value: unknown): SingleSender<unknown> =>
      this.single((out) => this.makeWork({ ...call, args: [value] }, out));
    if (ordered) return mapInOrder(start, concurrency);
    return mergeMap(start, { concurrency }) as Operator<unknown, unknown>;
  }

  onError(callback: (failure: TaskFailure) => void): () => void {
    return this.failures.add(callback);
  }

  shutdown(options: ShutdownOptions = {}): Promise<boolean> {
    checkObject('shutdown', 'options', options);
    const { policy = 'drain', timeout = Infinity } = options;
    checkChoice('shutdown', 'policy', policy, ['drain', 'drop']);
    checkDuration('shutdown', 'timeout', timeout);
    this.closing ??= this.close();
    if (policy === 'drop') this.dropAll();
    const deadline = realTime.executeAt(realTime.now() + timeout, () => this.dropAll());
    return this.closing.finally(() => deadline.cancel());
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.shutdown();
  }

  ended(work: Work, outcome: Outcome<unknown>): void {
    this.live.delete(work);
    if (outcome.kind === 'error') {
      const { name: task, description } = work.call;
      this.report({ error: outcome.error, task, description, thread: work.thread }, work.out === NOWHERE);
    }
    if (this.live.size === 0) this.onDrained?.();
  }

  protected single(makeWork: (out: WorkOutput) => Work): SingleSender<unknown> {
    return singleDeferred((out) => {
      const work = makeWork(out);
      this.admit(work);
      return () => work.cleanUp();
    });
  }

  protected admit(work: Work): void {
    const refusal = this.refusalOf(work.call);
    if (refusal !== undefined) return work.fail(refusal);
    this.live.add(work);
    work.begin();
  }

  /** The reason why a call cannot be accepted now, if there is one. */
  protected refusalOf(call: Call): Error | undefined {
    return this.closing === undefined ? undefined : new PoolClosedError(call.name);
  }

  /** Tells the `onError` callbacks. With none, a failure that has no receiver either is unhandled. */
  protected report(failure: Omit<TaskFailure, 'time'>, lacksReceiver: boolean): void {
    if (this.failures.any) this.failures.tell({ ...failure, time: Date.now() });
    else if (lacksReceiver) fail(failure.error).submit();
  }

  private async close(): Promise<boolean> {
    if (this.live.size > 0) await new Promise<void>((resolve) => (this.onDrained = resolve));
    await this.release();
    return !this.droppedWork;
  }

  private dropAll(): void {
    this.droppedWork ||= this.live.size > 0;
    for (const work of [...this.live]) work.stop();
  }
}
