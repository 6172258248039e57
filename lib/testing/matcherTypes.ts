/* eslint-disable @typescript-eslint/no-namespace, @typescript-eslint/no-unused-vars -- jest's own declarations dictate these shapes */

// Only so that the augmentation below compiles here. It is left out of the declaration file, where TypeScript
// ignores an augmentation of a package that is not installed.
import type {} from 'expect';
import type { Sender, VirtualTime } from '../index.js';

/** Options of every matcher. */
export interface MatcherOptions {
  /** The clock of the run. The default is a new `virtualTime()`. */
  readonly clock?: Omit<VirtualTime, 'run'> | undefined;
  /** A run that goes past this many values, or jumps of the clock, counts as endless. The default is 100,000. */
  readonly limit?: number | undefined;
  /**
   * How many real milliseconds to wait, in all, for work that is not on the clock, such as I/O. The default is 2,000,
   * or 50 where no ending is expected.
   */
  readonly patience?: number | undefined;
}

/** Options of `toSend`. */
export interface SendOptions extends MatcherOptions {
  /** What must follow the values. The default is `'done'`. */
  readonly ending?: 'done' | 'error' | 'stopped' | 'never' | undefined;
}

/** The type of the values of what was given to `expect`. */
export type SentBy<Actual> = Awaited<Actual> extends Sender<infer T, unknown> ? T : unknown;

/** A `T`, any part of which may be an asymmetric matcher such as `expect.any(Number)`. */
export type Expected<T> =
  | T
  | {
      /** Whether `other` fits. */
      asymmetricMatch(other: unknown): boolean;
    }
  | (T extends object ? { readonly [K in keyof T]: Expected<T[K]> } : never);

/** What `expect.extend(matchers)` adds. Each runs the sender afresh on virtual time, and must be awaited. */
export interface SenderMatchers<Actual> {
  /** It sends exactly these values, compared as by `toEqual`, and is then done. */
  toSend(values: readonly Expected<SentBy<Actual>>[], options?: SendOptions): Promise<void>;
  /** It ends with `done`, after any values. */
  toComplete(options?: MatcherOptions): Promise<void>;
  /**
   * It ends with an error: an equal one, an instance of a class, one whose message holds a string or matches a
   * regular expression, or one that fits a pattern of ts-pattern or an asymmetric matcher.
   */
  toFailWith(expected: unknown, options?: MatcherOptions): Promise<void>;
  /** It ends with `stopped`, of its own accord. */
  toBeStopped(options?: MatcherOptions): Promise<void>;
  /** It has not ended when nothing is left to happen, or at the limit. It is then stopped. */
  toNeverEnd(options?: MatcherOptions): Promise<void>;
}

// A program may load both builds. Members that both bring by `extends` must then be identical, which is why the
// clock has no `run`, and why `toSend`, whose type cannot be, is stated again as an overload.

// For the global `expect` of @types/jest.
declare global {
  namespace jest {
    interface Matchers<R, T> extends SenderMatchers<T> {
      toSend(...args: Parameters<SenderMatchers<T>['toSend']>): Promise<void>;
    }
  }
}

// For the `expect` of @jest/globals.
declare module 'expect' {
  interface Matchers<R, T> extends SenderMatchers<T> {
    toSend(...args: Parameters<SenderMatchers<T>['toSend']>): Promise<void>;
  }
}
