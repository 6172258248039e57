// The jobs: the input of each, and the check of its result.
import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import * as work from './work.js';

const { add, BATCH_SIZE, BURST, checksum, double, emitBursts, isEven, KEYS } = work;

const upTo = (count) => Array.from({ length: count }, (_, n) => n);
const numbers = upTo(100_000);
const sumOfDoubles = (count) => count * (count - 1);

/** Takes one call at a time, in order. Each call lasts a few turns of the microtask queue. */
class Store {
  sum = 0;
  isBusy = false;

  async save(values) {
    assert.ok(!this.isBusy && values.length <= BATCH_SIZE);
    this.isBusy = true;
    this.sum = await values.reduce(checksum, this.sum);
    this.isBusy = false;
  }
}

function requests(title) {
  return {
    title,
    prepare: () => async (send) => {
      const server = work.flakyServer();
      let sum = 0;
      for (let id = 0; id < 10_000; id++) sum += await send(server, id);
      assert.equal(sum, sumOfDoubles(10_000));
    },
  };
}

function liveEvents(title, count, saveTo) {
  return {
    title,
    prepare() {
      const expected = numbers.slice(0, count).reduce(checksum, 0);
      return async (consume) => {
        const [emitter, store] = [new EventEmitter(), new Store()];
        await Promise.all([consume(emitter, count, saveTo(store)), emitBursts(emitter, count)]);
        assert.deepEqual([store.sum, emitter.listenerCount('data')], [expected, 0]);
      };
    },
  };
}

/**
 * `prepare` takes a folder for files, and is not timed. It returns a function that does the job with one library's code
 * and checks the result. That may in turn return a check that is too slow to be timed with it.
 */
export const jobs = {
  requests: requests('10,000 requests in turn, with timeout and retry'),
  abortableRequests: requests('the same, each with a signal'),

  steps: {
    title: 'a coroutine of 30,000 steps',
    prepare: () => async (follow) => assert.equal(await follow(30_000), 30_000),
  },

  jsonLines: {
    title: '100,000 JSON Lines from file to file',
    prepare(folder) {
      const [input, output] = ['orders', 'invoices'].map((name) => path.join(folder, `${name}.jsonl`));
      const orders = numbers.map((id) => ({
        id,
        customer: `${id % 10 ? 'Ann Miller' : 'Zoë Müller'} ${id % 997}`,
        status: id % 4 ? 'paid' : 'open',
        price: id % 500,
        quantity: 1 + (id % 7),
      }));
      fs.writeFileSync(input, orders.map((order) => `${JSON.stringify(order)}\n`).join(''));
      const expected = Buffer.from(orders.filter(work.isPaid).map(work.toInvoiceLine).join(''));
      return async (convert) => {
        await convert(input, output);
        return () => {
          assert.ok(fs.readFileSync(output).equals(expected));
          fs.rmSync(output);
        };
      };
    },
  },

  // Not one long list, on which RxJS's queue takes quadratic time.
  promises: {
    title: 'concatMap of 1,000 promises, 50 times',
    prepare() {
      const input = upTo(1000);
      const expected = input.map(double).reduce(checksum, 0);
      return async (loadAll) => {
        for (let round = 0; round < 50; round++) assert.equal(await loadAll(input), expected);
      };
    },
  },

  generator: {
    title: 'an async generator of 50,000 through three steps',
    prepare() {
      const expected = upTo(50_000).filter(isEven).map(double).reduce(add, 0);
      return async (sum) => assert.equal(await sum(work.generate(50_000)), expected);
    },
  },

  debounce: {
    title: '50,000 events in 50 bursts, debounced',
    prepare: () => async (listen) => {
      const emitter = new EventEmitter();
      const seen = [];
      let resume;
      const pause = () => new Promise((resolve) => (resume = resolve));
      const show = (n) => void (seen.push(n), resume());
      await Promise.all([listen(emitter, 50, show), emitBursts(emitter, 50 * BURST, pause)]);
      const lastOfEachBurst = upTo(50).map((burst) => (burst + 1) * BURST - 1);
      assert.deepEqual([seen, emitter.listenerCount('data')], [lastOfEachBurst, 0]);
    },
  },

  concurrent: {
    title: '10,000 calls, 16 at once, each with a signal',
    prepare() {
      const input = upTo(10_000);
      return async (loadAll) => assert.equal(await loadAll(input), sumOfDoubles(input.length));
    },
  },

  perKey: {
    title: '30,000 calls, in order for each of 50 keys',
    prepare() {
      const messages = upTo(30_000).map((n) => ({ key: ((n * n) % 10_007) % KEYS, n }));
      const expected = Array(KEYS).fill(0);
      for (const { key, n } of messages) expected[key] = checksum(expected[key], n);
      return async (handleAll) => {
        const sums = Array(KEYS).fill(0);
        // Two calls at once for one key would lose an update.
        await handleAll(messages, async ({ key, n }) => void (sums[key] = await checksum(sums[key], n)));
        assert.deepEqual(sums, expected);
      };
    },
  },

  batches: liveEvents('100,000 events saved in batches of 100', 100_000, (store) => (all) => store.save(all)),
  slowConsumer: liveEvents('30,000 events to a slow consumer', 30_000, (store) => (n) => store.save([n])),
};
