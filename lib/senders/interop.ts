import type { ObserverLike } from '../concepts/input.js';
import type { Upstream } from '../concepts/receiver.js';
import { StoppedError } from '../errors/errors.js';
import { reportDropped, reportUnhandled } from '../errors/hooks.js';
import type { BaseSender } from './BaseSender.js';

/** The key under which libraries offer each other their observables. */
export const OBSERVABLE: unique symbol = ((Symbol as { observable?: symbol }).observable ??
  '@@observable') as never;

/** An observer. RxJS's also says when it has left, which a synchronous source can learn in no other way. */
interface InteropObserver<T> extends Partial<ObserverLike<T>> {
  add?(teardown: () => void): void;
}

/** The least that RxJS and its kin take as an observable. */
export interface InteropObservable<T> {
  subscribe(observer: InteropObserver<T> | ((value: T) => void)): { unsubscribe(): void };
}

/** A sender as an observable, which asks for everything. */
export function toInterop<T>(sender: BaseSender<T>): InteropObservable<T> {
  return {
    subscribe(target) {
      const observer: InteropObserver<T> = typeof target === 'function' ? { next: target } : target;
      let upstream: Upstream;
      let left = false;
      const unsubscribe = (): void => {
        left = true;
        upstream.stop();
      };
      const error = (reason: unknown): void => {
        if (left) reportDropped(reason);
        else if (observer.error) observer.error(reason);
        else reportUnhandled(reason);
      };
      sender.submit({
        starting(up) {
          upstream = up;
          observer.add?.(unsubscribe);
          up.request(Infinity);
        },
        value: (value) => observer.next?.(value),
        done: () => observer.complete?.(),
        error,
        stopped: () => left || error(new StoppedError()),
      });
      return { unsubscribe };
    },
  };
}
