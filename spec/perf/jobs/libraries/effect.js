import { once } from 'node:events';
import { createReadStream, createWriteStream } from 'node:fs';
import { finished } from 'node:stream/promises';
import { Effect, Queue, Stream } from 'effect';
import {
  add,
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

const zero = () => 0;
const asItIs = (error) => error;

const events = (emitter) =>
  Stream.callback((queue) => {
    const listener = (value) => Queue.offerUnsafe(queue, value);
    return Effect.acquireRelease(
      Effect.sync(() => emitter.on('data', listener)),
      () => Effect.sync(() => emitter.off('data', listener)),
    );
  });

const request = (work) =>
  Effect.tryPromise({ try: work, catch: asItIs }).pipe(
    Effect.timeout(TIMEOUT_MS),
    Effect.retry({ times: RETRIES }),
    Effect.runPromise,
  );

export const jobs = {
  requests: (server, id) => request(() => server.request(id)),

  abortableRequests: (server, id) => request((signal) => server.abortableRequest(id, signal)),

  steps: (end) =>
    Effect.gen(function* () {
      let cursor = 0;
      while (cursor < end) cursor = yield* Effect.promise(() => nextCursor(cursor));
      return cursor;
    }).pipe(Effect.runPromise),

  // Its streams move in arrays, so one write serves each.
  async jsonLines(input, output) {
    const file = createWriteStream(output);
    await Stream.fromAsyncIterable(createReadStream(input), asItIs).pipe(
      Stream.decodeText(),
      Stream.splitLines,
      Stream.map((line) => JSON.parse(line)),
      Stream.filter(isPaid),
      Stream.map(toInvoiceLine),
      Stream.runForEachArray((lines) =>
        Effect.promise(async () => file.write(lines.join('')) || once(file, 'drain')),
      ),
      Effect.runPromise,
    );
    await finished(file.end());
  },

  promises: (ids) =>
    Stream.fromArray(ids).pipe(
      Stream.mapEffect((id) => Effect.promise(() => load(id))),
      Stream.runFold(zero, checksum),
      Effect.runPromise,
    ),

  generator: (numbers) =>
    Stream.fromAsyncIterable(numbers, asItIs).pipe(
      Stream.filter(isEven),
      Stream.map(double),
      Stream.runFold(zero, add),
      Effect.runPromise,
    ),

  debounce: (emitter, count, show) =>
    events(emitter).pipe(
      Stream.debounce(DEBOUNCE_MS),
      Stream.take(count),
      Stream.runForEach((value) => Effect.sync(() => show(value))),
      Effect.runPromise,
    ),

  concurrent: (ids) =>
    Effect.forEach(ids, (id) => Effect.promise((signal) => loadUnlessAborted(id, signal)), {
      concurrency: CONCURRENCY,
    }).pipe(
      Effect.map((results) => results.reduce(add, 0)),
      Effect.runPromise,
    ),

  perKey: (messages, handle) =>
    Stream.fromArray(messages).pipe(
      Stream.groupByKey(({ key }) => key),
      Stream.mapEffect(
        ([, group]) => Stream.runForEach(group, (message) => Effect.promise(() => handle(message))),
        { concurrency: 'unbounded', unordered: true },
      ),
      Stream.runDrain,
      Effect.runPromise,
    ),

  batches: (emitter, count, save) =>
    events(emitter).pipe(
      Stream.take(count),
      Stream.groupedWithin(BATCH_SIZE, BATCH_WAIT_MS),
      Stream.runForEach((batch) => Effect.promise(() => save(batch))),
      Effect.runPromise,
    ),

  slowConsumer: (emitter, count, save) =>
    events(emitter).pipe(
      Stream.take(count),
      Stream.runForEach((value) => Effect.promise(() => save(value))),
      Effect.runPromise,
    ),
};
