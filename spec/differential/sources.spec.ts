import { EventEmitter } from 'node:events';
import fc from 'fast-check';
import * as rx from 'rxjs';
import * as sx from 'sendrx';
import { type OurKit, search, testPairs, type TheirKit } from './compare.js';

type Common = Pick<OurKit, 'n' | 'risky' | 'note'>;

function* generate(k: Common) {
  try {
    for (let value = 0; value < 4; value++) yield k.risky(value);
  } finally {
    k.note('generator closed');
  }
}

const callBack = (k: Common) => (callback: (error: unknown, value: number) => void) =>
  callback(k.n === 0 ? 'refused' : null, k.risky(k.n));

/** An emitter and a target, on which `emit` fires events of zero to two arguments. */
function events() {
  const [emitter, target] = [new EventEmitter(), new EventTarget()];
  const emit = (value: number) => {
    emitter.emit('data', ...[value, value + 1].slice(value % 3));
    target.dispatchEvent(Object.assign(new Event('data'), { value }));
  };
  return { emitter, target, emit };
}

const valueOf = (event: unknown) => (event as { value: number }).value;

testPairs({
  'just, as of': { ours: (k) => sx.just(k.n), theirs: (k) => rx.of(k.n) },
  of: {
    ours: (k) => sx.of(...[1, [2], 'three', null].slice(k.n)),
    theirs: (k) => rx.of(...[1, [2], 'three', null].slice(k.n)),
  },
  'interval with first, as timer': {
    ours: (k) => sx.merge([k.a, sx.interval(k.n + 1, { first: k.ms }), k.b]),
    theirs: (k) => rx.merge(k.a, rx.timer(k.ms, k.n + 1, k.scheduler), k.b),
  },
  'empty, as EMPTY': { ours: () => sx.empty(), theirs: () => rx.EMPTY },
  'never, as NEVER': { ours: () => sx.never(), theirs: () => rx.NEVER },
  'fail, as throwError': { ours: (k) => sx.fail(k.n), theirs: (k) => rx.throwError(() => k.n) },
  range: { ours: (k) => sx.range(k.ms - 1.5, k.n), theirs: (k) => rx.range(k.ms - 1.5, k.n) },
  timer: {
    ours: (k) => sx.merge([k.a, sx.timer(k.ms), k.b]),
    theirs: (k) => rx.merge(k.a, rx.timer(k.ms, k.scheduler), k.b),
  },
  interval: {
    ours: (k) => sx.merge([k.a, sx.interval(k.ms).pipe(sx.take(k.n * 2)), sx.interval(k.n + 1)]),
    theirs: (k) =>
      rx.merge(k.a, rx.interval(k.ms, k.scheduler).pipe(rx.take(k.n * 2)), rx.interval(k.n + 1, k.scheduler)),
  },
  defer: { ours: (k) => sx.defer(() => k.inner(k.n, 0)), theirs: (k) => rx.defer(() => k.inner(k.n, 0)) },
  'from, of a string': {
    ours: (k) => sx.from('a😀b'.repeat(k.n)),
    theirs: (k) => rx.from([...'a😀b'.repeat(k.n)]),
  },
  'from, of a generator': {
    ours: (k) => sx.from(generate(k)).pipe(sx.take(k.n + 1)),
    theirs: (k) => rx.from(generate(k)).pipe(rx.take(k.n + 1)),
  },
  using: {
    ours: (k) =>
      sx.using(
        () => k.risky(k.n),
        (n) => k.inner(n, 0),
        () => k.note('released'),
      ),
    theirs: (k) =>
      rx.using(
        () => (k.risky(k.n), { unsubscribe: () => k.note('released') }),
        () => k.inner(k.n, 0),
      ),
  },
  'fromCallback, as bindNodeCallback': {
    ours: (k) => sx.fromCallback<number>(callBack(k)),
    theirs: (k) => rx.bindNodeCallback(callBack(k))(),
  },
  fromEvent: {
    ours(k: OurKit) {
      const { emitter, target, emit } = events();
      const heard = [
        sx.fromEvent(emitter, 'data').pipe(sx.take(k.n)),
        sx.fromEvent(target, 'data').pipe(sx.map(valueOf)),
      ];
      return sx.merge([...heard, k.a.pipe(sx.tap(emit))]);
    },
    theirs(k: TheirKit) {
      const { emitter, target, emit } = events();
      const heard = [
        rx.fromEvent(emitter, 'data').pipe(rx.take(k.n)),
        rx.fromEvent(target, 'data').pipe(rx.map(valueOf)),
      ];
      return rx.merge(...heard, k.a.pipe(rx.tap(emit)));
    },
  },
});

it('from does as RxJS does with a promise, an async generator and a stream', async () => {
  const inputs = (values: number[], fails: boolean) => {
    async function* generated() {
      yield* values;
      if (fails) throw 'failed';
    }
    const left = [...values];
    const pull = (stream: ReadableStreamDefaultController<number>) => {
      if (left.length > 0) stream.enqueue(left.shift()!);
      else if (fails) stream.error('failed');
      else stream.close();
    };
    return [
      () => (fails ? Promise.reject('failed') : Promise.resolve(values)),
      generated,
      () => new ReadableStream({ pull }, { highWaterMark: 0 }),
    ];
  };
  await fc.assert(
    fc.asyncProperty(fc.array(fc.nat(4)), fc.boolean(), fc.nat(2), async (values, fails, pick) => {
      const make = () => inputs(values, fails)[pick]!() as AsyncIterable<unknown>;
      const ours = await sx.from(make()).pipe(sx.materialize(), sx.toArray(), sx.get);
      const theirs = await rx.lastValueFrom(rx.from(make()).pipe(rx.materialize(), rx.toArray()));
      expect(ours).toEqual(theirs.map(({ kind, value, error }) => ({ kind, value, error })));
    }),
    search,
  );
});

it('isSender is true of senders alone, as isObservable is of observables', () => {
  const others = [undefined, null, 1, 'text', [], {}, () => {}, Promise.resolve(), generate];
  expect(others.map(sx.isSender)).toEqual(others.map(rx.isObservable));
  expect([sx.of(1), sx.subject(), rx.of(1)].map(sx.isSender)).toEqual(
    [rx.of(1), new rx.Subject(), sx.of(1)].map(rx.isObservable),
  );
});
