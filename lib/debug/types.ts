/** A position in your code. */
export interface Place {
  /** A path, or in a browser an address. */
  readonly file: string;
  /** Counted from 1. */
  readonly line: number;
  /** Counted from 1. */
  readonly column: number;
}

/** A stage, or the receiver of a run, as your code knows it. */
export interface Located {
  /** The function that you called, such as `mapAsync` or `get`, or else the kind of input, such as `promise`. */
  readonly name: string;
  /** Where you called it. For a stage that sendrx built during the run, it is the place of the one that did. */
  readonly place: Place | undefined;
  /** The name of that other stage, if the place is its. */
  readonly within: string | undefined;
}

/** One stage of a run, at one moment. */
export interface StageInfo extends Located {
  /** It is `'stopping'` from a stop or its own decision to end, until it has cleaned up. */
  readonly state: 'running' | 'stopping' | 'ended';
  /** How many values are requested of it and not yet sent. It may be `Infinity`. */
  readonly demand: number;
  /** How many values it has sent. */
  readonly sent: number;
  /** How many values wait in its queues, for a free slot or for demand. */
  readonly waiting: number;
  /** The promises, calls to a pool and timers that it waits for, in words. The first ten are listed. */
  readonly pending: readonly string[];
  /** The senders that it is running: its source, inner senders and clean-ups. */
  readonly children: readonly StageInfo[];
  /** How many children are left out, because they are listed elsewhere in the run or lie over 200 stages deep. */
  readonly omitted: number;
}

/**
 * Why a run is waiting:
 *
 * - `'deadlock'`: receivers of a shared source wait for each other.
 * - `'cleanup'`: a clean-up has not finished.
 * - `'groups'`: groups of a `groupBy` wait for a slot.
 * - `'shared'`: a shared source is held up by one of its receivers.
 * - `'promise'`: a promise has not settled.
 * - `'work'`: a pool, an executor, or a sender or operator of your own has not answered.
 * - `'receiver'`: the receiver has not requested.
 * - `'timer'`: a time has not come.
 * - `'source'`: a source is silent.
 */
export type Reason =
  'deadlock' | 'cleanup' | 'groups' | 'shared' | 'promise' | 'work' | 'receiver' | 'timer' | 'source';

/** Which stage a run is waiting for, since when, and why. */
export interface Diagnosis {
  /** Why. */
  readonly reason: Reason;
  /** The stage or receiver to look at. */
  readonly stage: Located;
  /** For how many milliseconds. */
  readonly waited: number;
  /** All of that in a sentence. */
  readonly text: string;
  /** What usually helps, if anything does. */
  readonly remedy: string | undefined;
}

/** One run, at one moment. Its name and place are those of the call that started it. */
export interface RunInfo extends Located {
  /** What it is waiting for. Of several things, this is the one whose {@link Reason} is listed first. */
  readonly diagnosis: Diagnosis;
  /** How many values wait for the receiver to request them. */
  readonly waiting: number;
  /** Its last stage, which sends to the receiver. */
  readonly stage: StageInfo;
}

/** What {@link watchRuns} tells you unasked. */
export interface Report {
  /** Node is exiting with runs unfinished; a run has stalled; a backlog is growing; or a callback returned a string. */
  readonly kind: 'exit' | 'stall' | 'backlog' | 'string';
  /** What is printed by default. */
  readonly text: string;
  /** The runs that it is about. */
  readonly runs: readonly RunInfo[];
}
