import fc from 'fast-check';
import * as rx from 'rxjs';
import * as s from 'sendrx';
import { rxOperator } from 'sendrx/rxjs';
import { recorder, trace } from 'sendrx/trace';

/** A graph of operators as data. A leaf has no inputs, and stands for source number `n`. */
export interface Graph {
  readonly op: string;
  readonly n: number;
  readonly inputs: readonly Graph[];
}

export type Ours = s.Sender<number, unknown>;
type Theirs = rx.Observable<number>;

/** What the operators of one library are built with. */
interface Kit<Stream> {
  readonly source: (n: number) => Stream;
}

export interface OurKit extends Kit<Ours> {
  /** Called when an error comes to a busy stage behind values, where in RxJS it would overtake them. */
  readonly errorWaits: () => void;
}

interface TheirKit extends Kit<Theirs> {
  readonly scheduler: rx.SchedulerLike;
}

interface Operator {
  readonly arity: number;
  ours(inputs: Ours[], n: number, kit: OurKit): Ours;
  theirs(inputs: Theirs[], n: number, kit: TheirKit): Theirs;
}

const digest = (values: readonly number[]) => values.reduce((sum, value) => (sum * 31 + value + 1) % 9973, 7);
const many = (source: Ours) => s.concat([source]);

/** An operator whose code is the same in both libraries. */
function both(arity: number, build: (lib: typeof rx, inputs: Theirs[], n: number) => Theirs): Operator {
  return {
    arity,
    ours: (inputs, n) => build(s as never, inputs as never, n) as never,
    theirs: (inputs, n) => build(rx, inputs, n),
  };
}

/** For the input of a busy stage: makes each value a function for the stage to take it by, to see what an error waits behind. */
const watched = (input: Ours, kit: OurKit) =>
  input.pipe(
    s.operator<number, () => number>((out) => {
      let waiting = 0;
      return {
        value: (value) => (waiting++, out.value(() => (waiting--, value))),
        error: (error) => (waiting > 0 && kit.errorWaits(), out.error(error)),
      };
    }),
  );

/** The inner stream for a value: mostly one of the graph's, and sometimes values in memory. */
const innerOf =
  <Stream>(lib: typeof rx, inner: Stream, n: number) =>
  (value: number) =>
    ((value + n) % 5 === 0
      ? [value, value + 1]
      : (inner as Theirs).pipe(
          lib.take((n % 3) + 1),
          lib.map((other) => digest([value, other])),
        )) as Stream;

const limited = (concurrency: number): Operator => ({
  arity: 2,
  ours: ([a, b], n, kit) =>
    watched(a!, kit).pipe(s.mergeMap((take) => innerOf(s as never, b!, n)(take()), { concurrency })),
  theirs: ([a, b], n) => a!.pipe(rx.mergeMap(innerOf(rx, b!, n), concurrency)),
});

/** With a buffer, since without demand these keep only the newest result. */
const thinning = (name: 'debounceTime' | 'throttleTime' | 'auditTime' | 'sampleTime'): Operator => ({
  arity: 1,
  ours: ([a], n) => a!.pipe(s[name](n + 1), s.buffer()),
  theirs: ([a], n, { scheduler }) => a!.pipe(rx[name](n + 1, scheduler)),
});

/** As `thinning`, for those that wait for another stream. */
const notified = (
  step: (lib: typeof rx, notifier: Theirs) => rx.MonoTypeOperatorFunction<number>,
): Operator => ({
  arity: 2,
  ours: ([a, b]) => (step(s as never, b as never)(a as never) as unknown as Ours).pipe(s.buffer()),
  theirs: ([a, b]) => a!.pipe(step(rx, b!)),
});

const edges = (n: number) => ({ leading: n !== 0, trailing: n % 2 === 0 });

const unchanged = (step: (source: Ours) => Ours): Operator => ({
  arity: 1,
  ours: ([a]) => step(a!),
  theirs: ([a]) => a!,
});

/** Passes everything on through an upstream of its own, and fails if it gets a value that it has not requested. */
const counting = s.operator<number>((out) => {
  let demand = 0;
  return {
    starting: (up) =>
      out.starting({ request: (count) => ((demand += count), up.request(count)), stop: () => up.stop() }),
    value: (value) => (demand-- > 0 ? out.value(value) : out.error('a value came without demand')),
  };
});

