import { createReadStream, createWriteStream } from 'node:fs';
import {
  batch,
  concatMap,
  coroutine,
  debounceTime,
  filter,
  forEach,
  from,
  fromEvent,
  get,
  ignoreElements,
  map,
  mapAsync,
  reduce,
  retry,
  take,
  task,
  timeout,
} from 'sendrx';
import { fromReadable, lines, writeTo } from 'sendrx/node';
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
  KEYS,
  load,
  loadUnlessAborted,
  nextCursor,
  RETRIES,
  TIMEOUT_MS,
  toInvoiceLine,
} from '../work.js';

export const jobs = {
  requests: (server, id) => task(() => server.request(id)).pipe(timeout(TIMEOUT_MS), retry(RETRIES), get),

  abortableRequests: (server, id) =>
    task((signal) => server.abortableRequest(id, signal)).pipe(timeout(TIMEOUT_MS), retry(RETRIES), get),

  steps: (end) =>
    coroutine(function* () {
      let cursor = 0;
      while (cursor < end) cursor = yield* task(() => nextCursor(cursor));
      return cursor;
    }).pipe(get),

  jsonLines: (input, output) =>
    fromReadable(() => createReadStream(input)).pipe(
      lines(),
      map((line) => JSON.parse(line)),
      filter(isPaid),
      map(toInvoiceLine),
      writeTo(() => createWriteStream(output)),
      get,
    ),

  promises: (ids) => from(ids).pipe(concatMap(load), reduce(checksum, 0), get),

  generator: (numbers) => from(numbers).pipe(filter(isEven), map(double), reduce(add, 0), get),

  debounce: (emitter, count, show) =>
    fromEvent(emitter, 'data').pipe(debounceTime(DEBOUNCE_MS), take(count), forEach(show), get),

  concurrent: (ids) =>
    from(ids).pipe(
      mapAsync(loadUnlessAborted, { concurrency: CONCURRENCY, ordered: false }),
      reduce(add, 0),
      get,
    ),

  perKey: (messages, handle) =>
    from(messages).pipe(
      mapAsync(handle, { key: ({ key }) => key, concurrency: KEYS, ordered: false }),
      ignoreElements(),
      get,
    ),

  batches: (emitter, count, save) =>
    fromEvent(emitter, 'data').pipe(
      take(count),
      batch({ maxSize: BATCH_SIZE, maxWait: BATCH_WAIT_MS }),
      forEach(save),
      get,
    ),

  slowConsumer: (emitter, count, save) => fromEvent(emitter, 'data').pipe(take(count), forEach(save), get),
};
