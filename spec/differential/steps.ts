import * as rx from 'rxjs';
import * as sx from 'sendrx';
import type { OurKit, Pair, TheirKit } from './compare.js';
import { type Script, SYNC } from './scripts.js';

/** The same pipe step in both libraries. */
export interface Step {
  readonly ours: (kit: OurKit) => (source: OurKit['a']) => sx.Sender<unknown, unknown>;
  readonly theirs: (kit: TheirKit) => rx.OperatorFunction<number, unknown>;
  readonly narrow?: Pair['narrow'];
}

const step = (ours: Step['ours'], theirs: Step['theirs'], narrow?: Step['narrow']): Step => ({
  ours,
  theirs,
  narrow,
});

type Risky = Pick<OurKit, 'risky' | 'n'>;
const test = (k: Risky) => (value: number, index: number) => (k.risky(value) + index) % 5 >= k.n;
const add = (k: Risky) => (sum: number, value: number, index: number) =>
  (sum * 2 + k.risky(value) + index) % 97;
const parity = (k: Risky) => (value: number) => k.risky(value) % 2;
const near = (k: Risky) => (previous: number, current: number) => k.risky(current) - previous === 1;

export const valueSteps: Record<string, Step> = {
  map: step(
    (k) => sx.map((v, i) => [k.risky(v), i]),
    (k) => rx.map((v, i) => [k.risky(v), i]),
  ),
  filter: step(
    (k) => sx.filter(test(k)),
    (k) => rx.filter(test(k)),
  ),
  tap: step(
    (k) => sx.tap((v) => k.note(k.risky(v))),
    (k) => rx.tap((v) => k.note(k.risky(v))),
  ),
  'tap with handlers': step(
    (k) =>
      sx.tap({
        value: k.note,
        error: (e) => k.note([e, k.risky(0)]),
        done: () => k.note(['done', k.risky(1)]),
      }),
    (k) =>
      rx.tap({
        next: k.note,
        error: (e) => k.note([e, k.risky(0)]),
        complete: () => k.note(['done', k.risky(1)]),
      }),
  ),
  scan: step(
    (k) => sx.scan(add(k)),
    (k) => rx.scan(add(k)),
  ),
  'scan with a seed': step(
    (k) => sx.scan(add(k), k.n),
    (k) => rx.scan(add(k), k.n),
  ),
  take: step(
    (k) => sx.take(k.n),
    (k) => rx.take(k.n),
  ),
  takeWhile: step(
    (k) => sx.takeWhile(test(k), { inclusive: k.flag }),
    (k) => rx.takeWhile(test(k), k.flag),
  ),
  takeUntil: step(
    (k) => sx.takeUntil(k.b),
    (k) => rx.takeUntil(k.b),
  ),
  takeLast: step(
    (k) => sx.takeLast(k.n),
    (k) => rx.takeLast(k.n),
  ),
  skip: step(
    (k) => sx.skip(k.n),
    (k) => rx.skip(k.n),
  ),
  skipWhile: step(
    (k) => sx.skipWhile(test(k)),
    (k) => rx.skipWhile(test(k)),
  ),
  skipUntil: step(
    (k) => sx.skipUntil(k.b),
    (k) => rx.skipUntil(k.b),
  ),
  distinct: step(
    () => sx.distinct(),
    () => rx.distinct(),
  ),
  'distinct by key': step(
    (k) => sx.distinct(parity(k)),
    (k) => rx.distinct(parity(k)),
  ),
  distinctUntilChanged: step(
    () => sx.distinctUntilChanged(),
    () => rx.distinctUntilChanged(),
  ),
  'distinctUntilChanged by comparison': step(
    (k) => sx.distinctUntilChanged(near(k)),
    (k) => rx.distinctUntilChanged(near(k)),
  ),
  'distinctUntilChanged by key': step(
    (k) => sx.distinctUntilChanged(near(k), parity(k)),
    (k) => rx.distinctUntilChanged(near(k), parity(k)),
  ),
  startWith: step(
    (k) => sx.startWith(...[7, 8, 9].slice(k.n)),
    (k) => rx.startWith(...[7, 8, 9].slice(k.n)),
  ),
  endWith: step(
    (k) => sx.endWith(...[7, 8, 9].slice(k.n)),
    (k) => rx.endWith(...[7, 8, 9].slice(k.n)),
  ),
  skipLast: step(
    (k) => sx.skipLast(k.n),
    (k) => rx.skipLast(k.n),
  ),
  throwIfEmpty: step(
    (k) => (k.flag ? sx.throwIfEmpty(() => k.risky(k.n)) : sx.throwIfEmpty()),
    (k) => (k.flag ? rx.throwIfEmpty(() => k.risky(k.n)) : rx.throwIfEmpty()),
  ),
  distinctUntilKeyChanged: step(
    (k) =>
      sx.pipe(
        sx.map((v: number) => ({ v })),
        sx.distinctUntilKeyChanged('v', k.flag ? near(k) : undefined),
      ),
    (k) =>
      rx.pipe(
        rx.map((v: number) => ({ v })),
        rx.distinctUntilKeyChanged('v', k.flag ? near(k) : undefined),
      ),
  ),
  'distinctUntilChanged by key alone': step(
    (k) => sx.distinctUntilChanged(null as never, parity(k)),
    (k) => rx.distinctUntilChanged(null as never, parity(k)),
  ),
  'tap with three functions': step(
    (k) =>
      sx.tap(
        k.flag ? k.note : null,
        (e) => k.note([e, k.risky(0)]),
        () => k.note(['done', k.risky(1)]),
      ),
    (k) =>
      rx.tap(
        k.flag ? k.note : null,
        (e) => k.note([e, k.risky(0)]),
        () => k.note(['done', k.risky(1)]),
      ),
  ),
  pairwise: step(
    () => sx.pairwise(),
    () => rx.pairwise(),
  ),
  defaultIfEmpty: step(
    () => sx.defaultIfEmpty(9),
    () => rx.defaultIfEmpty(9),
  ),
  ignoreElements: step(
    () => sx.ignoreElements(),
    () => rx.ignoreElements(),
  ),
  materialize: step(
    () => sx.materialize(),
    () =>
      rx.pipe(
        rx.materialize(),
        rx.map(({ kind, value, error }) => ({ kind, value, error })),
      ),
  ),
  dematerialize: step(
    () => (source) => source.pipe(sx.map(notification), sx.dematerialize()),
    () => rx.pipe(rx.map(notification), rx.dematerialize()),
  ),
  bufferCount: step(
    (k) => sx.bufferCount(k.n + 1),
    (k) => rx.bufferCount(k.n + 1),
  ),
  'bufferCount with every': step(
    (k) => sx.bufferCount(k.n + 1, { every: k.ms + 1 }),
    (k) => rx.bufferCount(k.n + 1, k.ms + 1),
  ),
  finalize: step(
    (k) => sx.finalize(() => k.note('finalized')),
    (k) => rx.finalize(() => k.note('finalized')),
  ),
};

