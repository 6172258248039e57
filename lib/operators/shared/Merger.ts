import { RingBuffer } from '../../collections/RingBuffer.js';
import { DONE, type Ending } from '../../concepts/ending.js';
import type { BaseSender } from '../../senders/BaseSender.js';
import { Child } from '../../senders/Child.js';
import { combine } from '../../senders/endings.js';
import { Hub } from '../../senders/Hub.js';

/** A child of a merger. */
export class Lane<T> extends Child<T> {
  /** It is in one of the merger's queues, waiting to be asked. */
  parked: boolean = false;
  /** It is waiting behind the lead, and has not been asked yet. */
  newcomer: boolean = false;
}

/**
 * A hub whose children all send to the one receiver.
 *
 * With unbounded demand, a synchronous child runs to its end before the next starts. To give the same order under
 * any demand, a child is the *lead* for as long as it answers every request at once, and newer children wait behind
 * it. Children that have kept the merger waiting take turns.
 */
export abstract class Merger<In, Out> extends Hub<In, Out> {
  /** How many children have been admitted and have not wound down. */
  protected active: number = 0;
  protected lead: Lane<In> | undefined = undefined;
  private newcomers: RingBuffer<Lane<In>> | undefined = undefined;
  private turns: RingBuffer<Lane<In>> | undefined = undefined;

  /** Whether a synchronous child is still owed its turn. */
  protected get leading(): boolean {
    return this.lead !== undefined || (this.newcomers !== undefined && this.newcomers.size > 0);
  }

  override feed(lane: Lane<In>): void {
    if (lane.parked) return;
    const room = this.room();
    if (room > 0) return lane.ask(room);
    if (lane.asked !== 0) return;
    lane.parked = true;
    (this.turns ??= new RingBuffer()).push(lane);
  }

  override childEnded(ending: Ending, lane: Lane<In>): void {
    if (ending.kind === 'done') return;
    if (lane.newcomer) this.closeInTurn(ending);
    else this.close(ending);
  }

  override remove(child: Child<unknown>): void {
    if (child instanceof Lane) this.active--;
    if (child === this.lead) this.lead = undefined;
    super.remove(child);
  }

  /** Starts `sender` as one more child. */
  protected admit(sender: BaseSender<In>, index: number = 0): void {
    const lane = new Lane<In>(this, this, index);
    this.active++;
    if (this.leading) {
      lane.parked = lane.newcomer = true;
      (this.newcomers ??= new RingBuffer()).push(lane);
    } else {
      this.lead = lane;
    }
    this.admitted(lane);
    this.start(sender, lane);
    this.review(lane);
    // What came up while it had the lead may be waiting for it.
    if (this.leading || this.postponed !== undefined) this.drain();
  }

  /** Closes after the values of synchronous children, which only lack of demand has held back. */
  protected closeInTurn(ending: Ending): void {
    if (this.leading && !this.sending) this.postponed = combine(this.postponed, ending);
    else this.close(ending);
  }

  /** Learns of a child just before it starts. */
  protected abstract admitted(lane: Lane<In>): void;

  /** Whether more children may come. */
  protected abstract expectsMore(): boolean;

  /** Whether it matters enough, even without demand, to find out if the lead has another value ready. */
  protected mustProbeLead(): boolean {
    return this.postponed !== undefined;
  }

  protected override pull(): void {
    while (!this.closed) {
      const { lead } = this;
      if (lead === undefined && this.newcomers?.size) {
        this.ask((this.lead = this.newcomers.shift()));
      } else if (this.turns?.size && this.room() > 0) {
        this.ask(this.turns.shift());
      } else if (lead?.state === 'running' && this.backlog === 0 && this.mustProbeLead()) {
        lead.ask(1);
        this.review(lead);
      } else {
        break;
      }
    }
    if (this.closed || this.leading) return;
    if (this.postponed !== undefined) this.close(this.postponed);
    else if (this.active === 0 && !this.expectsMore()) this.close(DONE);
  }

  private ask(lane: Lane<In>): void {
    lane.parked = lane.newcomer = false;
    if (lane.state === 'running') this.feed(lane);
    this.review(lane);
  }

  private review(lane: Lane<In>): void {
    if (lane === this.lead && (lane.asked !== 0 || lane.state !== 'running')) this.lead = undefined;
  }
}
