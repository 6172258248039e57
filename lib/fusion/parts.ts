import type { Cardinality } from '../concepts/cardinality.js';
import type { Ending } from '../concepts/ending.js';
import type { LiveSource, Origin } from '../concepts/liveness.js';
import { type Link, UNBOUNDED } from '../concepts/protocol.js';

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
  /** The outlet that it was made for, if the inputs of a merger there may use it too. */
  readonly head?: OutletPart;
  /** Delivers as many of `items` as it can, from `start` on, and returns the index of the next. */
  sendItems(source: OutletPart, items: readonly unknown[], start: number): number;
}

/** An `Outlet`, which documents these. */
export interface OutletPart extends Link {
  readonly out: unknown;
  readonly driver: object;
  readonly demand: number;
  live: LiveSource | undefined;
  /** If this is set, no fast path is taken: they drop values in silence. */
  readonly discards: unknown;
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
export function isOutlet(link: Link): link is OutletPart {
  return (link as Partial<OutletPart>).driver !== undefined;
}

/** Whether `outlet` may send everything, at once. */
export function isOpenWide(outlet: OutletPart): boolean {
  return outlet.demand === UNBOUNDED && outlet.ready;
}

interface Folding {
  callback(state: unknown, value: unknown, index: number): unknown;
  readonly seeded: boolean;
  state: unknown;
  index: number;
}

/** A `reduce`. */
export interface Reduction extends Folding {
  readonly outlet: OutletPart;
  receive(value: unknown): void;
}

interface Scanning extends Folding {
  /** Makes the next state. */
  advance(value: unknown, index: number): unknown;
}

interface Mapping {
  callback(value: unknown, index: number): unknown;
  index: number;
}

/** A stage that does nothing but call its callback, and passes requests up unchanged. */
export type Step<Role> = Link &
  (Role extends 'scan' ? Scanning : Mapping) & {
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
  readonly outlet: OutletPart;
  readonly origin: Origin;
  readonly cause: LiveSource | undefined;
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
  readonly upstream?: Recipe;
  /** Without an upstream, the value of a `just`. With one, the function of a `map`. */
  readonly known?: unknown;
}
