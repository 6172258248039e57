import { Observable, type Subscribable } from 'rxjs';
import { checkIsSender, checkSubmitOptions } from '../errors/arguments.js';
import { warnOfExtra, warnOfUnknownOptions } from '../errors/warnings.js';
import {
  catchStopped,
  fail,
  never,
  noneDeferred,
  type Sender,
  stopped,
  type SubmitOptions,
  takeUntil,
  withClock,
} from '../index.js';

interface Interop<T> {
  '@@observable'(): Subscribable<T>;
}

/** `sender`, but stopped by `signal`, after which it fails with the signal's reason. */
function abortable<T>(sender: Sender<T, unknown>, signal: AbortSignal): Sender<T, unknown> {
  const aborted = noneDeferred((out) => {
    // A run, not a listener: all the runs of a signal share one listener.
    const watch = never().submit({ stopped: out.stopped }, { signal });
    return () => watch.stop();
  });
  return sender.pipe(
    takeUntil(aborted),
    catchStopped(() => (signal.aborted ? fail(signal.reason as unknown) : stopped())),
  );
}

/**
 * Makes an RxJS observable of a sender. Each subscription is a run that is asked for everything, and unsubscribing
 * stops it. Any other stop arrives as an error: the signal's reason, or else a `StoppedError`.
 *
 * @example
 * ```ts
 * import { lastValueFrom } from 'rxjs';
 *
 * await lastValueFrom(toObservable(range(1, 3))); // => 3
 * ```
 */
export function toObservable<T>(sender: Sender<T, unknown>, options: SubmitOptions = {}): Observable<T> {
  checkIsSender('toObservable', 'sender', sender);
  checkSubmitOptions('toObservable', options);
  warnOfUnknownOptions('toObservable', options, ['clock', 'signal']);
  warnOfExtra('toObservable', arguments, 2);
  const { clock, signal } = options;
  const timed = clock === undefined ? sender : sender.pipe(withClock(clock));
  const interop = (signal === undefined ? timed : abortable(timed, signal)) as unknown as Interop<T>;
  // Not RxJS's `from`, which misses the interop key if Symbol.observable was polyfilled after sendrx had loaded.
  return new Observable((subscriber) => interop['@@observable']().subscribe(subscriber));
}
