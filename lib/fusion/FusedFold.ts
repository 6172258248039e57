import { type Link, UNBOUNDED } from '../concepts/protocol.js';
import type { Driver } from '../senders/Driver.js';
import { Outlet, type Shortcut } from '../senders/Outlet.js';
import { fastPaths } from './fastPaths.js';
import { BLOCK, type Chain, type FoldingStep, type Loop, loopFor, type Step } from './loops.js';

/** Looks up from a reduction, past any `filter`, `map` and `scan` in that order, and offers the outlet there a shortcut. */
export function fuseInto(fold: Driver<unknown> & Record<keyof FoldingStep, unknown>, upstream: Link): void {
  if (!fastPaths.enabled) return;
  let link = upstream;
  const peel = <Found>(role: string): Found | undefined => {
    const stage = link as Link & { readonly role?: string; readonly up: Link };
    if (stage.role !== role) return undefined;
    link = stage.up;
    return stage as Found;
  };
  const scan = peel<FoldingStep>('scan');
  const map = peel<Step>('map');
  const filter = peel<Step>('filter');
  if (!(link instanceof Outlet)) return;
  link.shortcut = new FusedFold({
    gate: link,
    filter,
    map,
    scan,
    fold: fold as FoldingStep,
    end: fold.outlet,
  });
}

/** Takes an array through a chain in one loop, calling the callbacks in the usual order. */
class FusedFold implements Shortcut {
  private readonly loop: Loop;

  constructor(private readonly chain: Chain) {
    this.loop = loopFor(chain);
  }

  extend(merger: Outlet<unknown>, child: Link): void {
    if (merger === this.chain.gate && child instanceof Outlet) child.shortcut = this;
  }

  sendItems(source: Outlet<unknown>, items: readonly unknown[], start: number): number {
    const { chain, loop } = this;
    const { gate, scan, fold } = chain;
    if (!isOpenWide(source) || !isOpenWide(gate)) return start;
    if (fold.index === 0 && !(fold.seeded && (scan === undefined || scan.seeded))) return start;

    const wasStale = gate.stale;
    gate.stale = false;
    source.sending = gate.sending = true;
    let next = start;
    while (next < items.length && !gate.stale) next = loop(chain, items, next);
    gate.stale ||= wasStale;
    // In the order in which the two calls of send() would return.
    if (gate !== source) finishSending(gate);
    finishSending(source);
    return next;
  }

  sendRange(source: Outlet<unknown>, first: number, start: number, count: number): number {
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

function isOpenWide(outlet: Outlet<unknown>): boolean {
  return outlet.demand === UNBOUNDED && outlet.ready;
}

function finishSending(outlet: Outlet<unknown>): void {
  outlet.sending = false;
  if (outlet.stale) outlet.drain();
}
