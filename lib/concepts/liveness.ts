import type { Discards } from './discards.js';

// A pausable source sends only what was requested. A live one cannot wait, so inside the library its values pass
// every stage at once, requested or not, until they reach the `Inbox` of one that is busy. A value that was not
// requested takes demand below zero all along its way, and later requests pay that off first.

/** A source that cannot pause, as the places where its values wait know it. */
export interface LiveSource {
  /** How many of its values may wait, in all those places together. */
  readonly limit: number;
  waiting: number;
  /** What fails when one more would have to wait. */
  readonly outlet?: { readonly closed: boolean; fail(error: unknown): void };
  /** Called after one of its values has stopped waiting and been delivered. */
  readonly onTaken?: (() => void) | undefined;
  /** Set if its values have passed an `onDiscard`, which must still hear of those that wait in vain. */
  readonly discards?: Discards;
}

/** Stands in for the source of a live value that is not one of a source's own, such as those of `startWith`. */
export const DERIVED: LiveSource = { limit: Infinity, waiting: 0 };

/**
 * What a link would do if nothing more were requested of it: go on sending, for this live source; be `'paused'`; or,
 * if unset, neither, since it has nothing to send or is not waiting for a request.
 */
export type Pace = LiveSource | 'paused' | undefined;

/** The live source that sets `pace`, if one does. */
export function liveIn(pace: Pace): LiveSource | undefined {
  return pace === 'paused' ? undefined : pace;
}

/** Where the signals of a link come from: the nearest outlet or inbox upstream. */
export interface Origin {
  /** The live source that caused the signal now being sent, if one did. */
  readonly live: LiveSource | undefined;
  readonly discards: Discards | undefined;
  /** Set while requests come only to let a Single finish. Nobody has asked for the value, so nothing is read ahead. */
  isTentative: boolean;
  pace(): Pace;
}

/**
 * What is known of a sender before it runs. Only a run shows which of its values are live, but some things must be
 * decided earlier, such as whether the values of `startWith` wait for demand.
 *
 * - `'hot'`: it has a live input that sends whether or not it is running, so a late start misses values.
 * - `'live'`: it has some other live input, such as an observable, which may do work each time that it is started.
 * - `'ready'`: it reads nothing that could pause. Its values are in memory, or are the result of work that it starts anyway.
 * - `'pausable'`: it is neither.
 * - `'iterator'`: it is pausable, and a second run would find nothing left.
 */
export type Supply = 'hot' | 'live' | 'ready' | 'pausable' | 'iterator';

/** Whether a sender of this supply is known to have a live input. */
export function isLiveSupply(supply: Supply): boolean {
  return supply === 'hot' || supply === 'live';
}

/** The supply of a sender that reads all of `inputs`. */
export function supplyOf(inputs: readonly { readonly supply: Supply }[]): Supply {
  const has = (supply: Supply): boolean => inputs.some((input) => input.supply === supply);
  return (['hot', 'live', 'iterator', 'pausable'] as const).find(has) ?? 'ready';
}

/**
 * How many values count as a few: how far one receiver of a shared source may fall behind, and how long one input
 * may keep the others waiting.
 */
export const SLACK: number = 256;

/** How many values may wait, where the user has not said. */
export const DEFAULT_LIMIT: number = 1_000_000;
