import fc from 'fast-check';
import * as rx from 'rxjs';
import * as s from 'sendrx';
import { rxOperator } from 'sendrx/rxjs';
import { probe } from 'sendrx/testing';
import { settings } from '../properties/pipelines.js';

// Trees over live and pausable sources. No step drops a value, and each value is the number of its source.

type Ids = s.Sender<number, unknown>;
const SLACK = 256;
const after = (id: number) => s.timer(2).pipe(s.map(() => id));

/** Each step, and how many values beyond demand the law lets it read. */
const steps: Record<string, [(source: Ids) => Ids, number]> = {
  finalize: [s.finalize(() => {}), 0],
  takeUntil: [s.takeUntil(s.subject()), 0],
  defer: [(source) => s.defer(() => source), 0],
  delay: [s.delay(1), 0],
  via: [s.via(s.inline), 0],
  rateLimit: [s.rateLimit(50, 1), 0],
  bufferCount: [
    (source) =>
      source.pipe(
        s.bufferCount(2),
        s.concatMap((pair) => pair),
      ),
    1,
  ],
  operator: [s.operator<number>((out) => s.forward(out)), 0],
  steeringOperator: [s.operator<number>((out) => ({ starting: (up) => out.starting({ ...up }) })), 0],
  rxOperator: [rxOperator(rx.map((id) => id)), 0],
  zip: [(source) => s.zip([source, s.range(0, Infinity)]).pipe(s.map(([id]) => id)), 0],
  prefetch: [s.prefetch(5), 5],
  concatMap: [s.concatMap(after), 1],
  mergeMap: [s.mergeMap(s.just), 0],
  switchMap: [s.switchMap(s.just), 1],
  mergeMapOfFour: [s.mergeMap(after, { concurrency: 4 }), 4],
  mergeMapOfObservables: [s.mergeMap((id: number) => rx.of(id), { concurrency: 3 }), 3],
  mapAsync: [s.mapAsync((id: number) => id, { concurrency: 3 }), 3],
  keyedMapAsync: [s.mapAsync((id: number) => id, { concurrency: 3, key: (id) => id, lookAhead: 4 }), 7],
  keyedMergeMap: [s.mergeMap(after, { concurrency: 3, key: (id) => id, lookAhead: 4 }), 7],
  unlimitedKeyedMergeMap: [s.mergeMap(after, { key: (id) => id, lookAhead: 4 }), 4 + 9],
  batch: [
    (source) =>
      source.pipe(
        s.batch({ maxSize: 3, maxWait: 2 }),
        s.concatMap((ids) => ids),
      ),
    5,
  ],
  share: [
    (source) =>
      ((shared) => s.merge([0, 1].map((half) => shared.pipe(s.filter((_id, index) => index % 2 === half)))))(
        source.pipe(s.share()),
      ),
    SLACK,
  ],
  groupBy: [
    (source) =>
      source.pipe(
        s.groupBy(
          (
            (next) => () =>
              next++ % 5
          )(0),
        ),
        s.mergeMap((group) => group),
      ),
    SLACK,
  ],
};

interface Tree {
  readonly kind: 'live' | 'synchronous' | 'timed' | 'merge' | 'flatten';
  readonly inputs: readonly Tree[];
  readonly steps: readonly string[];
}

function trees(depth: number): fc.Arbitrary<Tree> {
  const names = fc.array(fc.constantFrom(...Object.keys(steps)), { maxLength: 2 });
  const leaf = fc.tuple(fc.constantFrom('live', 'synchronous', 'timed'), fc.constant([]), names);
  const parts =
    depth === 0
      ? leaf
      : fc.oneof(
          { weight: 1, arbitrary: leaf },
          {
            weight: 4,
            arbitrary: fc.tuple(
              fc.constantFrom('merge', 'flatten'),
              fc.array(trees(depth - 1), { minLength: 2, maxLength: 3 }),
              names,
            ),
          },
        );
  return parts.map(([kind, inputs, names]) => ({ kind, inputs, steps: names }) as Tree);
}

