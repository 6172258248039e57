import type { Holder } from '../../concepts/discards.js';
import { type Ending, STOPPED } from '../../concepts/ending.js';
import { drop } from '../../senders/endings.js';
import { Stage } from '../../senders/Stage.js';

/** Stands after a hub that may outlive a stop from downstream, and turns that stop into a call of `onStop`. */
export class StopGate<T> extends Stage<T> {
  onStop: () => void = undefined as never;
  /** Whether downstream has had its ending. */
  hasEnded: boolean = false;
  private isHubOver: boolean = false;
  /** Who waits for the hub in place of downstream. */
  private heir: Holder | undefined = undefined;

  value(value: T): void {
    this.send(value);
  }

  override request(count: number): void {
    if (!this.hasEnded) super.request(count);
  }

  override stop(): void {
    if (this.hasEnded) return;
    this.verdict = STOPPED;
    this.onStop();
  }

  /** Answers the stop now, though the hub goes on. */
  endEarly(): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.out.end(STOPPED);
  }

  /** After `endEarly`, makes `heir` wait for the hub to wind down, and take its failure. */
  endAt(heir: Holder): void {
    if (this.isHubOver || this.heir !== undefined) return;
    this.heir = heir;
    heir.hold();
  }

  override end(ending: Ending): void {
    const { heir, hasEnded } = this;
    this.hasEnded = this.isHubOver = true;
    if (!hasEnded) return super.end(ending);
    if (heir === undefined) return drop(ending);
    if (ending.kind === 'error') heir.fail(ending.error);
    heir.letGo();
  }
}
