// What the jobs do apart from the library. It is as little as can be, so that a time is the library's own cost.
import { setImmediate as nextTurn } from 'node:timers/promises';

export const TIMEOUT_MS = 5000;
export const RETRIES = 2;
export const CONCURRENCY = 16;
export const KEYS = 50;
export const DEBOUNCE_MS = 1;
export const BATCH_SIZE = 100;
export const BATCH_WAIT_MS = 50;
export const BURST = 1000;

export const add = (a, b) => a + b;
export const isEven = (n) => n % 2 === 0;
export const double = (n) => n * 2;
/** Folds numbers into one that depends on their order. */
export const checksum = (sum, n) => (sum * 31 + n) % 1_000_003;

export const load = async (n) => n * 2;

export async function loadUnlessAborted(n, signal) {
  signal.throwIfAborted();
  return n * 2;
}

/** A server that refuses one request in a hundred, the first time that it is made. */
export function flakyServer() {
  const busy = new Error('busy');
  let refused;
  async function request(id) {
    if (id % 100 !== 0 || id === refused) return id * 2;
    refused = id;
    throw busy;
  }
  return { request, abortableRequest: (id, signal) => (signal.throwIfAborted(), request(id)) };
}

export const nextCursor = async (cursor) => cursor + 1;

export async function* generate(count) {
  for (let n = 0; n < count; n++) yield n;
}

export const isPaid = (order) => order.status === 'paid';
export const toInvoiceLine = ({ id, customer, price, quantity }) =>
  `${JSON.stringify({ id, customer, total: price * quantity })}\n`;

/** Emits the numbers below `count` as 'data', once there is a listener, and awaits `pause` after each burst. */
export async function emitBursts(emitter, count, pause = nextTurn) {
  while (emitter.listenerCount('data') === 0) await nextTurn();
  for (let n = 0; n < count;) {
    for (const end = n + BURST; n < end; n++) emitter.emit('data', n);
    await pause();
  }
}
