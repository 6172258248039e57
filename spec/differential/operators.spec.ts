import * as rx from 'rxjs';
import * as sx from 'sendrx';
import { type OurKit, testPairs, type TheirKit } from './compare.js';
import { allSteps, asPairs } from './steps.js';

const some = <Input>(k: { a: Input; b: Input; c: Input; n: number }) => [k.a, k.b, k.c, k.a].slice(0, k.n);

describe('pipe steps', () => testPairs(asPairs(allSteps)));

describe('combining', () =>
  testPairs({
    merge: { ours: (k) => sx.merge(some(k)), theirs: (k) => rx.merge(...some(k)) },
    concat: { ours: (k) => sx.concat(some(k)), theirs: (k) => rx.concat(...some(k)) },
    zip: { ours: (k) => sx.zip(some(k).map(k.heldBack)), theirs: (k) => rx.zip(some(k)) },
    combineLatest: { ours: (k) => sx.combineLatest(some(k)), theirs: (k) => rx.combineLatest(some(k)) },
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

describe('sharing', () =>
  testPairs({
    share: {
      ours: (k) => ourAudience(k, k.a.pipe(sx.share())),
      theirs: (k) => theirAudience(k, k.a.pipe(rx.share())),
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