function notification(value: number): rx.ObservableNotification<number> {
  if (value === 0) return { kind: 'C' };
  return value === 1 ? { kind: 'E', error: 'notified' } : { kind: 'N', value };
}

export const foldSteps: Record<string, Step> = {
  reduce: step(
    (k) => sx.reduce(add(k)),
    (k) => rx.reduce(add(k)),
  ),
  'reduce with a seed': step(
    (k) => sx.reduce(add(k), k.n),
    (k) => rx.reduce(add(k), k.n),
  ),
  toArray: step(
    () => sx.toArray(),
    () => rx.toArray(),
  ),
  first: step(
    (k) => sx.first(k.flag ? test(k) : undefined),
    (k) => rx.first(k.flag ? test(k) : undefined),
  ),
  'first with a default': step(
    (k) => sx.first(k.flag ? test(k) : null, 9),
    (k) => rx.first(k.flag ? test(k) : undefined, 9),
  ),
  last: step(
    (k) => sx.last(k.flag ? test(k) : undefined),
    (k) => rx.last(k.flag ? test(k) : undefined),
  ),
  'last with a default': step(
    (k) => sx.last(k.flag ? test(k) : null, 9),
    (k) => rx.last(k.flag ? test(k) : undefined, 9),
  ),
  elementAt: step(
    (k) => (k.flag ? sx.elementAt(k.n, 9) : sx.elementAt(k.n)),
    (k) => (k.flag ? rx.elementAt(k.n, 9) : rx.elementAt(k.n)),
  ),
  count: step(
    (k) => sx.count(k.flag ? test(k) : undefined),
    (k) => rx.count(k.flag ? test(k) : undefined),
  ),
  every: step(
    (k) => sx.every(test(k)),
    (k) => rx.every(test(k)),
  ),
  find: step(
    (k) => sx.find(test(k)),
    (k) => rx.find(test(k)),
  ),
};

