import { failure } from '../concepts/ending.js';
import type { BufferOptions } from '../concepts/sender.js';
import { checkBufferOptions } from '../errors/arguments.js';
import { BufferOverflowError } from '../errors/errors.js';
import type { Outlet } from './Outlet.js';

/** Buffer options, checked and complete. */
export interface BufferPolicy {
  readonly limit: number;
  readonly overflow: 'error' | 'dropOldest' | 'dropNewest';
}

/** The buffer of a source that was given no options. */
export const DEFAULT_BUFFER: BufferPolicy = { limit: 1_000_000, overflow: 'error' };

/** The buffer of operators that thin out a stream: with no demand, only the newest result is worth keeping. */
export const LATEST_ONLY: BufferPolicy = { limit: 1, overflow: 'dropOldest' };

/** Checks a user's buffer options, and fills in the defaults. */
export function bufferPolicy(caller: string, options: BufferOptions | undefined): BufferPolicy {
  if (options === undefined) return DEFAULT_BUFFER;
  checkBufferOptions(caller, options);
  const { limit = DEFAULT_BUFFER.limit, overflow = 'error' } = options;
  return { limit, overflow };
}

/** Sends a value that came without being asked for, within the bounds of `policy`. */
export function offer<T>(outlet: Outlet<T>, value: T, policy: BufferPolicy): void {
  if (outlet.ready || outlet.backlog < policy.limit) return outlet.send(value);
  if (outlet.closed) return;
  if (policy.overflow === 'error') {
    // Not queued behind the values: a receiver that never asks would never hear of it.
    outlet.abandon(failure(new BufferOverflowError(policy.limit)));
  } else if (policy.overflow === 'dropOldest' && policy.limit > 0) {
    outlet.dropOldest();
    outlet.send(value);
  }
}
