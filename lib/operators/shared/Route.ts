import { type Ending, STOPPED } from '../../concepts/ending.js';
import type { Sink } from '../../concepts/protocol.js';
import { Child } from '../../senders/Children.js';
import type { Hub } from '../../senders/Hub.js';
import type { Outlet } from '../../senders/Outlet.js';
import { Stage } from '../../senders/Stage.js';

/** A last stage that passes its values on to receivers of its own, as a shared run does. */
export interface Fork {
  branches(): readonly Route[];
}

/** The way from a stage down to the receiver of its run. */
export class Route {
  /** The last stage, which identifies the run. */
  readonly end: Sink<never> & Partial<Fork>;
  /** The children on the way whose hubs may hold one child back for another. */
  readonly gates: Child<unknown>[] = [];

  constructor(start: Sink<never>) {
    let end = start;
    for (let sink: Sink<never> | undefined = start; sink !== undefined; sink = after(sink)) {
      if (sink instanceof Child && hubOf(sink).holdsBack) this.gates.push(sink);
      end = sink;
    }
    this.end = end;
  }

  /** Its gates, and those of every branch beyond its end. */
  allGates(): readonly Child<unknown>[] {
    if (this.end.branches === undefined) return this.gates;
    const routes = new Set<Route>([this]);
    for (const { end } of routes) for (const branch of end.branches?.() ?? []) routes.add(branch);
    return [...routes].flatMap(({ gates }) => gates);
  }
}

/** Whether `gate` may be left without demand until a sibling has sent something. */
export function isHeldBack(gate: Child<unknown>): boolean {
  return hubOf(gate).holdsBack!(gate);
}

/**
 * Why the stage before `start` is being stopped: the ending that a later stage has decided on, or `undefined` if a
 * hub that goes on has merely had enough of it. It looks no further than the first of `junctions`.
 */
export function causeOfStop(start: Sink<never>, junctions: ReadonlySet<Outlet<unknown>>): Ending | undefined {
  for (let sink: Sink<never> | undefined = start; sink !== undefined; sink = after(sink)) {
    if (sink instanceof Child && sink.outlet.closed && junctions.has(sink.outlet)) break;
    const ending =
      sink instanceof Child ? sink.outlet.ending : sink instanceof Stage ? sink.verdict : STOPPED;
    if (ending === undefined ? sink instanceof Child : ending.kind !== 'stopped') return ending;
  }
  return STOPPED;
}

function after(sink: Sink<never>): Sink<never> | undefined {
  return sink instanceof Child ? sink.outlet.out : (sink as { out?: Sink<never> }).out;
}

function hubOf(child: Child<unknown>): Hub<unknown> {
  return child.outlet.driver as Hub<unknown>;
}