const limits = (k: Pick<OurKit, 'n' | 'ms' | 'flag' | 'otherFlag'>) =>
  k.flag ? { first: k.n, each: k.otherFlag ? k.ms + 1 : undefined } : { each: k.ms + 1 };

// See "`throttle` with a duration that sends at once".
function endsAtOnceOrWaits(script: Script): Script {
  const [first, ...rest] = script.steps;
  return script.kind !== 'array' && first?.[0] === SYNC
    ? { ...script, steps: [[0, first[1]], ...rest] }
    : script;
}

export const timeSteps: Record<string, Step> = {
  // The buffer gives `delay` the unbounded demand that it has in RxJS, whichever step follows.
  delay: step(
    (k) => (source) => source.pipe(sx.delay(k.ms), sx.buffer()),
    (k) => rx.delay(k.ms, k.scheduler),
  ),
  debounceTime: step(
    (k) => sx.debounceTime(k.ms),
    (k) => rx.debounceTime(k.ms, k.scheduler),
  ),
  throttleTime: step(
    (k) => sx.throttleTime(k.ms),
    (k) => rx.throttleTime(k.ms, k.scheduler),
  ),
  'throttleTime with options': step(
    (k) => sx.throttleTime(k.ms, { leading: k.flag, trailing: k.otherFlag }),
    (k) => rx.throttleTime(k.ms, k.scheduler, { leading: k.flag, trailing: k.otherFlag }),
  ),
  auditTime: step(
    (k) => sx.auditTime(k.ms),
    (k) => rx.auditTime(k.ms, k.scheduler),
  ),
  sampleTime: step(
    (k) => sx.sampleTime(k.ms + 1),
    (k) => rx.sampleTime(k.ms + 1, k.scheduler),
  ),
  bufferTime: step(
    (k) => sx.bufferTime(k.ms + 1),
    (k) => rx.bufferTime(k.ms + 1, k.scheduler),
  ),
  'bufferTime with maxSize': step(
    (k) => sx.bufferTime(k.ms + 1, { maxSize: k.n + 1 }),
    (k) => rx.bufferTime(k.ms + 1, null, k.n + 1, k.scheduler),
  ),
  // More than zero: see "`timeout(0)`".
  timeout: step(
    (k) => sx.timeout(k.ms + 1),
    (k) => rx.timeout(k.ms + 1, k.scheduler),
  ),
  'timeout with options': step(
    (k) => sx.timeout(limits(k)),
    (k) => rx.timeout({ ...limits(k), scheduler: k.scheduler }),
  ),
  // See "`timeout`'s `lastValue`".
  'timeout with a replacement': step(
    (k) =>
      sx.timeout({
        ...limits(k),
        with: ({ seen }) => (k.note(seen), k.inner(k.n, 0)),
      }),
    (k) =>
      rx.timeout({
        ...limits(k),
        scheduler: k.scheduler,
        with: ({ seen }) => (k.note(seen), k.inner(k.n, 0)),
      }),
  ),
  debounce: step(
    (k) => sx.debounce((v) => k.inner(v, 0)),
    (k) => rx.debounce((v) => k.inner(v, 0)),
  ),
  audit: step(
    (k) => sx.audit((v) => k.inner(v, 0)),
    (k) => rx.audit((v) => k.inner(v, 0)),
  ),
  throttle: step(
    (k) => sx.throttle((v) => k.inner(v, 0), { leading: k.flag, trailing: k.otherFlag }),
    (k) => rx.throttle((v) => k.inner(v, 0), { leading: k.flag, trailing: k.otherFlag }),
    (trial) => ({ ...trial, b: endsAtOnceOrWaits(trial.b), c: endsAtOnceOrWaits(trial.c) }),
  ),
  sample: step(
    (k) => sx.sample(k.b),
    (k) => rx.sample(k.b),
  ),
  delayWhen: step(
    (k) => sx.delayWhen(k.inner),
    (k) => rx.delayWhen(k.inner),
  ),
  timestamp: step(
    () => sx.timestamp(),
    (k) => rx.timestamp(k.scheduler),
  ),
};

