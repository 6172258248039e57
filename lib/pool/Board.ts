import { after, Shelf } from './Shelf.js';

/** How many turns one thread can hold at a time. A power of two. */
export const BOARD_SLOTS: number = 512;

/** Where a turn stands. */
export const TurnState = {
  waiting: 0,
  /** The pool took it back before it began. */
  withdrawn: 1,
  running: 2,
  /** It runs, and has been asked to stop. */
  stopping: 3,
  /** It is over, and its reply comes as a message. */
  replied: 4,
  /** It is over, and its result is on the board. */
  stored: 5,
} as const;

/** One of the values of `TurnState`. */
export type TurnState = (typeof TurnState)[keyof typeof TurnState];

const STATE_BITS: number = 3;
/** The bell is padded, so that the shelf's numbers are aligned. */
const BELL_BYTES: number = 8;
const BYTES: number = BOARD_SLOTS * (2 * 8 + 4 + Shelf.bytesPerSlot) + BELL_BYTES;

const slotOf = (ticket: number): number => ticket & (BOARD_SLOTS - 1);
/** A state word names its ticket, so that an old message cannot claim a slot that has been given out again. */
const wordOf = (ticket: number, state: TurnState): number => (ticket << STATE_BITS) | state;

/**
 * Memory that the pool shares with one thread. Every turn sent to the thread has a ticket, and a slot here.
 *
 * The thread begins a turn, and the pool takes one back, by an atomic change from `waiting`. Only one of the two can
 * succeed, so turns can be sent ahead in batches and still never run twice. Small results come back through their
 * slots too, because a message for each would cost more than the rest of a tiny task.
 */
export class Board {
  private readonly startTimes: Float64Array;
  private readonly endTimes: Float64Array;
  private readonly states: Int32Array;
  private readonly bell: Int32Array;
  private readonly results: Shelf;

  constructor(readonly memory: SharedArrayBuffer = new SharedArrayBuffer(BYTES)) {
    this.startTimes = new Float64Array(memory, 0, BOARD_SLOTS);
    this.endTimes = new Float64Array(memory, after(this.startTimes), BOARD_SLOTS);
    this.states = new Int32Array(memory, after(this.endTimes), BOARD_SLOTS);
    this.bell = new Int32Array(memory, after(this.states), 1);
    this.results = new Shelf(memory, after(this.states) + BELL_BYTES, BOARD_SLOTS);
  }

  is(ticket: number, state: TurnState): boolean {
    return Atomics.load(this.states, slotOf(ticket)) === wordOf(ticket, state);
  }

  set(ticket: number, state: TurnState): void {
    Atomics.store(this.states, slotOf(ticket), wordOf(ticket, state));
  }

  /** Changes the state if it is `from`, and says whether it was. */
  change(ticket: number, from: TurnState, to: TurnState): boolean {
    const expected = wordOf(ticket, from);
    return Atomics.compareExchange(this.states, slotOf(ticket), expected, wordOf(ticket, to)) === expected;
  }

  /** When the turn began, or, until it has, when it was sent. */
  startedAt(ticket: number): number {
    return this.startTimes[slotOf(ticket)]!;
  }

  endedAt(ticket: number): number {
    return this.endTimes[slotOf(ticket)]!;
  }

  noteStart(ticket: number, time: number): void {
    this.startTimes[slotOf(ticket)] = time;
  }

  noteEnd(ticket: number, time: number): void {
    this.endTimes[slotOf(ticket)] = time;
  }

  /** Puts a result in its slot if it fits, and says whether it did. */
  store(ticket: number, result: unknown): boolean {
    if (!this.results.put(slotOf(ticket), result)) return false;
    this.set(ticket, TurnState.stored);
    return true;
  }

  /** The result of a turn that is `stored`. */
  resultOf(ticket: number): unknown {
    return this.results.get(slotOf(ticket));
  }

  /** Says whether the pool needs a message to make it look: not if it has yet to answer the last one. */
  ring(): boolean {
    return Atomics.exchange(this.bell, 0, 1) === 0;
  }

  /** The pool is about to look. */
  answer(): void {
    Atomics.store(this.bell, 0, 0);
  }
}
