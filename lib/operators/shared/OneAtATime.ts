import type { Wiring } from '../../senders/Relay.js';
import { Flatten, type Project } from './Flatten.js';

/**
 * The base of `switchMap` and `exhaustMap`, for which it matters when a value arrives. Upstream is therefore
 * listened to while an inner runs, demand or not, unless it is synchronous and so would have waited for the inner.
 */
export abstract class OneAtATime<In, Out> extends Flatten<In, Out> {
  private outerIsLive: boolean = false;

  constructor(wiring: Wiring<In, Out>, name: string, project: Project<In, unknown>) {
    super(wiring, name, project, { probesLead: true });
  }

  receive(value: In): void {
    // A value that comes outside the drain loop was not the immediate answer to a request.
    this.outerIsLive ||= !this.outlet.working;
    this.choose(value);
  }

  /** Decides what becomes of a value. */
  protected abstract choose(value: In): void;

  protected startInner(value: In): void {
    const inner = this.innerFor(value);
    if (inner !== undefined) this.inners.admit(inner);
  }

  protected outerDemand(): number {
    const room = this.outlet.room();
    if (room === Infinity) return room;
    if (this.outerIsLive && this.inners.active > 0) return 1;
    return this.inners.leading ? 0 : Math.min(room, 1);
  }
}