export const operators: Record<string, Operator> = {
  filter: both(1, (lib, [a], n) => a!.pipe(lib.filter((value) => value % (n + 2) > 0))),
  scan: both(1, (lib, [a]) => a!.pipe(lib.scan((state, value) => digest([state, value]), 0))),
  take: both(1, (lib, [a], n) => a!.pipe(lib.take(n + 1))),
  takeLast: both(1, (lib, [a], n) => a!.pipe(lib.takeLast(n + 1))),
  startWith: both(1, (lib, [a], n) => a!.pipe(lib.startWith(n, n + 1))),
  endWith: both(1, (lib, [a], n) => a!.pipe(lib.endWith(n, n + 1))),
  mergeAll: both(2, (lib, [a, b], n) => a!.pipe(lib.map(innerOf(lib, b!, n)), lib.mergeAll())),
  switchAll: both(2, (lib, [a, b], n) => a!.pipe(lib.map(innerOf(lib, b!, n)), lib.switchAll())),
  exhaustAll: both(2, (lib, [a, b], n) => a!.pipe(lib.map(innerOf(lib, b!, n)), lib.exhaustAll())),
  elementAt: both(1, (lib, [a], n) => a!.pipe(lib.elementAt(n, 0), lib.concatWith())),
  partition: both(1, (lib, [a], n) => lib.partition(a!, (value) => value % 2 === 0)[n % 2]!),
  mergeWith: both(2, (lib, [a, b]) => a!.pipe(lib.mergeWith(b!))),
  skipLast: both(1, (lib, [a], n) => a!.pipe(lib.skipLast(n))),
  throwIfEmpty: both(1, (lib, [a], n) =>
    a!.pipe(
      lib.throwIfEmpty(),
      lib.catchError(() => [n]),
    ),
  ),
  delayWhen: both(2, (lib, [a, b], n) => a!.pipe(lib.delayWhen(innerOf(lib, b!, n)))),
  mergeScan: both(2, (lib, [a, b], n) =>
    a!.pipe(lib.mergeScan((state, value) => innerOf(lib, b!, n)(digest([state, value])), 0)),
  ),
  switchScan: both(2, (lib, [a, b], n) =>
    a!.pipe(lib.switchScan((state, value) => innerOf(lib, b!, n)(digest([state, value])), 0)),
  ),
  repeatWhen: both(2, (lib, [a, b], n) => a!.pipe(lib.take(2), lib.repeat({ count: n, delay: () => b! }))),
  retryWhen: both(2, (lib, [a, b], n) => a!.pipe(lib.retry({ count: n, delay: () => b! }))),
  defaultIfEmpty: both(1, (lib, [a], n) => a!.pipe(lib.defaultIfEmpty(n))),
  bufferCount: both(1, (lib, [a], n) => a!.pipe(lib.bufferCount(n + 1), lib.map(digest))),
  repeat: both(1, (lib, [a], n) => a!.pipe(lib.take(2), lib.repeat(n))),
  takeUntil: both(2, (lib, [a, b], n) => a!.pipe(lib.takeUntil(b!.pipe(lib.skip(n))))),
  skipUntil: both(2, (lib, [a, b]) => a!.pipe(lib.skipUntil(b!))),
  withLatestFrom: both(2, (lib, [a, b]) => a!.pipe(lib.withLatestFrom(b!), lib.map(digest))),
  combineLatest: both(2, (lib, inputs) => lib.combineLatest(inputs).pipe(lib.map(digest))),
  combineWithArray: both(1, (lib, [a], n) => lib.combineLatest([[n, 9], a!]).pipe(lib.map(digest))),
  race: both(2, (lib, inputs) => lib.race(inputs)),
  mergeMap: both(2, (lib, [a, b], n) => a!.pipe(lib.mergeMap(innerOf(lib, b!, n)))),
  switchMap: both(2, (lib, [a, b], n) => a!.pipe(lib.switchMap(innerOf(lib, b!, n)))),
  exhaustMap: both(2, (lib, [a, b], n) => a!.pipe(lib.exhaustMap(innerOf(lib, b!, n)))),
  groupBy: both(1, (lib, [a], n) =>
    a!.pipe(
      lib.groupBy((value) => value % 3),
      lib.mergeMap((group) =>
        group.pipe(
          lib.scan((state, value) => digest([state, value]), 0),
          lib.take(n + 2),
        ),
      ),
    ),
  ),
  groupByDuration: both(1, (lib, [a], n) =>
    a!.pipe(
      lib.groupBy((value) => value % 2, { duration: (group) => group.pipe(lib.skip(n)) }),
      lib.mergeMap((group) => group.pipe(lib.scan((state, value) => digest([state, value]), 0))),
    ),
  ),
  batch: {
    arity: 1,
    ours: ([a], n) => a!.pipe(s.batch({ maxSize: n + 1 }), s.map(digest)),
    theirs: ([a], n) => a!.pipe(rx.bufferCount(n + 1), rx.map(digest)),
  },
  andThen: {
    arity: 2,
    ours: ([a, b]) =>
      many(
        a!.pipe(
          s.take(2),
          s.andThen(() => b!),
        ),
      ),
    theirs: ([a, b]) => rx.concat(a!.pipe(rx.take(2), rx.ignoreElements()), b!),
  },
  recover: {
    arity: 1,
    ours: ([a], n) => a!.pipe(s.recover(() => n)),
    theirs: ([a], n) => a!.pipe(rx.catchError(() => [n])),
  },
  concatMap: limited(1),
  mergeMapOfTwo: limited(2),
  toArray: {
    arity: 1,
    ours: ([a]) => many(a!.pipe(s.toArray(), s.map(digest))),
    theirs: ([a]) => a!.pipe(rx.toArray(), rx.map(digest)),
  },
  first: {
    arity: 1,
    ours: ([a], n) => many(a!.pipe(s.first((value) => value % 4 >= n, 0))),
    theirs: ([a], n) => a!.pipe(rx.first((value) => value % 4 >= n, 0)),
  },
  catchError: {
    arity: 2,
    ours: ([a, b], n) => a!.pipe(s.catchError(() => (n % 2 ? b! : [n]))),
    theirs: ([a, b], n) => a!.pipe(rx.catchError(() => (n % 2 ? b! : [n]))),
  },
  merge: { arity: 2, ours: (inputs) => s.merge(inputs), theirs: (inputs) => rx.merge(...inputs) },
  mergeWithArray: {
    arity: 1,
    ours: ([a], n) => s.merge([[n, 9], a!]),
    theirs: ([a], n) => rx.merge([n, 9], a!),
  },
  concat: { arity: 2, ours: (inputs) => s.concat(inputs), theirs: (inputs) => rx.concat(...inputs) },
  concatWithArrays: {
    arity: 1,
    ours: ([a], n) => s.concat([[n, 9], a!, [n]]),
    theirs: ([a], n) => rx.concat([n, 9], a!, [n]),
  },
  zip: {
    arity: 2,
    ours: (inputs, _n, kit) =>
      s
        .zip(inputs.map((input) => watched(input, kit)))
        .pipe(s.map((row) => digest(row.map((take) => take())))),
    theirs: (inputs) => rx.zip(inputs).pipe(rx.map(digest)),
  },
  share: {
    arity: 1,
    ours: ([a], n) =>
      ((shared) => s.merge([shared.pipe(s.take(n + 1)), shared.pipe(s.skip(1))]))(a!.pipe(s.share())),
    theirs: ([a], n) =>
      ((shared) => rx.merge(shared.pipe(rx.take(n + 1)), shared.pipe(rx.skip(1))))(a!.pipe(rx.share())),
  },
  shareReplay: {
    arity: 2,
    ours([a, b], n) {
      const shared = a!.pipe(s.shareReplay(n + 1));
      return s.merge([shared, b!.pipe(s.switchMap(() => shared))]);
    },
    theirs([a, b], n) {
      const shared = a!.pipe(rx.shareReplay({ bufferSize: n + 1, refCount: true }));
      return rx.merge(shared, b!.pipe(rx.switchMap(() => shared)));
    },
  },
  expand: {
    arity: 0,
    ours: (_, n, { source }) =>
      source(n).pipe(
        s.expand((value, index) => (index < 4 ? innerOf(s as never, source(n + 1), n)(value) : [])),
      ),
    theirs: (_, n, { source }) =>
      source(n).pipe(rx.expand((value, index) => (index < 4 ? innerOf(rx, source(n + 1), n)(value) : []))),
  },
  delay: {
    arity: 1,
    ours: ([a], n) => a!.pipe(s.delay(n + 1)),
    theirs: ([a], n, { scheduler }) => a!.pipe(rx.delay(n + 1, scheduler)),
  },
  timerInMergeMap: {
    arity: 1,
    ours: ([a]) => a!.pipe(s.mergeMap((value) => s.timer((value % 4) + 1).pipe(s.map(() => value)))),
    theirs: ([a], _n, { scheduler }) =>
      a!.pipe(rx.mergeMap((value) => rx.timer((value % 4) + 1, scheduler).pipe(rx.map(() => value)))),
  },
  bufferTime: {
    arity: 1,
    ours: ([a], n) => a!.pipe(s.bufferTime(n + 2), s.map(digest), s.take(12)),
    theirs: ([a], n, { scheduler }) => a!.pipe(rx.bufferTime(n + 2, scheduler), rx.map(digest), rx.take(12)),
  },
  timeout: {
    arity: 1,
    ours: ([a], n) => a!.pipe(s.timeout(3 * n + 2)),
    theirs: ([a], n, { scheduler }) => a!.pipe(rx.timeout(3 * n + 2, scheduler)),
  },
  timestamp: {
    arity: 1,
    ours: ([a]) =>
      a!.pipe(
        s.timestamp(),
        s.map(({ value, timestamp }) => digest([value, timestamp])),
      ),
    theirs: ([a], _n, { scheduler }) =>
      a!.pipe(
        rx.timestamp(scheduler),
        rx.map(({ value, timestamp }) => digest([value, timestamp])),
      ),
  },
  debounceTime: thinning('debounceTime'),
  throttleTime: thinning('throttleTime'),
  auditTime: thinning('auditTime'),
  sampleTime: thinning('sampleTime'),
  debounce: notified((lib, b) => lib.debounce(() => b)),
  // Of a bare source only: see "`throttle` with a duration that sends at once".
  throttle: {
    arity: 1,
    ours: ([a], n, { source }) =>
      a!.pipe(
        s.throttle(() => source(n), edges(n)),
        s.buffer(),
      ),
    theirs: ([a], n, { source }) => a!.pipe(rx.throttle(() => source(n), edges(n))),
  },
  audit: notified((lib, b) => lib.audit(() => b)),
  sample: notified((lib, b) => lib.sample(b)),
  timeoutWith: {
    arity: 2,
    ours: ([a, b], n) => a!.pipe(s.timeout({ each: 3 * n + 2, with: () => b! })),
    theirs: ([a, b], n, { scheduler }) => a!.pipe(rx.timeout({ each: 3 * n + 2, with: () => b!, scheduler })),
  },
  mergeInTurn: {
    arity: 2,
    ours: ([a, b], n) => s.merge([a!, [n, 9], b!, a!], { concurrency: (n % 2) + 1 }),
    theirs: ([a, b], n) => rx.merge(a!, [n, 9], b!, a!, (n % 2) + 1),
  },
  trace: unchanged((source) => source.pipe(trace('lane', recorder()))),
  monitor: unchanged((source) => source.pipe(s.monitor(() => ({})))),
  operator: unchanged(s.operator<number>((out) => s.forward(out))),
  countingOperator: unchanged(counting),
  onDiscard: unchanged(s.onDiscard(Number, () => {})),
  prefetch: unchanged(s.prefetch(2)),
  rxOperator: unchanged(rxOperator(rx.map((value) => value))),
};

/** Graphs of the named operators, `depth` deep at most. */
export function graphs(names: string[], depth: number): fc.Arbitrary<Graph> {
  const n = fc.nat(3);
  const leaf = n.map((index): Graph => ({ op: 'source', n: index, inputs: [] }));
  if (depth === 0) return leaf;
  const input = graphs(names, depth - 1);
  const node = fc
    .tuple(fc.constantFrom(...names), n, input, input)
    .map(([op, n, ...inputs]): Graph => ({ op, n, inputs: inputs.slice(0, operators[op]!.arity) }));
  return fc.oneof({ withCrossShrink: true }, { weight: 1, arbitrary: leaf }, { weight: 6, arbitrary: node });
}

export function buildOurs({ op, n, inputs }: Graph, kit: OurKit): Ours {
  if (op === 'source') return kit.source(n);
  return operators[op]!.ours(
    inputs.map((input) => buildOurs(input, kit)),
    n,
    kit,
  );
}

export function buildTheirs({ op, n, inputs }: Graph, kit: TheirKit): Theirs {
  if (op === 'source') return kit.source(n);
  return operators[op]!.theirs(
    inputs.map((input) => buildTheirs(input, kit)),
    n,
    kit,
  );
}
