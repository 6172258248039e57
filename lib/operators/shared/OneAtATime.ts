import { Flatten } from './Flatten.js';

/**
 * The base of `switchMap` and `exhaustMap`, for which it matters when a value arrives. Upstream is therefore
 * listened to while an inner runs, demand or not, unless it is synchronous and so would have waited for the inner.
 */
export abstract class OneAtATime<In, Out> extends Flatten<In, Out> {
  private outerIsLive: boolean = false;

  /** Decides what becomes of a value. */
  protected abstract choose(value: In): void;

  protected arrive(value: In): void {
    // A value that comes outside the drain loop was not the immediate answer to a request.
    this.outerIsLive ||= !this.working;
    this.choose(value);
  }

  protected outerDemand(): number {
    const room = this.room();
    if (room === Infinity) return room;
    if (this.outerIsLive && this.active > 0) return 1;
    return this.leading ? 0 : Math.min(room, 1);
  }

  protected override mustProbeLead(): boolean {
    return true;
  }
}
