import type { OutletPart, Reduction, Step } from './parts.js';

/** The stages between an outlet, the `head`, and a reduction whose own outlet is `end`. */
export interface Chain {
  readonly head: OutletPart;
  readonly filter: Step<'filter'> | undefined;
  readonly map: Step<'map'> | undefined;
  readonly scan: Step<'scan'> | undefined;
  readonly fold: Reduction;
  readonly end: OutletPart;
  /** The state of `fold` while a loop runs, and else 0: in a field that has held only numbers, V8 does not box them. */
  state: unknown;
}

/**
 * Takes `items[start]` and on through a chain, and returns the index of the next. It returns early when a callback
 * has made anything else happen, which always leaves the head stale.
 */
export type Loop = (chain: Chain, items: readonly unknown[], start: number) => number;

/** The most that a loop does in one call: V8 compiles a function better than a long loop that it is in the middle of. */
export const BLOCK: number = 2048;

// `anySteps` would serve every chain. The other two leave out its tests, for the commonest. Each catches for itself,
// because inside a caller's `try` V8 does not hoist checks out of a loop.

/** The best loop for a chain. */
export function loopFor({ filter, map, scan }: Chain): Loop {
  if (scan !== undefined || (filter === undefined) !== (map === undefined)) return anySteps;
  return filter === undefined ? foldAlone : filterAndMap;
}

function foldAlone(chain: Chain, items: readonly unknown[], start: number): number {
  const { head, fold, end } = chain;
  const { callback: accumulate } = fold;
  const offset = fold.index - start;
  const limit = start + BLOCK;
  let { state } = chain;
  let index = start;
  try {
    do state = accumulate(state, items[index], offset + index);
    while (++index < limit && index < items.length && head.stale === false);
  } catch (error) {
    end.fail(error);
    return index;
  }
  fold.index = offset + index;
  chain.state = state;
  return index;
}

// From here on the state stays in its field: in a local that some turns leave alone, large numbers would be boxed.
function filterAndMap(chain: Chain, items: readonly unknown[], start: number): number {
  const { head, filter, map, fold, end } = chain;
  const { callback: test } = filter!;
  const { callback: project } = map!;
  const { callback: accumulate } = fold;
  const offset = filter!.index - start;
  const limit = start + BLOCK;
  let passed = fold.index;
  let index = start;
  try {
    do {
      const value = items[index];
      if (!test(value, offset + index) || end.closed) continue;
      const mapped = project(value, passed);
      if (!end.closed) chain.state = accumulate(chain.state, mapped, passed++);
    } while (++index < limit && index < items.length && head.stale === false);
  } catch (error) {
    end.fail(error);
  }
  filter!.index = offset + index;
  map!.index = fold.index = passed;
  return index;
}

function anySteps(chain: Chain, items: readonly unknown[], start: number): number {
  const { head, filter, map, scan, fold, end } = chain;
  const test = filter?.callback;
  const project = map?.callback;
  const advance = scan?.callback;
  const { callback: accumulate } = fold;
  const offset = filter === undefined ? 0 : filter.index - start;
  const limit = start + BLOCK;
  let passed = fold.index;
  let index = start;
  try {
    do {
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
      chain.state = accumulate(chain.state, value, passed++);
    } while (++index < limit && index < items.length && head.stale === false);
  } catch (error) {
    end.fail(error);
  }
  if (filter !== undefined) filter.index = offset + index;
  if (map !== undefined) map.index = passed;
  if (scan !== undefined) scan.index = passed;
  fold.index = passed;
  return index;
}
