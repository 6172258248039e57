import { availableParallelism } from 'node:os';
import type { ResourceLimits } from 'node:worker_threads';
import {
  badArgument,
  checkChoice,
  checkCount,
  checkDuration,
  checkNumber,
  checkObject,
} from '../errors/arguments.js';
import { moduleUrl } from '../tasks/TaskModule.js';
import type { TaskPoolOptions } from '../tasks/TaskPool.js';
import { ThreadSetupError } from './errors.js';
import type { SchedulingPolicy, SystemSettings } from './systemSettings.js';

/** The options that concern a single thread. All but `stopGrace`, `resourceLimits` and `name` need Linux. */
export interface ThreadOptions extends TaskPoolOptions {
  /** How long a task may take to stop, before its thread is terminated. The default is 5,000 ms. */
  readonly stopGrace?: number | undefined;
  /** The limits of each thread's heap and stack, as in `node:worker_threads`. */
  readonly resourceLimits?: ResourceLimits | undefined;
  /** Threads are called this and a number. If it is given, Linux is told too, which keeps 15 bytes of a name. */
  readonly name?: string | undefined;
  /** The priority of the threads, from -20 (highest) to 19 (lowest). Raising it needs privileges. */
  readonly nice?: number | undefined;
  /** The scheduling policy of the threads. It is set with the program `chrt`. */
  readonly schedulingPolicy?: SchedulingPolicy | undefined;
  /** The priority under a real-time policy, from 1 (the default) to 99. */
  readonly realTimePriority?: number | undefined;
  /** The CPUs that the threads may run on. They are set with the program `taskset`. */
  readonly cpus?: readonly number[] | undefined;
}

/** Options of {@link workerPool}. */
export interface WorkerPoolOptions extends ThreadOptions {
  /** The most threads. They are started as work arrives. The default is the number of cores. */
  readonly threads?: number | undefined;
  /** How many threads are started at once, and kept however idle. The default is 0. */
  readonly minThreads?: number | undefined;
  /** How long any other thread is kept without work. The default is 30,000 ms. */
  readonly idleTimeout?: number | undefined;
  /** How many tasks may wait while every thread has one. One more fails with {@link QueueFullError}. No limit by default. */
  readonly maxQueue?: number | undefined;
  /** Ties each thread to one of `cpus`, in turn, instead of giving them all to each. */
  readonly oneCpuEach?: boolean | undefined;
}

type Defaulted = 'threads' | 'minThreads' | 'idleTimeout' | 'maxQueue' | 'stopGrace';

/** A pool's options, checked and with defaults filled in. */
export type PoolSettings = Omit<WorkerPoolOptions, Defaulted> &
  Readonly<Record<Defaulted, number> & { url: string }>;

const POLICIES: readonly SchedulingPolicy[] = ['other', 'batch', 'idle', 'fifo', 'rr'];
const MAX_THREADS: number = 1024;
const MAX_CPU: number = 8191;
const NAME_BYTES: number = 15;

const isRealTime = (policy: SchedulingPolicy | undefined): boolean => policy === 'fifo' || policy === 'rr';

/** Checks the arguments that a user gave to `caller`. */
export function toSettings(caller: string, module: URL | string, options: WorkerPoolOptions): PoolSettings {
  const url = moduleUrl(caller, module);
  checkObject(caller, 'options', options);
  const { minThreads = 0, idleTimeout = 30_000, maxQueue = Infinity, stopGrace = 5_000 } = options;
  checkBetween(caller, 'minThreads', minThreads, 0, MAX_THREADS);
  const { threads = Math.max(availableParallelism(), minThreads) } = options;
  checkBetween(caller, 'threads', threads, Math.max(minThreads, 1), MAX_THREADS);
  checkDuration(caller, 'idleTimeout', idleTimeout);
  checkCount(caller, 'maxQueue', maxQueue);
  checkDuration(caller, 'stopGrace', stopGrace);
  checkResourceLimits(caller, options.resourceLimits);
  checkSystemOptions(caller, options);
  return {
    ...options,
    cpus: options.cpus?.slice(),
    url,
    threads,
    minThreads,
    idleTimeout,
    maxQueue,
    stopGrace,
  };
}

/** What the operating system is to be told about the thread with this index. */
export function systemSettingsOf(settings: PoolSettings, index: number): SystemSettings {
  const { name, nice, schedulingPolicy: policy, realTimePriority = 1, cpus, oneCpuEach } = settings;
  return {
    name: name !== undefined && process.platform === 'linux' ? shortName(name, `-${index}`) : undefined,
    nice,
    scheduling: policy && { policy, priority: isRealTime(policy) ? realTimePriority : 0 },
    cpus: cpus && oneCpuEach ? [cpus[index % cpus.length]!] : cpus,
  };
}

/** Shortens the name, not the number that tells threads apart. */
function shortName(name: string, suffix: string): string {
  const { read } = new TextEncoder().encodeInto(name, new Uint8Array(NAME_BYTES - suffix.length));
  return name.slice(0, read) + suffix;
}

function checkBetween(caller: string, parameter: string, value: unknown, least: number, most: number): void {
  const isValid = (n: number): boolean => Number.isInteger(n) && n >= least && n <= most;
  checkNumber(caller, parameter, value, `an integer from ${least} to ${most}`, isValid);
}

function checkResourceLimits(caller: string, limits: ResourceLimits = {}): void {
  checkObject(caller, 'resourceLimits', limits);
  for (const [key, size] of Object.entries(limits)) {
    if (size !== undefined)
      checkNumber(caller, `resourceLimits.${key}`, size, 'a size in MB', (mb) => mb > 0);
  }
}

function checkSystemOptions(caller: string, options: WorkerPoolOptions): void {
  const { name, nice, schedulingPolicy, realTimePriority, cpus, oneCpuEach = false } = options;
  if (name !== undefined && (typeof name !== 'string' || !/^\P{Cc}+$/u.test(name))) {
    throw badArgument(caller, 'name', 'a line of text', name);
  }
  if (nice !== undefined) checkBetween(caller, 'nice', nice, -20, 19);
  if (schedulingPolicy !== undefined) checkChoice(caller, 'schedulingPolicy', schedulingPolicy, POLICIES);
  if (realTimePriority !== undefined) {
    checkBetween(caller, 'realTimePriority', realTimePriority, 1, 99);
    if (!isRealTime(schedulingPolicy)) {
      throw badArgument(
        caller,
        'schedulingPolicy',
        '"fifo" or "rr" for a realTimePriority',
        schedulingPolicy,
      );
    }
  }
  if (typeof oneCpuEach !== 'boolean') throw badArgument(caller, 'oneCpuEach', 'true or false', oneCpuEach);
  if (cpus !== undefined || oneCpuEach) {
    if (!Array.isArray(cpus) || cpus.length === 0) throw badArgument(caller, 'cpus', 'a list of CPUs', cpus);
    for (const [index, cpu] of cpus.entries()) checkBetween(caller, `cpus[${index}]`, cpu, 0, MAX_CPU);
  }
  const linuxOnly = Object.entries({ nice, schedulingPolicy, cpus }).find(([, value]) => value !== undefined);
  if (linuxOnly !== undefined && process.platform !== 'linux') {
    throw new ThreadSetupError(linuxOnly[0], new Error(`that needs Linux, and this is ${process.platform}`));
  }
}
