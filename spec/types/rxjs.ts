import { expectTypeOf } from 'expect-type';
import * as rx from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import {
  concatMap,
  delay,
  empty,
  from,
  get,
  just,
  type ManySender,
  map,
  mapAsync,
  range,
  type SingleSender,
  take,
  timeout,
  type TimeoutError,
  toArray,
  virtualTime,
} from 'sendrx';
import {
  fromObservable,
  fromScheduler,
  rxOperator,
  singleFromObservable,
  toObservable,
  toRxOperator,
  toScheduler,
} from 'sendrx/rxjs';

declare const numbers: rx.Observable<number>;
declare const interop: rx.InteropObservable<string>;
/** The shape of the web platform's observable, and of RxJS 9's. */
declare const signalled: {
  subscribe(
    observer?: ((value: Date) => void) | Partial<rx.Observer<Date>> | null,
    options?: { signal?: AbortSignal },
  ): void;
};

// Observables as senders
expectTypeOf(fromObservable(numbers)).toEqualTypeOf<ManySender<number>>();
expectTypeOf(fromObservable(new rx.BehaviorSubject('a'), { limit: 1 })).toEqualTypeOf<ManySender<string>>();
expectTypeOf(fromObservable(interop)).toEqualTypeOf<ManySender<string>>();
expectTypeOf(fromObservable(signalled)).toEqualTypeOf<ManySender<Date>>();
expectTypeOf(singleFromObservable(numbers)).toEqualTypeOf<SingleSender<number>>();
expectTypeOf(singleFromObservable(signalled)).toEqualTypeOf<SingleSender<Date>>();
expectTypeOf(from(numbers)).toEqualTypeOf<ManySender<number>>();
expectTypeOf(just(1).pipe(concatMap((n) => rx.of(String(n))))).toEqualTypeOf<ManySender<string>>();
// @ts-expect-error An array is no observable.
fromObservable([1]);
// @ts-expect-error An observable may send many values.
get(fromObservable(numbers));

// Senders as observables
expectTypeOf(toObservable(just('a').pipe(timeout(1)))).toEqualTypeOf<rx.Observable<string>>();
expectTypeOf(range(0, 1).pipe(toObservable)).toEqualTypeOf<rx.Observable<number>>();
expectTypeOf(toObservable(empty())).toEqualTypeOf<rx.Observable<never>>();
expectTypeOf(rx.from(range(0, 1))).toEqualTypeOf<rx.Observable<number>>();
expectTypeOf(rx.from(just('a').pipe(timeout(1)))).toEqualTypeOf<rx.Observable<string>>();
expectTypeOf(numbers.pipe(rx.switchMap((n) => just(String(n))))).toEqualTypeOf<rx.Observable<string>>();
expectTypeOf(rx.combineLatest([numbers, just('a')])).toEqualTypeOf<rx.Observable<[number, string]>>();
expectTypeOf(rx.forkJoin({ name: just('a') })).toEqualTypeOf<rx.Observable<{ name: string }>>();
// @ts-expect-error A promise is no sender.
toObservable(Promise.resolve(1));

// Their operators in our pipe
expectTypeOf(just(1).pipe(rxOperator(rx.map((n) => n.toFixed())))).toEqualTypeOf<ManySender<string>>();
expectTypeOf(just(1).pipe(rxOperator(rx.throttleTime(5)))).toEqualTypeOf<ManySender<number>>();
expectTypeOf(
  just(1).pipe(
    timeout(1),
    rxOperator(
      rx.debounceTime(5),
      rx.map((n) => n.toFixed()),
      rx.pairwise(),
    ),
  ),
).toEqualTypeOf<ManySender<[string, string], TimeoutError>>();
const next = rx.map((n: number) => n + 1);
expectTypeOf(
  just(1).pipe(
    rxOperator(
      next,
      next,
      next,
      next,
      next,
      next,
      next,
      next,
      rx.map((n) => n > 0),
    ),
  ),
).toEqualTypeOf<ManySender<boolean>>();
// @ts-expect-error A tenth operator is refused, rather than typed as `any`.
rxOperator(next, next, next, next, next, next, next, next, next, next);
// @ts-expect-error The operator takes numbers.
just('a').pipe(rxOperator(next));
// @ts-expect-error Ours is no RxJS operator.
rxOperator(take(1));

// Our operators in their pipe
expectTypeOf(numbers.pipe(toRxOperator(map((n) => n.toFixed())))).toEqualTypeOf<rx.Observable<string>>();
expectTypeOf(numbers.pipe(toRxOperator(mapAsync(async (n) => n.toFixed())))).toEqualTypeOf<
  rx.Observable<string>
>();
expectTypeOf(numbers.pipe(toRxOperator(delay(1), { clock: virtualTime() }))).toEqualTypeOf<
  rx.Observable<number>
>();
expectTypeOf(numbers.pipe(toRxOperator(toArray()))).toEqualTypeOf<rx.Observable<number[]>>();
expectTypeOf(numbers.pipe(toRxOperator((source) => source.pipe(take(1), map(String))))).toEqualTypeOf<
  rx.Observable<string>
>();
// @ts-expect-error The operator takes strings.
numbers.pipe(toRxOperator(map((text: string) => text.length)));

// Schedulers
expectTypeOf(toScheduler(virtualTime())).toEqualTypeOf<rx.SchedulerLike>();
get(just(1), { clock: fromScheduler(new TestScheduler(() => {})) });
// @ts-expect-error A scheduler is no executor.
toScheduler(rx.asyncScheduler);
