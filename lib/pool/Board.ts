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
/** The longest string that fits in a slot, in UTF-16 code units: the hex form of a SHA-256 digest. */
const TEXT_LENGTH: number = 64;
const CONSTANTS: readonly unknown[] = [undefined, null, false, true];
// A result's tag is an index into CONSTANTS, or one of these.
const NUMBER_TAG: number = 4;
const TEXT_TAG: number = 5;
const BYTES_PER_SLOT: number = 3 * 8 + 4 + 2 * TEXT_LENGTH + 1;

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
  private readonly numbers: Float64Array;
  private readonly states: Int32Array;
  private readonly bell: Int32Array;
  private readonly texts: Uint16Array;
  private readonly tags: Uint8Array;

  constructor(readonly memory: SharedArrayBuffer = new SharedArrayBuffer(BOARD_SLOTS * BYTES_PER_SLOT + 4)) {
    const after = (view: ArrayBufferView): number => view.byteOffset + view.byteLength;
    this.startTimes = new Float64Array(memory, 0, BOARD_SLOTS);
    this.endTimes = new Float64Array(memory, after(this.startTimes), BOARD_SLOTS);
    this.numbers = new Float64Array(memory, after(this.endTimes), BOARD_SLOTS);
    this.states = new Int32Array(memory, after(this.numbers), BOARD_SLOTS);
    this.bell = new Int32Array(memory, after(this.states), 1);
    this.texts = new Uint16Array(memory, after(this.bell), BOARD_SLOTS * TEXT_LENGTH);
    this.tags = new Uint8Array(memory, after(this.texts), BOARD_SLOTS);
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
    const slot = slotOf(ticket);
    if (typeof result === 'number') {
      this.tags[slot] = NUMBER_TAG;
      this.numbers[slot] = result;
    } else if (typeof result === 'string' && result.length <= TEXT_LENGTH) {
      this.tags[slot] = TEXT_TAG;
      this.numbers[slot] = result.length;
      for (let at = 0; at < result.length; at++) this.texts[slot * TEXT_LENGTH + at] = result.charCodeAt(at);
    } else if (CONSTANTS.includes(result)) {
      this.tags[slot] = CONSTANTS.indexOf(result);
    } else {
      return false;
    }
    this.set(ticket, TurnState.stored);
    return true;
  }

  /** The result of a turn that is `stored`. */
  resultOf(ticket: number): unknown {
    const slot = slotOf(ticket);
    const tag = this.tags[slot]!;
    if (tag === NUMBER_TAG) return this.numbers[slot];
    if (tag !== TEXT_TAG) return CONSTANTS[tag];
    const start = slot * TEXT_LENGTH;
    return Reflect.apply(
      String.fromCharCode,
      undefined,
      this.texts.subarray(start, start + this.numbers[slot]!),
    );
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
