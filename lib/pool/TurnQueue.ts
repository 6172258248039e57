import type { Ranked } from '../collections/Heap.js';
import type { Order } from './batch.js';
import { RankedQueue } from './RankedQueue.js';

/** Something that holds turns: a queue, or a thread. */
export interface TurnHolder {
  /** Takes a turn back if it has not begun, and says whether it had not. */
  withdraw(turn: Turn): boolean;
}

/** What a thread does in one go: a call, a chunk, or a step of a stream. */
export interface Turn<Work = unknown> extends Ranked {
  readonly work: Work;
  readonly name: string;
  readonly order: Order;
  readonly transfer: readonly object[] | undefined;
  readonly queuedAt: number;
  /** It cannot move on to another thread, so it goes only to one that has nothing else to do first. */
  immovable: boolean;
  /** It was in a batch that could not be sent or read, and may be to blame, so it travels in no other. */
  suspect: boolean;
  holder: TurnHolder | undefined;
  /** Its ticket on the thread that holds it. */
  ticket: number;
}

/** Turns that wait for a thread, by priority and then by age. */
export class TurnQueue<Work> implements TurnHolder {
  size: number = 0;
  /** Withdrawn turns stay in here until they come first, or outnumber the rest. */
  private readonly turns: RankedQueue<Turn<Work>> = new RankedQueue();

  push(turn: Turn<Work>): void {
    turn.holder = this;
    this.size++;
    this.turns.push(turn);
  }

  peek(): Turn<Work> | undefined {
    while (this.turns.size > this.size && this.turns.peek()!.holder !== this) this.turns.pop();
    return this.turns.peek();
  }

  pop(): Turn<Work> | undefined {
    const turn = this.peek();
    if (turn === undefined) return undefined;
    this.turns.pop();
    this.size--;
    turn.holder = undefined;
    return turn;
  }

  withdraw(turn: Turn): boolean {
    turn.holder = undefined;
    if (--this.size * 2 < this.turns.size) this.turns.retain((other) => other.holder === this);
    return true;
  }
}
