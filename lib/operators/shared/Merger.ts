import { RingBuffer } from '../../collections/RingBuffer.js';
import { DONE, type Ending } from '../../concepts/ending.js';
import { shareLoop } from '../../fusion/FusedFold.js';
import { fuseOnward } from '../../fusion/Onward.js';
import type { BaseSender } from '../../senders/BaseSender.js';
import { Child, type Children, type Listener } from '../../senders/Children.js';
import { combine } from '../../senders/endings.js';
import type { Outlet } from '../../senders/Outlet.js';

/** Which of a merger's queues a child is waiting in, if any. */
type Lane<T> = Child<T, 'newcomer' | 'turn'>;

/** How a merger's owner departs from passing every value on. */
export interface MergerOptions<T> {
  /** Takes each value in place of the outlet, with the index that its sender was admitted with. */
  readonly onValue?: (value: T, index: number) => void;
  /** Whether it matters, even without demand, to find out if the lead has another value ready. */
  readonly probesLead?: boolean;
}

/**
 * Runs children that all send to one outlet.
 *
 * With unbounded demand, a synchronous child runs to its end before the next starts. To give the same order under
 * any demand, a child is the *lead* for as long as it answers every request at once, and newer children wait behind
 * it. Children that have kept the merger waiting take turns.
 */
export class Merger<T> implements Listener<T, 'newcomer' | 'turn'> {
  /** How many children have been admitted and have not wound down. */
  active: number = 0;
  /** The child that was admitted last. */
  latest: Child<T> | undefined = undefined;
  private readonly outlet: Outlet<unknown>;
  private readonly onValue: MergerOptions<T>['onValue'];
  private readonly probesLead: boolean;
  private lead: Lane<T> | undefined = undefined;
  private newcomers: RingBuffer<Lane<T>> | undefined = undefined;
  private turns: RingBuffer<Lane<T>> | undefined = undefined;

  constructor(
    private readonly children: Children,
    { onValue, probesLead = false }: MergerOptions<T>,
  ) {
    this.outlet = children.outlet;
    this.onValue = onValue;
    this.probesLead = probesLead;
  }

  /** Whether a synchronous child is still owed its turn. */
  get leading(): boolean {
    return this.lead !== undefined || (this.newcomers !== undefined && this.newcomers.size > 0);
  }

  /** Starts `sender` as one more child. */
  admit(sender: BaseSender<T>, lane: Lane<T> = new Child(this.children, this)): void {
    this.active++;
    this.latest = lane;
    if (this.leading) {
      lane.note = 'newcomer';
      (this.newcomers ??= new RingBuffer()).push(lane);
    } else {
      this.lead = lane;
    }
    this.children.start(sender, lane);
    this.review(lane);
    // What came up while it had the lead may be waiting for it.
    if (this.leading || this.outlet.postponed !== undefined) this.outlet.drain();
  }

  /** Closes the outlet after the values of synchronous children, which only lack of demand has held back. */
  closeInTurn(ending: Ending): void {
    const { outlet } = this;
    if (this.leading && !outlet.sending) outlet.postponed = combine(outlet.postponed, ending);
    else outlet.close(ending);
  }

  /** Asks children as demand allows. Once none is left, it closes the outlet unless it `expectsMore`. */
  pull(expectsMore: boolean): void {
    const { outlet } = this;
    while (!outlet.closed) {
      const { lead } = this;
      if (lead === undefined && this.newcomers?.size) {
        this.ask((this.lead = this.newcomers.shift()));
      } else if (this.turns?.size && outlet.room() > 0) {
        this.ask(this.turns.shift());
      } else if (lead?.state === 'running' && outlet.backlog === 0 && (this.probesLead || outlet.postponed)) {
        lead.ask(1);
        this.review(lead);
      } else {
        break;
      }
    }
    if (outlet.closed || this.leading) return;
    if (outlet.postponed !== undefined) outlet.close(outlet.postponed);
    else if (this.active === 0 && !expectsMore) outlet.close(DONE);
  }

  feed(lane: Lane<T>): void {
    if (lane.note !== undefined) return;
    const { outlet } = this;
    const room = outlet.room();
    if (room === Infinity && this.onValue === undefined) {
      fuseOnward(lane);
      shareLoop(lane);
    }
    if (room > 0) return lane.ask(room);
    if (lane.asked !== 0) return;
    lane.note = 'turn';
    (this.turns ??= new RingBuffer()).push(lane);
  }

  receive(value: T, lane: Lane<T>): void {
    if (this.onValue === undefined) this.outlet.send(value);
    else this.onValue(value, lane.index);
  }

  childGone(_ending: Ending, lane: Lane<T>): void {
    this.active--;
    if (lane === this.lead) this.lead = undefined;
  }

  childEnded(ending: Ending, lane: Lane<T>): void {
    if (ending.kind === 'done') return;
    if (lane.note === 'newcomer') this.closeInTurn(ending);
    else this.outlet.close(ending);
  }

  private ask(lane: Lane<T>): void {
    lane.note = undefined;
    if (lane.state === 'running') this.feed(lane);
    this.review(lane);
  }

  private review(lane: Lane<T>): void {
    if (lane === this.lead && (lane.asked !== 0 || lane.state !== 'running')) this.lead = undefined;
  }
}
