import * as rx from 'rxjs';
import * as sx from 'sendrx';
import { type OurKit, testPairs, type TheirKit } from './compare.js';
import { allSteps, asPairs } from './steps.js';

const some = <Input>(k: { a: Input; b: Input; c: Input; n: number }) => [k.a, k.b, k.c, k.a].slice(0, k.n);

const lifecycle = (k: Pick<OurKit, 'note'>) =>
  Object.fromEntries(
    ['subscribe', 'next', 'error', 'complete', 'unsubscribe', 'finalize'].map((name) => [
      name,
      (value?: unknown) => k.note([name, value]),
    ]),
  );

describe('pipe steps', () => testPairs(asPairs(allSteps)));

describe('combining', () =>
  testPairs({
    merge: { ours: (k) => sx.merge(some(k)), theirs: (k) => rx.merge(...some(k)) },
    concat: { ours: (k) => sx.concat(some(k)), theirs: (k) => rx.concat(...some(k)) },
    zip: { ours: (k) => sx.zip(some(k).map(k.heldBack)), theirs: (k) => rx.zip(some(k)) },
    combineLatest: { ours: (k) => sx.combineLatest(some(k)), theirs: (k) => rx.combineLatest(some(k)) },
    'merge with concurrency': {
      ours: (k) => sx.merge(some(k), { concurrency: k.ms + 1 }),
      theirs: (k) => rx.merge(...some(k), k.ms + 1),
    },
    'combineLatest of an object': {
      ours: (k) => sx.combineLatest({ ...some(k) } as Record<number, OurKit['a']>),
      theirs: (k) => rx.combineLatest({ ...some(k) } as Record<number, TheirKit['a']>),
    },
    mergeWith: {
      ours: (k) => k.c.pipe(sx.mergeWith(...some(k))),
      theirs: (k) => k.c.pipe(rx.mergeWith(...some(k))),
    },
    concatWith: {
      ours: (k) => k.c.pipe(sx.concatWith(...some(k))),
      theirs: (k) => k.c.pipe(rx.concatWith(...some(k))),
    },
    combineLatestWith: {
      ours: (k) => k.c.pipe(sx.combineLatestWith(...some(k))),
      theirs: (k) => k.c.pipe(rx.combineLatestWith(...some(k))),
    },
    raceWith: {
      ours: (k) => k.c.pipe(sx.raceWith(...some(k))),
      theirs: (k) => k.c.pipe(rx.raceWith(...some(k))),
    },
    zipWith: {
      ours: (k) => k.heldBack(k.c).pipe(sx.zipWith(...some(k).map(k.heldBack))),
      theirs: (k) => k.c.pipe(rx.zipWith(...some(k))),
    },
    partition: {
      ours: (k) =>
        sx.merge(
          sx
            .partition(k.a, (v, i) => k.risky(v) + i > k.n)
            .map((part, side) => part.pipe(sx.map((v) => [side, v]))),
        ),
      theirs: (k) =>
        rx.merge(
          ...rx
            .partition(k.a, (v, i) => k.risky(v) + i > k.n)
            .map((part, side) => part.pipe(rx.map((v) => [side, v]))),
        ),
    },
    'tap with the handlers of a subscription': {
      ours: (k) => k.a.pipe(sx.tap(lifecycle(k)), sx.takeUntil(k.b)),
      theirs: (k) => k.a.pipe(rx.tap(lifecycle(k)), rx.takeUntil(k.b)),
    },
    // See "No inputs".
    race: {
      ours: (k) => sx.race(some(k)),
      theirs: (k) => rx.race(some(k)),
      narrow: (trial) => ({ ...trial, n: trial.n || 1 }),
    },
    'whenAll, as forkJoin': {
      ours: (k) => sx.whenAll([k.a, k.b, k.c].map((input) => input.pipe(sx.last()))),
      theirs: (k) => rx.forkJoin([k.a, k.b, k.c].map((input) => input.pipe(rx.last()))),
    },
  }));

/** Three receivers of one shared input, which come and go at random times. */
const ourAudience = (k: OurKit, shared: OurKit['a']) =>
  sx.merge(
    [
      shared.pipe(
        sx.take(k.n + 1),
        sx.map((v) => ['first', v]),
      ),
      sx.timer(k.ms).pipe(
        sx.mergeMap(() => shared),
        sx.takeUntil(k.b),
        sx.materialize(),
      ),
      k.c.pipe(
        sx.take(1),
        sx.mergeMap(() => shared),
        sx.map((v) => ['third', v]),
      ),
    ].map((receiver) =>
      (receiver as sx.ManySender<unknown, unknown>).pipe(sx.catchError((error) => [error])),
    ),
  );

