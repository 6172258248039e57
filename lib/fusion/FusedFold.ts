import type { Link } from '../concepts/protocol.js';
import { fuseSteps } from './FusedSteps.js';
import { type Chain, type Loop, loopFor } from './loops.js';
import {
  type AnyStep,
  type Express,
  type Input,
  isOpenWide,
  isOutlet,
  type OutletPart,
  type Reduction,
  type Shortcut,
  type Step,
} from './parts.js';

/** Fuses a reduction with the steps before it: into a `FusedFold` if they are some of `filter`, `map`, `scan`, in order. */
export function fuseFold(upstream: Link, fold: Reduction): void {
  const head = fuseSteps(upstream, new FoldExpress(fold));
  if (head === undefined) return;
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
  if (link === head)
    head.shortcut = new FusedFold({ head, filter, map, scan, fold, end: fold.outlet, state: 0 });
}

/** Lets an input of a merger use the loop that begins at the merger, if there is one. */
export function shareLoop({ up, outlet }: Input): void {
  if (outlet.shortcut?.head === outlet && isOutlet(up!)) up.shortcut = outlet.shortcut;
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
  readonly head: OutletPart;
  private readonly loop: Loop;

  constructor(private readonly chain: Chain) {
    this.head = chain.head;
    this.loop = loopFor(chain);
  }

  sendItems(source: OutletPart, items: readonly unknown[], start: number): number {
    const { chain, loop } = this;
    const { head, scan, fold } = chain;
    if (!isOpenWide(source) || !isOpenWide(head)) return start;
    if (fold.index === 0 && !(fold.seeded && (scan === undefined || scan.seeded))) return start;

    const wasStale = head.stale;
    head.stale = false;
    source.sending = head.sending = true;
    let next = start;
    chain.state = fold.state;
    while (next < items.length && !head.stale) next = loop(chain, items, next);
    fold.state = chain.state;
    chain.state = 0;
    head.stale ||= wasStale;
    // In the order in which the two calls of send() would return.
    if (head !== source) finishSending(head);
    finishSending(source);
    return next;
  }
}

function finishSending(outlet: OutletPart): void {
  outlet.sending = false;
  if (outlet.stale) outlet.drain();
}
