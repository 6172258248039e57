import { type Link, UNBOUNDED } from '../concepts/protocol.js';
import { fuseSteps } from './FusedSteps.js';
import { BLOCK, type Chain, type Loop, loopFor } from './loops.js';
import type { AnyStep, Express, Gate, Reduction, Shortcut, Step } from './parts.js';

/** Fuses a reduction with the steps before it. If they are some of `filter`, `map`, `scan`, in order, arrays take one loop. */
export function fuseFold(upstream: Link, fold: Reduction): void {
  const gate = fuseSteps(upstream, new FoldExpress(fold));
  if (gate === undefined) return;
  let link = upstream;
  const peel = <Role extends AnyStep['role']>(role: Role): Step<Role> | undefined => {
    const step = link as Step<Role>;
    if (step.role !== role) return undefined;
    link = step.up;
    return step;
  };
  const scan = peel('scan');
  const map = peel('map');
  const filter = peel('filter');
  if (link === gate)
    gate.shortcut = new FusedFold({ gate, filter, map, scan, fold, end: fold.outlet, state: 0 });
}

/** What is left for the child of a reduction to do, since that has asked for everything. */
class FoldExpress implements Express {
  constructor(private readonly fold: Reduction) {}

  value(value: unknown): void {
    const { fold } = this;
    try {
      fold.receive(value);
    } catch (error) {
      fold.outlet.fail(error);
    }
  }
}

/** Takes an array through a chain in one loop, calling the callbacks in the usual order. */
class FusedFold implements Shortcut {
  readonly gate: Gate;
  private readonly loop: Loop;

  constructor(private readonly chain: Chain) {
    this.gate = chain.gate;
    this.loop = loopFor(chain);
  }

  sendItems(source: Gate, items: readonly unknown[], start: number): number {
    const { chain, loop } = this;
    const { gate, scan, fold } = chain;
    if (!isOpenWide(source) || !isOpenWide(gate)) return start;
    if (fold.index === 0 && !(fold.seeded && (scan === undefined || scan.seeded))) return start;

    const wasStale = gate.stale;
    gate.stale = false;
    source.sending = gate.sending = true;
    let next = start;
    chain.state = fold.state;
    while (next < items.length && !gate.stale) next = loop(chain, items, next);
    fold.state = chain.state;
    gate.stale ||= wasStale;
    // In the order in which the two calls of send() would return.
    if (gate !== source) finishSending(gate);
    finishSending(source);
    return next;
  }

  sendRange(source: Gate, first: number, start: number, count: number): number {
    const block: number[] = [];
    let index = start;
    while (index < count && isOpenWide(source)) {
      const size = Math.min(count - index, BLOCK);
      for (let offset = 0; offset < size; offset++) block[offset] = first + (index + offset);
      block.length = size;
      const sent = this.sendItems(source, block, 0);
      index += sent;
      if (sent < size) break;
    }
    return index;
  }
}

function isOpenWide(outlet: Gate): boolean {
  return outlet.demand === UNBOUNDED && outlet.ready;
}

function finishSending(outlet: Gate): void {
  outlet.sending = false;
  if (outlet.stale) outlet.drain();
}
