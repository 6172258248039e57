import * as rx from 'rxjs';
import { rxOperator, toObservable, toScheduler } from 'sendrx/rxjs';
import { type Pair, testPairs } from './compare.js';
import { flatteningSteps, recoverySteps, type Step, timeSteps } from './steps.js';

// Under unbounded demand, an RxJS operator must do inside our pipe just what it does in its own.

const steps: Record<string, Step['theirs']> = {
  ...Object.fromEntries(
    Object.entries({ ...timeSteps, ...recoverySteps, ...flatteningSteps }).map(([name, step]) => [
      name,
      step.theirs,
    ]),
  ),
  mergeWith: (k) => rx.mergeWith(k.b),
  raceWith: (k) => rx.raceWith(k.b),
  zipWith: (k) => rx.zipWith(k.b),
  connect: (k) => rx.connect((shared) => rx.merge(shared.pipe(rx.take(k.n)), shared.pipe(rx.count()))),
};

const enclosed = (step: Step['theirs']): Pair => ({
  ours(k) {
    const [a, b, c] = [k.a, k.b, k.c].map((input) => toObservable(input));
    const inner = (value: number, index: number) => toObservable(k.inner(value, index));
    return k.a.pipe(rxOperator(step({ ...k, a: a!, b: b!, c: c!, inner, scheduler: toScheduler(k.clock) })));
  },
  theirs: (k) => step(k)(k.a),
});

describe('inside rxOperator', () =>
  testPairs(Object.fromEntries(Object.entries(steps).map(([name, step]) => [name, enclosed(step)]))));
