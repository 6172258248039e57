import { createReadStream, createWriteStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { finished } from 'node:stream/promises';
import {
  bufferTime,
  concatMap,
  debounceTime,
  defer,
  EMPTY,
  expand,
  filter,
  firstValueFrom,
  from,
  fromEvent,
  groupBy,
  lastValueFrom,
  map,
  mergeMap,
  Observable,
  reduce,
  retry,
  take,
  takeUntil,
  timeout,
} from 'rxjs';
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

/** RxJS has no such source but `fromFetch`. Like that, this spares finished work the cost of an abort. */
const abortable = (work) =>
  new Observable((subscriber) => {
    const controller = new AbortController();
    let isSettled = false;
    work(controller.signal).then(
      (value) => {
        isSettled = true;
        subscriber.next(value);
        subscriber.complete();
      },
      (error) => {
        isSettled = true;
        subscriber.error(error);
      },
    );
    return () => isSettled || controller.abort();
  });

export const jobs = {
  requests: (server, id) =>
    firstValueFrom(defer(() => server.request(id)).pipe(timeout(TIMEOUT_MS), retry(RETRIES))),

  abortableRequests: (server, id) =>
    firstValueFrom(
      abortable((signal) => server.abortableRequest(id, signal)).pipe(timeout(TIMEOUT_MS), retry(RETRIES)),
    ),

  // It has no coroutines. `expand` is its loop in which each step needs the result of the last.
  steps: (end) =>
    lastValueFrom(
      defer(() => nextCursor(0)).pipe(expand((cursor) => (cursor < end ? nextCursor(cursor) : EMPTY))),
    ),

  // It has no backpressure, so the streams see to that themselves.
  async jsonLines(input, output) {
    const reader = createInterface({ input: createReadStream(input), crlfDelay: Infinity });
    const file = createWriteStream(output).on('drain', () => reader.resume());
    await fromEvent(reader, 'line')
      .pipe(
        takeUntil(fromEvent(reader, 'close')),
        map((line) => JSON.parse(line)),
        filter(isPaid),
        map(toInvoiceLine),
      )
      .forEach((line) => file.write(line) || reader.pause());
    await finished(file.removeAllListeners('drain').end());
  },

  promises: (ids) => lastValueFrom(from(ids).pipe(concatMap(load), reduce(checksum, 0))),

  generator: (numbers) => lastValueFrom(from(numbers).pipe(filter(isEven), map(double), reduce(add, 0))),

  debounce: (emitter, count, show) =>
    fromEvent(emitter, 'data').pipe(debounceTime(DEBOUNCE_MS), take(count)).forEach(show),

  concurrent: (ids) =>
    lastValueFrom(
      from(ids).pipe(
        mergeMap((id) => abortable((signal) => loadUnlessAborted(id, signal)), CONCURRENCY),
        reduce(add, 0),
      ),
    ),

  perKey: (messages, handle) =>
    lastValueFrom(
      from(messages).pipe(
        groupBy(({ key }) => key),
        mergeMap((group) => group.pipe(concatMap(handle))),
      ),
    ),

  batches: (emitter, count, save) =>
    lastValueFrom(
      fromEvent(emitter, 'data').pipe(
        take(count),
        bufferTime(BATCH_WAIT_MS, null, BATCH_SIZE),
        filter((batch) => batch.length > 0),
        concatMap(save),
      ),
    ),

  slowConsumer: (emitter, count, save) =>
    lastValueFrom(fromEvent(emitter, 'data').pipe(take(count), concatMap(save))),
};
