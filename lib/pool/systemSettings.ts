import { execFileSync } from 'node:child_process';
import { readlinkSync, writeFileSync } from 'node:fs';
import { setPriority } from 'node:os';
import { basename } from 'node:path';

/** A scheduling policy of Linux. The last two are real-time ones, and need privileges. */
export type SchedulingPolicy = 'other' | 'batch' | 'idle' | 'fifo' | 'rr';

/** What the operating system is to be told about one thread. */
export interface SystemSettings {
  readonly name: string | undefined;
  readonly nice: number | undefined;
  readonly scheduling: { readonly policy: SchedulingPolicy; readonly priority: number } | undefined;
  readonly cpus: readonly number[] | undefined;
}

/** The id that Linux knows the calling thread by. */
export function systemThreadId(): number {
  return Number(basename(readlinkSync('/proc/thread-self')));
}

/** For each option that was given, its name and a function that applies it to the calling thread. */
export function systemSteps({ name, nice, scheduling, cpus }: SystemSettings): [string, () => void][] {
  const steps: [string, () => void][] = [];
  if (name !== undefined) steps.push(['name', () => writeFileSync('/proc/thread-self/comm', name)]);
  if (cpus !== undefined) steps.push(['cpus', () => setAffinity(cpus)]);
  if (nice !== undefined) steps.push(['nice', () => setPriority(systemThreadId(), nice)]);
  if (scheduling !== undefined) {
    const { policy, priority } = scheduling;
    steps.push(['schedulingPolicy', () => applyWith('chrt', [`--${policy}`, '--pid', String(priority)])]);
  }
  return steps;
}

function setAffinity(cpus: readonly number[]): void {
  const report = applyWith('taskset', ['--pid', '--cpu-list', cpus.join(',')]);
  // Linux leaves out the CPUs that it lacks, and complains only if none remains.
  const granted = report.slice(report.lastIndexOf(':') + 1).split(',');
  const isGranted = (cpu: number): boolean =>
    granted.some((range) => {
      const [first, last = first, stride = 1] = range.split(/[-/]/).map(Number) as [number, number?, number?];
      return cpu >= first && cpu <= last && (cpu - first) % stride === 0;
    });
  const missing = cpus.filter((cpu) => !isGranted(cpu));
  if (missing.length > 0) throw new RangeError(`this process may not use CPU ${missing.join(', ')}`);
}

/** Node has no call for affinity or policy, so these go through the programs of util-linux. */
function applyWith(program: string, args: string[]): string {
  return execFileSync(program, [...args, String(systemThreadId())], {
    encoding: 'utf8',
    stdio: 'pipe',
    env: { ...process.env, LC_ALL: 'C' },
  });
}
