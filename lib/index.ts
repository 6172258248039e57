/// <reference lib="esnext.disposable" preserve="true" />

/**
 * Senders, receivers, executors and operators.
 *
 * @module sendrx
 */

// The concepts, and types that several functions share
export type { None, Single, Many, Cardinality } from './concepts/cardinality.js';
export type { Ending, Outcome } from './concepts/ending.js';
export type { Cancellable, Executor, TimeExecutor } from './concepts/executor.js';
export type {
  ObserverLike,
  ObservableLike,
  ReadableStreamLike,
  SenderInput,
  ValueOf,
  ErrorOf,
  CardinalityOf,
  SenderOf,
} from './concepts/input.js';
export type { Pipeable } from './concepts/pipeable.js';
export type { Upstream, Handlers, Receiver, FullReceiver } from './concepts/receiver.js';
export type {
  Sender,
  NoneSender,
  SingleSender,
  ManySender,
  ResultOf,
  Operator,
  FixedOperator,
  NeutralOperator,
  SubmitOptions,
  Operation,
  Subscription,
  ValueIterator,
  ContextKey,
  RunContext,
  BufferOptions,
} from './concepts/sender.js';
export type { Joined } from './joins/shape.js';
export type { CatchOperator, ErrorClass } from './operators/shared/Catch.js';
export type { Project, FlattenOperator } from './operators/shared/Flatten.js';
export type { Cleanup, NoneEmitter, Emitter } from './senders/Producer.js';
export type { KeyOptions } from './senders/KeyedQueue.js';
export type { ConcurrencyOptions } from './senders/concurrency.js';

// Receivers
export { none, single, many, flow } from './receivers/builders.js';
export { forward } from './receivers/forward.js';

// Your own senders and operators
export { noneDeferred, singleDeferred, manyDeferred, type Produce } from './senders/deferred.js';
export { flowDeferred, type FlowOptions, type FlowSource } from './senders/flowDeferred.js';
export { operator, type MakeReceiver } from './senders/operator.js';
export { isSender } from './senders/isSender.js';
export { pipe } from './senders/compose.js';

// Running
export { submit } from './consumers/submit.js';
export { get } from './consumers/get.js';
export { settle } from './consumers/settle.js';
export { getSync } from './consumers/getSync.js';
export { forEach } from './consumers/forEach.js';
export { toReadableStream, type ToReadableStreamOptions } from './consumers/toReadableStream.js';
export { toCallback, type ErrorFirstCallback } from './consumers/toCallback.js';

// Sources
export { just } from './sources/just.js';
export { of } from './sources/of.js';
export { empty, never, fail, stopped } from './sources/endings.js';
export { defer } from './sources/defer.js';
export { task, type TaskOptions } from './sources/task.js';
export { range } from './sources/range.js';
export { from } from './sources/from.js';
export {
  fromEvent,
  type EventTargetLike,
  type EventEmitterLike,
  type ListenerHostLike,
  type FromEventOptions,
} from './sources/fromEvent.js';
export { fromCallback, type FromCallbackOptions } from './sources/fromCallback.js';
export { timer } from './sources/timer.js';
export { interval, type IntervalOptions } from './sources/interval.js';
export { using } from './sources/using.js';
export { subject, singleSubject, type Subject } from './sources/subject.js';
export { stateSubject, type StateSubject } from './sources/stateSubject.js';
export { replaySubject, type ReplaySubjectOptions } from './sources/replaySubject.js';

// Values
export { map, transform } from './operators/map.js';
export { filter } from './operators/filter.js';
export { partition } from './operators/partition.js';
export { tap, type TapObserver } from './operators/tap.js';
export { monitor, type Monitor } from './operators/monitor.js';
export { scan, type Accumulator } from './operators/scan.js';
export { take } from './operators/take.js';
export { takeWhile, type TakeWhileOptions } from './operators/takeWhile.js';
export { takeUntil } from './operators/takeUntil.js';
export { takeLast } from './operators/takeLast.js';
export { skip } from './operators/skip.js';
export { skipLast } from './operators/skipLast.js';
export { skipWhile } from './operators/skipWhile.js';
export { skipUntil } from './operators/skipUntil.js';
export { distinct } from './operators/distinct.js';
export { distinctUntilChanged } from './operators/distinctUntilChanged.js';
export { distinctUntilKeyChanged } from './operators/distinctUntilKeyChanged.js';
export { startWith } from './operators/startWith.js';
export { endWith } from './operators/endWith.js';
export { pairwise } from './operators/pairwise.js';
export { defaultIfEmpty } from './operators/defaultIfEmpty.js';
export { throwIfEmpty } from './operators/throwIfEmpty.js';
export { ignoreElements } from './operators/ignoreElements.js';
export { materialize, type Notification } from './operators/materialize.js';
export { dematerialize } from './operators/dematerialize.js';
export { bufferCount, type BufferCountOptions } from './operators/bufferCount.js';
export { batch, type BatchOptions } from './operators/batch.js';
export { groupBy, type Group, type GroupByOptions } from './operators/groupBy.js';
export { windowCount, type WindowCountOptions } from './operators/windowCount.js';
export type { WindowOperator } from './operators/shared/Windows.js';
export { expand } from './operators/expand.js';
export { share, type ShareOptions } from './operators/share.js';
export { shareReplay, type ShareReplayOptions } from './operators/shareReplay.js';
export { cache, type CacheOptions } from './operators/cache.js';
export { buffer } from './operators/buffer.js';
export { prefetch } from './operators/prefetch.js';

