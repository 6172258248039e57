// No library: promises, loops and timers. None of it can be stopped from outside.
import { on } from 'node:events';
import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import {
  BATCH_SIZE,
  BATCH_WAIT_MS,
  checksum,
  CONCURRENCY,
  DEBOUNCE_MS,
  double,
  isEven,
  isPaid,
  load,
  loadUnlessAborted,
  nextCursor,
  RETRIES,
  TIMEOUT_MS,
  toInvoiceLine,
} from '../work.js';

async function withTimeout(promise, controller) {
  let timer;
  const expiry = new Promise((_, reject) => {
    timer = setTimeout(() => {
      controller?.abort();
      reject(new Error('timed out'));
    }, TIMEOUT_MS);
  });
  try {
    return await Promise.race([promise, expiry]);
  } finally {
    clearTimeout(timer);
  }
}

async function withRetries(attempt) {
  for (let retries = 0; ; retries++) {
    try {
      return await attempt();
    } catch (error) {
      if (retries === RETRIES) throw error;
    }
  }
}

function toInvoices(lines) {
  let text = '';
  for (const line of lines) {
    const order = JSON.parse(line);
    if (isPaid(order)) text += toInvoiceLine(order);
  }
  return text;
}

export const jobs = {
  requests: (server, id) => withRetries(() => withTimeout(server.request(id))),

  abortableRequests: (server, id) =>
    withRetries(() => {
      const controller = new AbortController();
      return withTimeout(server.abortableRequest(id, controller.signal), controller);
    }),

  async steps(end) {
    let cursor = 0;
    while (cursor < end) cursor = await nextCursor(cursor);
    return cursor;
  },

  // A loop over chunks, with one write for each.
  jsonLines: (input, output) =>
    pipeline(
      createReadStream(input, 'utf8'),
      async function* (chunks) {
        let rest = '';
        for await (const chunk of chunks) {
          const lines = (rest + chunk).split('\n');
          rest = lines.pop();
          yield toInvoices(lines);
        }
        if (rest !== '') yield toInvoices([rest]);
      },
      createWriteStream(output),
    ),

  async promises(ids) {
    let sum = 0;
    for (const id of ids) sum = checksum(sum, await load(id));
    return sum;
  },

  async generator(numbers) {
    let sum = 0;
    for await (const n of numbers) if (isEven(n)) sum += double(n);
    return sum;
  },

  debounce: (emitter, count, show) =>
    new Promise((resolve) => {
      let timer;
      let latest;
      function settled() {
        show(latest);
        if (--count > 0) return;
        emitter.off('data', listener);
        resolve();
      }
      function listener(value) {
        latest = value;
        clearTimeout(timer);
        timer = setTimeout(settled, DEBOUNCE_MS);
      }
      emitter.on('data', listener);
    }),

  async concurrent(ids) {
    const waiting = ids.values();
    const controllers = [];
    let sum = 0;
    let hasFailed = false;
    async function worker(_, slot) {
      for (const id of waiting) {
        if (hasFailed) return;
        controllers[slot] = new AbortController();
        const result = await loadUnlessAborted(id, controllers[slot].signal);
        sum += result;
      }
    }
    try {
      await Promise.all(Array.from({ length: CONCURRENCY }, worker));
    } catch (error) {
      hasFailed = true;
      for (const controller of controllers) controller.abort();
      throw error;
    }
    return sum;
  },

  async perKey(messages, handle) {
    const lastOfKey = new Map();
    for (const message of messages) {
      const previous = lastOfKey.get(message.key) ?? Promise.resolve();
      lastOfKey.set(
        message.key,
        previous.then(() => handle(message)),
      );
    }
    await Promise.all(lastOfKey.values());
  },

  batches: (emitter, count, save) =>
    new Promise((resolve, reject) => {
      let batch = [];
      let timer;
      let saved = Promise.resolve();
      function flush() {
        const full = batch;
        batch = [];
        clearTimeout(timer);
        saved = saved.then(() => save(full));
        saved.catch(reject);
      }
      emitter.on('data', function listener(value) {
        if (batch.push(value) === 1) timer = setTimeout(flush, BATCH_WAIT_MS);
        if (--count === 0 || batch.length === BATCH_SIZE) flush();
        if (count > 0) return;
        emitter.off('data', listener);
        resolve(saved);
      });
    }),

  async slowConsumer(emitter, count, save) {
    for await (const [value] of on(emitter, 'data')) {
      await save(value);
      if (--count === 0) break;
    }
  },
};
