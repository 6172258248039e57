import { runModule } from '../support/programs.js';

// These need a process each: they depend on the order of loading, patch globals, or collect garbage.

async function resultOf(code: string, nodeFlags?: string[]) {
  const { code: exitCode, stdout, stderr } = await runModule(code, nodeFlags);
  expect({ exitCode, stderr }).toEqual({ exitCode: 0, stderr: '' });
  return JSON.parse(stdout);
}

const loading = {
  rxjs: `const rx = await import('rxjs');`,
  sendrx: `const sx = await import('sendrx');`,
  polyfill: `Symbol.observable = Symbol('observable');`,
};

it.each<(keyof typeof loading)[][]>([
  [['rxjs', 'sendrx']],
  [['polyfill', 'rxjs', 'sendrx']],
  [['rxjs', 'polyfill', 'sendrx']],
  [['sendrx', 'rxjs', 'polyfill']],
])('crosses synchronously in both directions, loaded in the order %j', async (order) => {
  const result = await resultOf(`
    ${order.map((name) => loading[name]).join('\n')}
    const { fromObservable, rxOperator, toObservable } = await import('sendrx/rxjs');
    const results = [];
    const ours = sx.range(0, Infinity);
    for (const observable of [rx.from(ours), rx.of(0).pipe(rx.switchMap(() => ours)), toObservable(ours)]) {
      observable.pipe(rx.take(2), rx.toArray()).subscribe((values) => results.push(values));
    }
    const theirs = rx.range(0, Infinity);
    for (const sender of [sx.from(theirs), fromObservable(theirs), ours.pipe(rxOperator(rx.identity))]) {
      results.push(sender.pipe(sx.take(2), sx.toArray(), sx.getSync));
    }
    console.log(JSON.stringify(results));
  `);
  expect(result).toEqual(Array(6).fill([0, 1]));
});

it('falls back on async iteration in rxjs.from, and only there, if the polyfill comes between sendrx and RxJS', async () => {
  const result = await resultOf(`
    ${loading.sendrx} ${loading.polyfill} ${loading.rxjs}
    const { toObservable } = await import('sendrx/rxjs');
    const results = [];
    rx.from(sx.just('iterated')).subscribe((value) => results.push(value));
    toObservable(sx.just('at once')).subscribe((value) => results.push(value));
    results.push(sx.from(rx.range(0, Infinity)).pipe(sx.take(2), sx.toArray(), sx.getSync));
    setImmediate(() => console.log(JSON.stringify(results)));
  `);
  expect(result).toEqual(['at once', [0, 1], 'iterated']);
});

it('does not load RxJS with the core', async () => {
  const loaded = (entry: string) =>
    resultOf(`
      await import('${entry}');
      const { cache } = (await import('node:module')).createRequire(import.meta.url);
      console.log(Object.keys(cache).some((file) => /node_modules.rxjs/.test(file)));
    `);
  expect([await loaded('sendrx'), await loaded('sendrx/rxjs')]).toEqual([false, true]);
});