export const recoverySteps: Record<string, Step> = {
  catchError: step(
    (k) => sx.catchError((e) => (k.note(e), k.inner(k.n, 0))),
    (k) => rx.catchError((e) => (k.note(e), k.inner(k.n, 0))),
  ),
  repeat: step(
    (k) => sx.repeat(k.n),
    (k) => rx.repeat(k.n),
  ),
  'catchError with caught': step(
    (k) => (source) =>
      sx.defer((left = k.n) => source.pipe(sx.catchError((_e, caught) => (left-- > 0 ? caught : k.b)))),
    (k) => (source) =>
      rx.defer((left = k.n) => source.pipe(rx.catchError((_e, caught) => (left-- > 0 ? caught : k.b)))),
  ),
  'repeat with a delay': step(
    (k) => sx.repeat({ count: k.n, delay: k.ms }),
    (k) => rx.repeat({ count: k.n, delay: () => rx.timer(k.ms, k.scheduler) }),
  ),
  'repeat with a notifier': step(
    (k) => sx.repeat({ count: k.n, delay: (runs) => k.inner(runs, 0) }),
    (k) => rx.repeat({ count: k.n, delay: (runs) => k.inner(runs, 0) }),
  ),
  'retry with a notifier': step(
    (k) => sx.retry({ count: k.n, delay: (_error, attempt) => k.inner(attempt, 0) }),
    (k) => rx.retry({ count: k.n, delay: (_error, attempt) => k.inner(attempt, 0) }),
  ),
  retry: step(
    (k) => sx.retry(k.n),
    (k) => rx.retry(k.n),
  ),
  'retry with a delay': step(
    (k) => sx.retry({ count: k.n, delay: k.ms + 1, resetOnSuccess: k.flag }),
    (k) => rx.retry({ count: k.n, delay: () => rx.timer(k.ms + 1, k.scheduler), resetOnSuccess: k.flag }),
  ),
  'retry with functions': step(
    (k) =>
      sx.retry({
        when: (_error, attempt) => attempt <= k.n,
        delay: (_error, attempt) => k.risky(attempt) * k.ms,
      }),
    (k) =>
      rx.retry({
        delay: (error, attempt) =>
          attempt <= k.n ? rx.timer(k.risky(attempt) * k.ms, k.scheduler) : rx.throwError(() => error),
      }),
  ),
};

// Only the first few values are expanded, so that the expansion ends.
const branch =
  <Input>(k: { inner: (value: number, index: number) => Input }) =>
  (value: number, index: number) =>
    index < 4 ? k.inner(value, index) : [];

const either =
  <Input>(k: { b: Input; c: Input }) =>
  (value: number) =>
    value % 2 ? k.b : k.c;

