import { noneDeferred } from '../index.js';

/** Hands `error` to `onDroppedError`, which hears of whatever a sender fails with after its ending. */
export function reportDropped(error: unknown): void {
  noneDeferred((out) => {
    out.done();
    out.error(error);
  }).submit();
}
