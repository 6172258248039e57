import type { Sink } from '../../concepts/protocol.js';
import { Child } from '../../senders/Children.js';
import type { Hub } from '../../senders/Hub.js';

/** The way from a stage down to the receiver of its run. */
export class Route {
  /** The last stage, which identifies the run. */
  readonly end: Sink<never>;
  /** The children on the way whose hubs may hold one child back for another. */
  private readonly gates: Child<unknown>[] = [];

  constructor(start: Sink<never>) {
    let sink = start;
    for (;;) {
      if (sink instanceof Child && hubOf(sink).holdsBack) this.gates.push(sink);
      const next = sink instanceof Child ? sink.outlet.out : (sink as { out?: Sink<never> }).out;
      if (next === undefined) break;
      sink = next;
    }
    this.end = sink;
  }

  /** Whether anything at all could hold this route back for the sake of another. */
  get gated(): boolean {
    return this.gates.length > 0;
  }

  /** Whether demand on this route may be waiting for a value on `other`, as between two inputs of a `zip`. */
  waitsFor(other: Route): boolean {
    return this.gates.some((gate) =>
      other.gates.some(
        (rival) => rival !== gate && rival.outlet === gate.outlet && hubOf(gate).holdsBack!(gate),
      ),
    );
  }
}

function hubOf(child: Child<unknown>): Hub<unknown> {
  return child.outlet.driver as Hub<unknown>;
}
