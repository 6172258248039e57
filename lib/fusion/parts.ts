import type { Ending } from '../concepts/ending.js';
import type { Link } from '../concepts/protocol.js';

// All that the fast paths know of the parts which they bypass, and all that those know of them.

/** A faster way to the receiver for one value. */
export interface Express {
  value(value: unknown): void;
}

/** A faster way for a source to deliver values that it already has. */
export interface Shortcut {
  /** Delivers as many of `items` as it can, from `start` on, and returns the index of the next. */
  sendItems(source: Gate, items: readonly unknown[], start: number): number;
  /** The same for the numbers `first + start` and on, below `first + count`. */
  sendRange(source: Gate, first: number, start: number, count: number): number;
  /** Lets `child`, whose values `merger` passes on as they are, use the shortcut too. */
  extend(merger: Gate, child: Link): void;
}

/** An `Outlet`, which documents these. */
export interface Gate extends Link {
  readonly out: unknown;
  readonly driver: object;
  readonly demand: number;
  readonly ready: boolean;
  readonly closed: boolean;
  sending: boolean;
  stale: boolean;
  express: Express | undefined;
  shortcut: Shortcut | undefined;
  send(value: unknown): void;
  fail(error: unknown): void;
  drain(): void;
}

/** Whether `link` is an outlet. */
export function isGate(link: Link): link is Gate {
  return 'express' in link;
}

/** The state of `scan` and `reduce`. */
interface Folding<T = unknown, State = unknown> {
  readonly callback: (state: State, value: T, index: number) => State;
  readonly seeded: boolean;
  state: State;
  index: number;
}

/** A `reduce`. */
export interface Reduction<T = unknown, State = unknown> extends Folding<T, State> {
  readonly outlet: Gate;
  receive(value: T): void;
}

interface Mapping {
  readonly callback: (value: unknown, index: number) => unknown;
  index: number;
}

/** A stage that does nothing but call its callback, and passes requests up unchanged. */
export type Step<Role> = Link &
  (Role extends 'scan' ? Folding : Mapping) & {
    readonly role: Role;
    readonly up: Link;
    readonly out: unknown;
    readonly verdict: Ending | undefined;
    fail(error: unknown): void;
  };

/** Any of the steps. */
export type AnyStep = Step<'filter'> | Step<'map'> | Step<'scan'>;

/** The driver of an array. */
export interface Listed {
  readonly role: 'array';
  readonly items: readonly unknown[];
  index: number;
}

/** The driver of a range. */
export interface Counted {
  readonly role: 'range';
  readonly first: number;
  readonly count: number;
  index: number;
}

/** A sender. */
export interface Recipe {
  readonly source?: Recipe;
  /** Without a source, the value of a `just`. With one, the function of a `map`. */
  readonly known?: unknown;
}
