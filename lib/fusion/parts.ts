import type { Cardinality } from '../concepts/cardinality.js';
import type { Ending } from '../concepts/ending.js';
import type { Link } from '../concepts/protocol.js';

// All that the fast paths know of the parts which they bypass, and all that those know of them.

/**
 * A faster way to the receiver for one value. Four classes are such: `Run`, `FusedSteps`, `FoldExpress` and `Onward`.
 * With a fifth, V8 would no longer inline the call, and it would be no faster than the usual way.
 */
export interface Express {
  value(value: unknown): void;
}

/** A faster way for a source to deliver values that it already has. */
export interface Shortcut {
  /** The outlet that it was made for. The inputs which that passes on may use it too. */
  readonly gate: Gate;
  /** Delivers as many of `items` as it can, from `start` on, and returns the index of the next. */
  sendItems(source: Gate, items: readonly unknown[], start: number): number;
  /** The same for the numbers `first + start` and on, below `first + count`. */
  sendRange(source: Gate, first: number, start: number, count: number): number;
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
  return (link as Partial<Gate>).driver !== undefined;
}

interface Folding {
  callback(state: unknown, value: unknown, index: number): unknown;
  readonly seeded: boolean;
  state: unknown;
  index: number;
}

/** A `reduce`. */
export interface Reduction extends Folding {
  readonly outlet: Gate;
  receive(value: unknown): void;
}

interface Mapping {
  callback(value: unknown, index: number): unknown;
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

/** A `Child`, which documents these. */
export interface Input {
  readonly up: Link | undefined;
  readonly outlet: Gate;
  readonly asked: number;
  readonly declared: Cardinality;
}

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