// Folds
export { reduce } from './operators/reduce.js';
export { toArray } from './operators/toArray.js';
export { first } from './operators/first.js';
export { last } from './operators/last.js';
export { count } from './operators/count.js';
export { every } from './operators/every.js';
export { find } from './operators/find.js';
export { elementAt, ArgumentOutOfRangeError } from './operators/elementAt.js';

// Flattening
export { mergeMap } from './operators/mergeMap.js';
export { concatMap } from './operators/concatMap.js';
export { andThen } from './operators/andThen.js';
export { switchMap } from './operators/switchMap.js';
export { exhaustMap } from './operators/exhaustMap.js';
export { mapAsync, type MapAsyncOptions } from './operators/mapAsync.js';
export {
  mergeAll,
  concatAll,
  switchAll,
  exhaustAll,
  type FlattenAllOperator,
} from './operators/flattenAll.js';
export { mergeScan } from './operators/mergeScan.js';
export { switchScan } from './operators/switchScan.js';

// Combining
export { merge } from './operators/merge.js';
export { concat } from './operators/concat.js';
export { zip } from './operators/zip.js';
export { combineLatest } from './operators/combineLatest.js';
export { race } from './operators/race.js';
export { withLatestFrom } from './operators/withLatestFrom.js';
export {
  mergeWith,
  concatWith,
  combineLatestWith,
  zipWith,
  raceWith,
  type AddInputsOperator,
  type RowOperator,
} from './operators/combineWith.js';

// Joins
export { whenAll } from './joins/whenAll.js';
export { whenSeq } from './joins/whenSeq.js';
export { whenAllSettled } from './joins/whenAllSettled.js';
export { whenAny } from './joins/whenAny.js';

// Time
export { delay } from './operators/delay.js';
export { debounceTime } from './operators/debounceTime.js';
export { throttleTime, type ThrottleOptions } from './operators/throttleTime.js';
export { auditTime } from './operators/auditTime.js';
export { sampleTime } from './operators/sampleTime.js';
export { delayWhen } from './operators/delayWhen.js';
export { debounce } from './operators/debounce.js';
export { throttle } from './operators/throttle.js';
export { audit } from './operators/audit.js';
export { sample } from './operators/sample.js';
export { bufferTime, type BufferTimeOptions } from './operators/bufferTime.js';
export { windowTime, type WindowTimeOptions } from './operators/windowTime.js';
export { timeout, type TimeoutOptions, type TimeoutInfo } from './operators/timeout.js';
export { timestamp, type Timestamped } from './operators/timestamp.js';
export { rateLimit } from './operators/rateLimit.js';
export { repeat, type RepeatOptions } from './operators/repeat.js';
export { retry, type RetryOptions } from './operators/retry.js';
export { backoff, type BackoffOptions } from './operators/backoff.js';

// Errors
export { catchError, switchOnError } from './operators/catchError.js';
export { recover } from './operators/recover.js';
export { catchWhen } from './operators/catchWhen.js';
export { catchEach } from './operators/catchEach.js';
export { mapError } from './operators/mapError.js';
export { catchStopped } from './operators/catchStopped.js';
export { noFail } from './operators/noFail.js';
export { finalize } from './operators/finalize.js';
export { onDiscard } from './operators/onDiscard.js';
export {
  defineError,
  type DefinedError,
  type DefinedErrorClass,
  type FamilyError,
  type FamilyErrorClass,
} from './errors/defineError.js';
export { errorHandler, type ErrorHandler } from './operators/errorHandler.js';
export { checkStatus } from './operators/checkStatus.js';
export { SendrxError, EmptyError, StoppedError, TimeoutError, BufferOverflowError } from './errors/errors.js';
export { onUnhandledError, onDroppedError, type ErrorHook } from './errors/hooks.js';

// Where and when
export { schedule, scheduleAt, scheduleAfter } from './sources/schedule.js';
export { on } from './operators/on.js';
export { via, requestVia, type ViaRequest } from './operators/via.js';
export { withClock } from './operators/withClock.js';
export { contextKey, readContext } from './sources/readContext.js';
export { withContext } from './operators/withContext.js';
export { bulk, type BulkOptions } from './operators/bulk.js';

// Structure
export { coroutine } from './structure/coroutine.js';
export { scope, type Scope } from './structure/scope.js';
export { scoped } from './structure/scoped.js';

// Executors
export { inline } from './executors/inline.js';
export { trampoline } from './executors/trampoline.js';
export { microtask } from './executors/microtask.js';
export { eventLoop } from './executors/eventLoop.js';
export { realTime } from './executors/realTime.js';
export { virtualTime, type VirtualTime, type VirtualTimeOptions } from './consumers/virtualTime.js';
export { strand } from './executors/strand.js';
export { priorityExecutor, type PriorityExecutor } from './executors/priorityExecutor.js';
export { withTime } from './executors/withTime.js';
export { animationFrame } from './executors/animationFrame.js';
