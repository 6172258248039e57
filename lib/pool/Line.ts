import { RingBuffer } from '../collections/RingBuffer.js';
import { type Board, BOARD_SLOTS, TurnState } from './Board.js';
import type { Turn } from './TurnQueue.js';

/** A thread is sent about this many milliseconds of work ahead. */
export const BATCH_MS: number = 2;
const MAX_BATCH: number = 256;

/** The turns that one thread holds, in the order in which it takes them, and how many it should hold. */
export class Line<Work> {
  /** How many turns it holds. */
  length: number = 0;
  /** The time spent on the turns that are over. */
  busyMs: number = 0;
  /** In order of ticket. Withdrawn turns stay until they come first, since their slots lie between the others. */
  private readonly sent: RingBuffer<Turn<Work>> = new RingBuffer();
  private firstTicket: number = 0;
  /** How many turns it should hold: few while they are slow, many while they are quick. */
  private depth: number = 1;
  private meanMs: number = BATCH_MS;

  constructor(private readonly board: Board) {}

  get nextTicket(): number {
    return this.ticketAt(this.sent.size);
  }

  /** How many more turns it should get now. It is topped up only when half empty, which keeps batches large. */
  get room(): number {
    return this.length * 2 > this.depth
      ? 0
      : Math.min(this.depth - this.length, BOARD_SLOTS - this.sent.size);
  }

  /** The oldest turn that the pool has not seen end. */
  get first(): Turn<Work> | undefined {
    return this.sent.size === 0 ? undefined : this.sent.at(0);
  }

  /** The turn that the thread is running at this moment. */
  get running(): Turn<Work> | undefined {
    const { board } = this;
    return this.turns().find(
      ({ ticket }) => board.is(ticket, TurnState.running) || board.is(ticket, TurnState.stopping),
    );
  }

  /** The first of the turns that wait behind another. */
  get firstWaiting(): Turn<Work> | undefined {
    return this.findWaiting(1, 1);
  }

  /** The last of the turns that wait behind another. */
  get lastWaiting(): Turn<Work> | undefined {
    return this.findWaiting(this.sent.size - 1, -1);
  }

  turns(): Turn<Work>[] {
    const turns: Turn<Work>[] = [];
    for (let index = 0; index < this.sent.size; index++) {
      if (!this.board.is(this.ticketAt(index), TurnState.withdrawn)) turns.push(this.sent.at(index));
    }
    return turns;
  }

  /** Gives a turn the next ticket. */
  add(turn: Turn<Work>, time: number): void {
    turn.ticket = this.nextTicket;
    this.sent.push(turn);
    this.length++;
    this.board.noteStart(turn.ticket, time);
    this.board.set(turn.ticket, TurnState.waiting);
  }

  /** Takes a turn out if it has not begun, and says whether it had not. */
  withdraw(turn: Turn): boolean {
    if (!this.board.change(turn.ticket, TurnState.waiting, TurnState.withdrawn)) return false;
    this.length--;
    this.dropWithdrawn();
    return true;
  }

  /** Takes out the first turn, which has run for `ms`. */
  finishFirst(ms: number): void {
    this.dropFirst();
    this.length--;
    this.dropWithdrawn();
    this.busyMs += ms;
    this.meanMs += (ms - this.meanMs) / 4;
    this.depth = Math.max(1, Math.min(this.depth * 2, MAX_BATCH, Math.floor(BATCH_MS / this.meanMs)));
  }

  /** The thread has met work that is slower than expected, so it should be sent nothing ahead for now. */
  slowDown(): void {
    this.depth = 1;
  }

  private ticketAt(index: number): number {
    return (this.firstTicket + index) | 0;
  }

  private findWaiting(start: number, step: number): Turn<Work> | undefined {
    for (let index = start; this.length > 1 && index > 0 && index < this.sent.size; index += step) {
      if (this.board.is(this.ticketAt(index), TurnState.waiting)) return this.sent.at(index);
    }
    return undefined;
  }

  private dropWithdrawn(): void {
    while (this.sent.size > 0 && this.board.is(this.firstTicket, TurnState.withdrawn)) this.dropFirst();
  }

  private dropFirst(): void {
    this.sent.shift();
    this.firstTicket = this.ticketAt(1);
  }
}
