import { Observable, type Observer, type Subscriber, type TeardownLogic } from 'rxjs';

/** `observable`, with its signals going straight to `target`. Its subscriber sees only to the teardown. */
export function divert<T>(observable: Observable<T>, target: Observer<T>): Observable<never> {
  return new Observable((subscriber: Subscriber<never>) => {
    // RxJS uses an observer of this shape as the subscriber itself, so no stage stands between it and `target`.
    const observer = {
      next: target.next,
      error: target.error,
      complete: target.complete,
      get closed(): boolean {
        return subscriber.closed;
      },
      add: (teardown: TeardownLogic): void => void (teardown === observer || subscriber.add(teardown)),
      remove: (teardown: () => void) => subscriber.remove(teardown),
      unsubscribe: () => subscriber.unsubscribe(),
    };
    observable.subscribe(observer);
  });
}