it('lets go of each inner subscription and run while the outer one goes on', async () => {
  const result = await resultOf(
    `
    import * as rx from 'rxjs';
    import * as sx from 'sendrx';
    import { fromObservable, fromScheduler, rxOperator, toObservable, toRxOperator, toScheduler } from 'sendrx/rxjs';

    const [theirs, ours, clock] = [new rx.Subject(), sx.subject(), sx.virtualTime()];
    const { signal } = new AbortController();
    const scheduler = toScheduler(clock);
    const kept = {};
    const watch = (name, object) => (kept[name] ??= []).push(new WeakRef(object));
    const observable = (name) => new rx.Observable((subscriber) => void watch(name, subscriber));
    const sender = (name) => sx.manyDeferred((out) => void watch(name, out));
    const action = (name) => rx.defer(() => { const token = {}; watch(name, token); return rx.of(token).pipe(rx.delay(1, scheduler)); });

    const outer = [
      fromObservable(theirs.pipe(rx.switchMap(() => observable('switchMap in fromObservable')))).submit(),
      fromObservable(theirs.pipe(rx.mergeMap(() => action('actions in fromObservable')))).submit(),
      fromObservable(rx.defer(() => observable('repeat in fromObservable')).pipe(rx.takeUntil(theirs), rx.repeat())).submit(),
      ours.pipe(sx.switchMap(() => observable('inner observable'))).submit(),
      theirs.pipe(rx.switchMap(() => sender('inner sender'))).subscribe(),
      theirs.pipe(rx.switchMap(() => toObservable(sender('toObservable'), { signal }))).subscribe(),
      theirs.pipe(toRxOperator(sx.switchMap(() => sender('toRxOperator')))).subscribe(),
      sender('rxOperator').pipe(rxOperator((source) => theirs.pipe(rx.switchMap(() => source)))).submit(),
      sender('paused rxOperator').pipe(rxOperator((source) => theirs.pipe(rx.switchMap(() => source)))).submit({ starting() {} }),
      ours.pipe(sx.switchMap(() => sender('fromScheduler').pipe(sx.timeout(1e9)))).submit({}, { clock: fromScheduler(scheduler) }),
    ];
    for (let turn = 0; turn < 300; turn++) {
      theirs.next(turn);
      ours.value(turn);
      clock.advanceBy(1);
    }
    await new Promise(setImmediate);
    gc();
    const counts = Object.entries(kept).map(([name, refs]) => [name, refs.length, refs.filter((ref) => ref.deref()).length]);
    console.log(JSON.stringify({ counts, running: outer.length }));
  `,
    ['--expose-gc'],
  );
  expect(result.counts).toHaveLength(result.running);
  // The one that is running may be reachable, and the engine may hold on to a few more.
  expect(result.counts.filter(([, made, reachable]) => made < 300 || reachable > 10)).toEqual([]);
});

describe('RxJS 9', () => {
  const withRxjs9 = (code: string) =>
    resultOf(`
      import { ColdObservable } from 'rxjs9';
      import { map } from 'rxjs9/map';
      import { take } from 'rxjs9/take';
      import * as sx from 'sendrx';
      import { fromObservable, singleFromObservable } from 'sendrx/rxjs';
      import { probe } from 'sendrx/testing';
      console.log(JSON.stringify(await (async () => { ${code} })()));
    `);

  it.each(['Observable', 'ColdObservable'])('is read from a %s', async (kind) => {
    const result = await withRxjs9(`
      let [sent, teardowns] = [0, 0];
      const endless = new ${kind}((subscriber) => {
        subscriber.addTeardown(() => teardowns++);
        for (let n = 0; subscriber.active; n++) subscriber.next((sent++, n));
      });
      const error = new Error('boom');
      const stopped = probe(fromObservable(new ${kind}((subscriber) => subscriber.addTeardown(() => teardowns++))));
      stopped.stop();
      return {
        taken: probe(fromObservable(endless[map]((n) => n * 2)).pipe(sx.take(3)), { request: 9 }).values,
        finite: probe(sx.from(endless[take](2)), { request: 9 }).signals.map(({ kind }) => kind),
        single: await sx.get(singleFromObservable(endless)),
        overflow: probe(fromObservable(endless, { limit: 2 })).ending.error.name,
        sameError: probe(fromObservable(new ${kind}((subscriber) => subscriber.error(error)))).ending.error === error,
        stopped: stopped.ending.kind,
        sent,
        teardowns,
      };
    `);
    expect(result).toEqual({
      taken: [0, 2, 4],
      finite: ['value', 'value', 'done'],
      single: 0,
      overflow: 'BufferOverflowError',
      sameError: true,
      stopped: 'stopped',
      sent: 3 + 2 + 1 + 3,
      teardowns: 5,
    });
  });

  it('reads a sender, and stops it', async () => {
    const result = await withRxjs9(`
      const values = [];
      const closed = await new Promise((resolve) => {
        const endless = sx.range(0, Infinity).pipe(sx.finalize(() => resolve(true)));
        Observable.from(endless)[take](2).subscribe((value) => values.push(value));
      });
      const error = await new Promise((error) => Observable.from(sx.fail('boom')).subscribe({ error }));
      return { values, closed, error };
    `);
    expect(result).toEqual({ values: [0, 1], closed: true, error: 'boom' });
  });
});
