import { type Executor, inline, microtask, strand, type TimeExecutor, trampoline } from 'sendrx';
import type { ExecutorName } from '../messages.js';

const FRAME_MS: number = 1000;
const BUSY_MS: number = 700;

/** The executor of this name. Those that take time take it from `clock`, so that they can be paused and stepped. */
export function executorNamed(name: Exclude<ExecutorName, 'none'>, clock: TimeExecutor): Executor {
  const nextFrame = (): number => (Math.floor(clock.now() / FRAME_MS) + 1) * FRAME_MS;
  const executors: Record<typeof name, Executor> = {
    inline,
    trampoline,
    microtask,
    clock,
    frames: { execute: (work) => clock.executeAt(nextFrame(), work) },
    busy: strand({ execute: (work) => clock.executeAt(clock.now() + BUSY_MS, work) }),
  };
  return executors[name];
}