const theirAudience = (k: TheirKit, shared: TheirKit['a']) =>
  rx.merge(
    ...[
      shared.pipe(
        rx.take(k.n + 1),
        rx.map((v) => ['first', v]),
      ),
      rx.timer(k.ms, k.scheduler).pipe(
        rx.mergeMap(() => shared),
        rx.takeUntil(k.b),
        rx.materialize(),
        rx.map(({ kind, value, error }) => ({ kind, value, error })),
      ),
      k.c.pipe(
        rx.take(1),
        rx.mergeMap(() => shared),
        rx.map((v) => ['third', v]),
      ),
    ].map((receiver: rx.Observable<unknown>) => receiver.pipe(rx.catchError((error) => [error]))),
  );

type Numbers = Pick<OurKit, 'n' | 'ms' | 'flag' | 'otherFlag'>;

function resets<Wait>({ n, flag, otherFlag }: Numbers, wait: Wait) {
  const rule = (pick: number) => [true, false, wait][pick % 3]!;
  return {
    resetOnError: rule(n),
    resetOnComplete: rule(n + Number(flag)),
    resetOnRefCountZero: rule(n + 2 * Number(otherFlag)),
  };
}

const replay = (k: Numbers) => ({
  bufferSize: k.n || undefined,
  windowTime: k.otherFlag ? k.ms + 1 : undefined,
  refCount: k.flag,
});

describe('sharing', () =>
  testPairs({
    share: {
      ours: (k) => ourAudience(k, k.a.pipe(sx.share())),
      theirs: (k) => theirAudience(k, k.a.pipe(rx.share())),
    },
    'share with options': {
      ours: (k) => ourAudience(k, k.a.pipe(sx.share(resets(k, () => sx.timer(k.ms))))),
      theirs: (k) => theirAudience(k, k.a.pipe(rx.share(resets(k, () => rx.timer(k.ms, k.scheduler))))),
      // Receivers that join a pausable source in one tick all get it from its start: see "A pausable source".
      narrow: (trial) =>
        trial.a.kind === 'array' ? { ...trial, a: { ...trial.a, kind: 'planned' } } : trial,
    },
    'shareReplay with options': {
      ours: (k) => ourAudience(k, k.a.pipe(sx.shareReplay(replay(k)))),
      theirs: (k) => theirAudience(k, k.a.pipe(rx.shareReplay({ ...replay(k), scheduler: k.scheduler }))),
    },
    'shareReplay with a window': {
      ours: (k) => ourAudience(k, k.a.pipe(sx.shareReplay(k.n + 1, k.ms))),
      theirs: (k) =>
        theirAudience(
          k,
          k.a.pipe(
            rx.shareReplay({ bufferSize: k.n + 1, windowTime: k.ms, refCount: true, scheduler: k.scheduler }),
          ),
        ),
    },
    'stateSubject, as BehaviorSubject': {
      ours: (k) => {
        const state = sx.stateSubject<number, unknown>(9);
        k.a.subscribe(state);
        return ourAudience(k, state);
      },
      theirs: (k) => {
        const state = new rx.BehaviorSubject(9);
        k.a.subscribe(state);
        return theirAudience(k, state);
      },
    },
    'replaySubject, as ReplaySubject': {
      ours: (k) => {
        const log = sx.replaySubject<number, unknown>(k.n + 1, {
          maxAge: k.flag ? k.ms + 1 : undefined,
          clock: k.clock,
        });
        k.a.subscribe(log);
        return ourAudience(k, log);
      },
      theirs: (k) => {
        const log = new rx.ReplaySubject<number>(k.n + 1, k.flag ? k.ms + 1 : undefined, k.scheduler);
        k.a.subscribe(log);
        return theirAudience(k, log);
      },
    },
    shareReplay: {
      ours: (k) => ourAudience(k, k.a.pipe(sx.shareReplay(k.flag ? k.ms + 1 : undefined))),
      theirs: (k) =>
        theirAudience(
          k,
          k.a.pipe(rx.shareReplay({ bufferSize: k.flag ? k.ms + 1 : undefined, refCount: true })),
        ),
    },
  }));
