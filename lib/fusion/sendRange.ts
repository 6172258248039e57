import { BLOCK } from './loops.js';
import { isOpenWide, type OutletPart } from './parts.js';

/**
 * Sends the numbers `first + start` and on, below `first + count`, through the shortcut of `outlet`, for as long as
 * that will take them. Returns the index of the next.
 */
export function sendRange(outlet: OutletPart, first: number, start: number, count: number): number {
  const { shortcut } = outlet;
  if (shortcut === undefined) return start;
  const block: number[] = [];
  let index = start;
  while (index < count && isOpenWide(outlet)) {
    const size = Math.min(count - index, BLOCK);
    for (let offset = 0; offset < size; offset++) block[offset] = first + (index + offset);
    block.length = size;
    const sent = shortcut.sendItems(outlet, block, 0);
    index += sent;
    if (sent < size) break;
  }
  return index;
}