export const flatteningSteps: Record<string, Step> = {
  mergeMap: step(
    (k) => sx.mergeMap(k.inner),
    (k) => rx.mergeMap(k.inner),
  ),
  'mergeMap with concurrency': step(
    (k) => (source) => k.heldBack(source).pipe(sx.mergeMap(k.inner, { concurrency: k.n + 1 })),
    (k) => rx.mergeMap(k.inner, k.n + 1),
  ),
  concatMap: step(
    (k) => (source) => k.heldBack(source).pipe(sx.concatMap(k.inner)),
    (k) => rx.concatMap(k.inner),
  ),
  switchMap: step(
    (k) => sx.switchMap(k.inner),
    (k) => rx.switchMap(k.inner),
  ),
  exhaustMap: step(
    (k) => sx.exhaustMap(k.inner),
    (k) => rx.exhaustMap(k.inner),
  ),
  mergeAll: step(
    (k) => sx.pipe(sx.map(k.inner), sx.mergeAll()),
    (k) => rx.pipe(rx.map(k.inner), rx.mergeAll()),
  ),
  'mergeAll with concurrency': step(
    (k) => (source) => k.heldBack(source).pipe(sx.map(either(k)), sx.mergeAll({ concurrency: k.n + 1 })),
    (k) => rx.pipe(rx.map(either(k)), rx.mergeAll(k.n + 1)),
  ),
  concatAll: step(
    (k) => (source) => k.heldBack(source).pipe(sx.map(either(k)), sx.concatAll()),
    (k) => rx.pipe(rx.map(either(k)), rx.concatAll()),
  ),
  switchAll: step(
    (k) => sx.pipe(sx.map(k.inner), sx.switchAll()),
    (k) => rx.pipe(rx.map(k.inner), rx.switchAll()),
  ),
  exhaustAll: step(
    (k) => sx.pipe(sx.map(k.inner), sx.exhaustAll()),
    (k) => rx.pipe(rx.map(k.inner), rx.exhaustAll()),
  ),
  mergeScan: step(
    (k) => sx.mergeScan((sum, v, i) => k.inner(v, i).pipe(sx.map((w) => (sum * 2 + w) % 97)), k.n),
    (k) => rx.mergeScan((sum, v, i) => k.inner(v, i).pipe(rx.map((w) => (sum * 2 + w) % 97)), k.n),
  ),
  'mergeScan with concurrency': step(
    (k) => (source) =>
      k.heldBack(source).pipe(
        sx.mergeScan((sum, v, i) => k.inner(v, i).pipe(sx.map((w) => (sum * 2 + w) % 97)), 1, {
          concurrency: k.n + 1,
        }),
      ),
    (k) => rx.mergeScan((sum, v, i) => k.inner(v, i).pipe(rx.map((w) => (sum * 2 + w) % 97)), 1, k.n + 1),
  ),
  switchScan: step(
    (k) => sx.switchScan((sum, v, i) => k.inner(v, i).pipe(sx.map((w) => (sum * 2 + w) % 97)), k.n),
    (k) => rx.switchScan((sum, v, i) => k.inner(v, i).pipe(rx.map((w) => (sum * 2 + w) % 97)), k.n),
  ),
  expand: step(
    (k) => sx.expand(branch(k)),
    (k) => rx.expand(branch(k)),
  ),
  // One value from the source: see "A pausable source".
  'expand with concurrency': step(
    (k) => sx.expand(branch(k), { concurrency: k.n + 1 }),
    (k) => rx.expand(branch(k), k.n + 1),
    (trial) => ({ ...trial, a: { ...trial.a, steps: trial.a.steps.slice(0, 1) } }),
  ),
  // At least one other input: see "No inputs".
  withLatestFrom: step(
    (k) => sx.withLatestFrom(...[k.b, k.c].slice(k.n % 2)),
    (k) => rx.withLatestFrom(...[k.b, k.c].slice(k.n % 2)),
  ),
  groupBy: step(
    (k) => (source) =>
      source.pipe(
        sx.groupBy(parity(k)),
        sx.mergeMap((group) => group.pipe(sx.map((v) => [group.key, v]))),
      ),
    (k) =>
      rx.pipe(
        rx.groupBy(parity(k)),
        rx.mergeMap((group) => group.pipe(rx.map((v) => [group.key, v]))),
      ),
  ),
  // A duration that reads its group keeps RxJS's source running after an unsubscription, so spec/demand compares that.
  'groupBy with a duration': step(
    (k) => (source) =>
      source.pipe(
        sx.groupBy(parity(k), {
          duration: (group) => k.inner(group.key, k.n),
        }),
        sx.mergeMap((group) =>
          group.pipe(
            sx.toArray(),
            sx.catchError((error) => [error]),
          ),
        ),
      ),
    (k) =>
      rx.pipe(
        rx.groupBy(parity(k), {
          duration: (group) => k.inner(group.key, k.n),
        }),
        rx.mergeMap((group) =>
          group.pipe(
            rx.toArray(),
            rx.catchError((error) => [error]),
          ),
        ),
      ),
  ),
  'groupBy into folds': step(
    (k) => (source) =>
      source.pipe(
        sx.groupBy(k.risky),
        sx.take(k.n + 1),
        sx.mergeMap((group) => group.pipe(sx.take(k.ms + 1), sx.toArray())),
      ),
    (k) =>
      rx.pipe(
        rx.groupBy(k.risky),
        rx.take(k.n + 1),
        rx.mergeMap((group) => group.pipe(rx.take(k.ms + 1), rx.toArray())),
      ),
  ),
};

export const allSteps = { ...valueSteps, ...foldSteps, ...timeSteps, ...recoverySteps, ...flatteningSteps };

/** Each step, applied to input `a`. */
export const asPairs = (steps: Record<string, Step>): Record<string, Pair> =>
  Object.fromEntries(
    Object.entries(steps).map(([name, { ours, theirs, narrow }]) => [
      name,
      { ours: (k) => ours(k)(k.a), theirs: (k) => theirs(k)(k.a), narrow },
    ]),
  );
