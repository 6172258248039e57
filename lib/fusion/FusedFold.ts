import { type Link, UNBOUNDED } from '../concepts/protocol.js';
import { Outlet, type Shortcut } from '../senders/Outlet.js';
import { fastPaths } from './fastPaths.js';

type Callback = (...args: never[]) => unknown;

/** A `filter` or `map` stage, as far as the fused loop must know it. */
interface Step {
  readonly callback: Callback;
  index: number;
}

/** A `scan` stage or a `reduce`. */
interface FoldingStep extends Step {
  readonly seeded: boolean;
  state: unknown;
}

type Reduction = FoldingStep & { readonly outlet: Outlet<unknown> };
type Unary = ((value: unknown, index: number) => unknown) | undefined;
type Binary = (state: unknown, value: unknown, index: number) => unknown;

const RANGE_BLOCK: number = 1024;

/** Looks up from a reduction, past any `filter`, `map` and `scan` in that order, and offers the outlet there a shortcut. */
export function fuseInto(fold: Reduction, upstream: Link): void {
  if (!fastPaths.enabled) return;
  let link = upstream;
  const peel = (role: string): FoldingStep | undefined => {
    const stage = link as Link & FoldingStep & { readonly role?: string; readonly up: Link };
    if (stage.role !== role) return undefined;
    link = stage.up;
    return stage;
  };
  const scan = peel('scan');
  const map = peel('map');
  const filter = peel('filter');
  if (link instanceof Outlet) link.shortcut = new FusedFold(link, filter, map, scan, fold);
}

/**
 * Takes an array through the stages after `gate` in one loop. The callbacks are
 * called in the usual order. If one of them makes anything else happen, the loop hands back to the usual path.
 */
class FusedFold implements Shortcut {
  constructor(
    private readonly gate: Outlet<unknown>,
    private readonly filter: Step | undefined,
    private readonly map: Step | undefined,
    private readonly scan: FoldingStep | undefined,
    private readonly fold: Reduction,
  ) {}

  extend(merger: Outlet<unknown>, child: Link): void {
    if (merger === this.gate && child instanceof Outlet) child.shortcut = this;
  }

  sendItems(source: Outlet<unknown>, items: readonly unknown[], start: number): number {
    const { gate, scan, fold } = this;
    if (!isOpenWide(source) || !isOpenWide(gate)) return start;
    if (fold.index === 0 && !(fold.seeded && (scan === undefined || scan.seeded))) return start;

    const sourceWasStale = source.stale;
    const gateWasStale = gate.stale;
    source.stale = gate.stale = false;
    source.sending = gate.sending = true;
    let next = items.length;
    try {
      const hasSteps = this.filter !== undefined || this.map !== undefined || scan !== undefined;
      next = hasSteps ? this.stepAndFold(source, items, start) : this.foldAlone(source, items, start);
    } catch (error) {
      fold.outlet.fail(error);
    }
    // In the order in which the two calls of send() would return.
    if (gate !== source) finishSending(gate, gateWasStale);
    finishSending(source, sourceWasStale);
    return next;
  }

  sendRange(source: Outlet<unknown>, first: number, start: number, count: number): number {
    const block: number[] = [];
    let index = start;
    while (index < count && isOpenWide(source)) {
      const size = Math.min(count - index, RANGE_BLOCK);
      for (let offset = 0; offset < size; offset++) block[offset] = first + (index + offset);
      block.length = size;
      const sent = this.sendItems(source, block, 0);
      index += sent;
      if (sent < size) break;
    }
    return index;
  }

  private foldAlone(source: Outlet<unknown>, items: readonly unknown[], start: number): number {
    const { gate, fold } = this;
    const accumulate = fold.callback as Binary;
    const offset = fold.index - start;
    let { state } = fold;
    let index = start;
    for (; index < items.length && !source.stale && !gate.stale; index++) {
      state = accumulate(state, items[index], offset + index);
    }
    fold.index = offset + index;
    fold.state = state;
    return index;
  }

  // The state stays in its fields here: in a local that some turns leave alone, every fractional or large number is boxed.
  private stepAndFold(source: Outlet<unknown>, items: readonly unknown[], start: number): number {
    const { gate, filter, map, scan, fold } = this;
    const test = filter?.callback as Unary;
    const project = map?.callback as Unary;
    const advance = scan?.callback as Binary | undefined;
    const accumulate = fold.callback as Binary;
    const end = fold.outlet;
    const offset = filter === undefined ? 0 : filter.index - start;
    let passed = fold.index;
    let index = start;
    for (; index < items.length && !source.stale && !gate.stale; index++) {
      let value = items[index];
      if (test !== undefined && (!test(value, offset + index) || end.closed)) continue;
      if (project !== undefined) {
        value = project(value, passed);
        if (end.closed) continue;
      }
      if (advance !== undefined) {
        value = scan!.state = advance(scan!.state, value, passed);
        if (end.closed) continue;
      }
      fold.state = accumulate(fold.state, value, passed++);
    }
    if (filter !== undefined) filter.index = offset + index;
    if (map !== undefined) map.index = passed;
    if (scan !== undefined) scan.index = passed;
    fold.index = passed;
    return index;
  }
}

function isOpenWide(outlet: Outlet<unknown>): boolean {
  return outlet.demand === UNBOUNDED && outlet.ready;
}

function finishSending(outlet: Outlet<unknown>, wasStale: boolean): void {
  outlet.sending = false;
  if (outlet.stale || wasStale) outlet.drain();
}
