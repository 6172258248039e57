import * as rx from 'rxjs';

/** Subscribes, and logs each signal: a value as itself, an error as `{ error }`, the completion as `'complete'`. */
export function observe(observable: rx.Observable<unknown>) {
  const log: unknown[] = [];
  const subscription = observable.subscribe({
    next: (value) => log.push(value),
    error: (error) => log.push({ error }),
    complete: () => log.push('complete'),
  });
  return { log, subscription };
}

/** A synchronous observable that sends 0, 1, 2 and so on until its subscriber closes. */
export function endlessObservable() {
  const state = { sent: 0, teardowns: 0 };
  const observable = new rx.Observable<number>((subscriber) => {
    while (!subscriber.closed) subscriber.next(state.sent++);
    return () => state.teardowns++;
  });
  return Object.assign(state, { observable });
}

/** Errors of every sort, each of which must arrive as it is. */
export const oddErrors = [[new Error('boom')], [{ code: 7 }], ['text'], [undefined], [null], [0]];
