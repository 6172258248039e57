import fc from 'fast-check';
import * as rx from 'rxjs';
import * as sx from 'sendrx';
import { expectSame, search, show, trials } from './compare.js';
import { allSteps } from './steps.js';

/** Makes a small number of whatever a step sends, so that any step can follow. */
const digest = (value: unknown) =>
  [...show(value)].reduce((sum, letter) => sum + letter.charCodeAt(0), 0) % 5;

// `finalize` is left out for "An input after the ending" and "`finalize` before `take(0)`". `expand` is too: if a later step
// throws, it may start one more synchronous input than RxJS does before it hears of that.
const names = Object.keys(allSteps).filter(
  (name) => !allSteps[name]!.narrow && !['finalize', 'expand'].includes(name),
);

/** As a Many, to keep clear of "A Single that fails after its value". */
const widen = (source: sx.Sender<unknown, unknown>) => sx.concat([source.pipe(sx.map(digest))]);

it('random pipelines do as RxJS does', () => {
  const pipelines = fc.array(fc.constantFrom(...names), { minLength: 2, maxLength: 4 });
  fc.assert(
    fc.property(pipelines, trials, (pipeline, trial) =>
      expectSame(trial, {
        ours: (k) => pipeline.reduce((source, name) => source.pipe(allSteps[name]!.ours(k), widen), k.a),
        theirs: (k) =>
          pipeline.reduce((source, name) => source.pipe(allSteps[name]!.theirs(k), rx.map(digest)), k.a),
      }),
    ),
    { ...search, numRuns: search.numRuns * 10 },
  );
});