/** Builds a tree whose pausable sources have `length` values each. */
function plant(root: Tree, length: number) {
  const subjects: { id: number; subject: s.Subject<number> }[] = [];
  const pausable: { id: number; reads: number; allowance: number }[] = [];
  let sources = 0;

  function source({ kind }: Tree, allowance: number): Ids {
    const id = sources++;
    if (kind === 'live') return subjects[subjects.push({ id, subject: s.subject() }) - 1]!.subject;
    const state = { id, reads: 0, allowance };
    pausable.push(state);
    const numbers = kind === 'timed' ? s.interval(1).pipe(s.take(length)) : s.range(0, length);
    // Behind `defer`, since a short range counts as being in memory.
    const read = () => {
      // An endless read would hang the test, where this fails it.
      if (++state.reads > 150_000) throw new Error(`Source ${id} was read without end`);
      return id;
    };
    return s.defer(() => numbers).pipe(s.map(read));
  }

  function build(tree: Tree, below: number): Ids {
    const allowance = tree.steps.reduce((sum, name) => sum + steps[name]![1], below);
    // A junction may have a request outstanding with each input.
    const inputs = tree.inputs.map((input) => build(input, allowance + 1));
    const start =
      tree.kind === 'merge'
        ? s.merge(inputs)
        : tree.kind === 'flatten'
          ? s.from(inputs).pipe(s.mergeMap((input) => input))
          : source(tree, allowance);
    return tree.steps.reduce((sender, name) => steps[name]![0](sender), start);
  }

  const sender = build(root, 0);
  const sendLive = () => subjects.forEach(({ id, subject }) => subject.value(id));
  return { sender, subjects, pausable, sources, sendLive };
}

const moves = fc.array(fc.constantFrom('request', 'request', 'events', 'time'), {
  maxLength: 60,
  size: 'max',
});

it('no run hangs, and no value of a pausable source is lost', () => {
  fc.assert(
    fc.property(trees(2), moves, fc.constantFrom(0, 3, 300), (tree, script, length) => {
      const { sender, subjects, pausable, sendLive } = plant(tree, length);
      const run = probe(sender);
      for (const move of script) {
        if (move === 'request') run.request(1);
        else if (move === 'events') sendLive();
        else run.clock.advanceBy(1);
      }
      for (const { subject } of subjects) subject.done();
      for (let turn = 0; turn < 20_000 && run.ending === undefined; turn++) {
        run.request(1);
        run.clock.advanceBy(10);
      }
      const { values, ending } = run;
      expect(ending).toEqual({ kind: 'done' });
      // With a live input, a shared source is live, and its second receiver may miss the start.
      if (subjects.length > 0 && JSON.stringify(tree).includes('share')) return;
      for (const { id } of pausable) expect(values.filter((value) => value === id)).toHaveLength(length);
    }),
    settings(300),
  );
});

it('a pausable source is read no further than demand and the stated allowances, however much live ones send', () => {
  fc.assert(
    fc.property(trees(2), moves, (tree, script) => {
      const { sender, pausable, sendLive } = plant(tree, Infinity);
      const run = probe(sender);
      let requested = 0;
      for (const move of [...script, ...Array(400).fill(['events', 'time']).flat()]) {
        if (move === 'request') requested++;
        if (move === 'request') run.request(1);
        else if (move === 'events') sendLive();
        else run.clock.advanceBy(1);
      }
      for (const { reads, allowance } of pausable) {
        expect(reads).toBeLessThanOrEqual(requested === 0 ? 0 : requested + allowance);
      }
      run.stop();
      expect([run.ending, run.clock.pending]).toEqual([{ kind: 'stopped' }, 0]);
    }),
    settings(400),
  );
});

it('every input is served, beside endless ones and live ones that keep the consumer behind', () => {
  fc.assert(
    fc.property(trees(2), fc.boolean(), (tree, mayFlood) => {
      // A shared source is read only when one of its receivers has caught up.
      const isFlooded = mayFlood && !/share|groupBy/.test(JSON.stringify(tree));
      const { sender, subjects, sources, sendLive } = plant(tree, Infinity);
      const served = new Set<number>();
      let [requested, received] = [0, 0];
      const run = probe(sender, { onValue: (id) => (received++, served.add(id)) });
      for (let turn = 0; turn < 100_000 && served.size < sources; turn++) {
        // Flooded, the live sources send just faster than the consumer reads.
        if (isFlooded ? turn % Math.max(subjects.length, 1) === 0 || turn % 50 === 0 : turn % 100 === 0)
          sendLive();
        if (received === requested) {
          requested++;
          run.request(1);
        }
        run.clock.advanceBy(3);
      }
      run.stop();
      expect([served.size, run.ending]).toEqual([sources, { kind: 'stopped' }]);
    }),
    settings(200),
  );
});
