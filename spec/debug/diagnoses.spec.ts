import { runFile } from './support.js';

/** The diagnoses in the report that a program gets when it exits. */
async function diagnosesOf(code: string) {
  const { stderr, at } = await runFile(code);
  expect(stderr).toMatch(/^sendrx: Node is exiting with \d+ runs? unfinished\.$/m);
  const said = [...stderr.matchAll(/^The run has waited … for (.*)$/gm)].map((match) => match[1]);
  return { said, stderr, at };
}

const POOL = `
  import { workerPool } from 'sendrx/pool';
  import { explain } from 'sendrx/debug';
  import { writeFileSync } from 'node:fs';
  const tasks = new URL(import.meta.url + '.tasks.mjs');
  writeFileSync(tasks, 'export const stuck = () => new Promise(() => setInterval(() => {}, 1000));');
  const pool = workerPool(tasks, { threads: 1 });`;

describe('a promise that has not settled', () => {
  it('is named by its line and its value, under the tree of the run', async () => {
    const { stderr, at, code } = await runFile(`
      await s.range(0, 9).pipe( // source
        s.skip(1), // skip
        s.mapAsync((id) => (id < 3 ? id : hang()), { concurrency: 2 }), // calls
        s.toArray(), // fold
        s.get,
      );`);
    expect(code).toBe(13);
    expect(stderr).toContain(
      [
        'sendrx: Node is exiting with 1 run unfinished.',
        `The run has waited … for mapAsync (${at('calls')}): its promise for 3 has not settled, nor 1 other.`,
        'See that every path resolves or rejects it, or limit the wait with timeout.',
        `get (${at('source')})`,
        `└ toArray (${at('fold')})  demand ∞, sent 0`,
        `  └ mapAsync (${at('calls')})  demand ∞, sent 2, promise for 3, promise for 4`,
        `    └ skip (${at('skip')})  demand 0, sent 4`,
        `      └ range (${at('source')})  demand 0, sent 5`,
      ].join('\n'),
    );
  });

  it.each([
    ['task', 's.task(hang)', 'its promise'],
    ['from', 's.from(hang())', 'the promise'],
    ['using', 's.using(hang, s.just, () => {})', 'its promise'],
    ['forEach', "s.just('a').pipe(s.forEach(hang))", 'its promise for "a"'],
    ['promise in mergeMap', 's.just(1).pipe(s.mergeMap(hang))', 'the promise'],
    ['promise in whenAll', 's.whenAll([s.just(1), hang()])', 'the promise'],
  ])('is found in %s', async (name, sender, subject) => {
    const { said, at } = await diagnosesOf(`
      const stuck = ${sender}; // here
      stuck.pipe(s.map(String)).submit();`);
    expect(said).toEqual([`${name} (${at('here')}): ${subject} has not settled.`]);
  });

  it('is followed into the run that will settle it', async () => {
    const { said, at } = await diagnosesOf(`
      const answers = s.singleSubject(); // here
      const ask = () => s.get(answers);
      await s.just(1).pipe(s.mapAsync(ask), s.get);`);
    const diagnosis = `singleSubject (${at('here')}): the source is silent, and has sent nothing.`;
    expect(said).toEqual([diagnosis, diagnosis]);
  });

  it('is found through an inner sender, a coroutine, a cache and rxOperator', async () => {
    const { said, at } = await diagnosesOf(`
      import { rxOperator } from 'sendrx/rxjs';
      import * as rx from 'rxjs';
      const stuck = s.task(hang); // here
      const cached = stuck.pipe(rxOperator(rx.map(String)), s.last(), s.cache());
      s.range(0, 50).pipe(s.mergeMap((n) => (n < 49 ? s.never() : s.coroutine(function* () { yield* cached; })))).submit();`);
    expect(said).toEqual([`task (${at('here')}): its promise has not settled.`]);
  });
});

describe('a clean-up that has not finished', () => {
  it('is named when a timeout waits for it, and not the call that the stop has left behind', async () => {
    const { said, stderr, at } = await diagnosesOf(`
      await s.concat([s.just(1), s.never()]).pipe(
        s.finalize(hang), // here
        s.mapAsync(hang),
        s.timeout(5), // timeout
        s.count(),
        s.get,
      );`);
    expect(said).toEqual([`finalize (${at('here')}): it is stopping, and its clean-up has not finished.`]);
    expect(stderr).toContain(`timeout (${at('timeout')})  stopping`);
    expect(stderr).toContain('Give this one a limit of its own');
  });

  it.each([
    ['using', 's.using(() => 1, s.just, hang)'],
    ['scoped', 's.scoped((scope) => (scope.defer(hang), s.just(1)))'],
    ['manyDeferred', 's.manyDeferred((out) => (out.value(1), hang))'],
    ['from', 's.from((async function* () { try { yield 1; } finally { await hang(); } })())'],
  ])('is found in %s, behind a share', async (name, sender) => {
    const { said, at } = await diagnosesOf(`
      const stuck = ${sender}; // here
      await stuck.pipe(s.share(), s.first(), s.get);`);
    expect(said).toEqual([`${name} (${at('here')}): it is stopping, and its clean-up has not finished.`]);
  });

  it('is named with the sender that it returned', async () => {
    const { said, at } = await diagnosesOf(`
      const closing = s.task(hang); // inner
      await s.just(1).pipe(s.finalize(() => closing), s.get); // outer`);
    expect(said).toEqual([
      `finalize (${at('outer')}): it is stopping, and its clean-up, task (${at('inner')}), has not finished.`,
    ]);
  });

  it('is told from work that ignores its signal', async () => {
    const { said, stderr, at } = await diagnosesOf(`
      s.task(hang, { awaitAbort: true }).submit().stop(); // here`);
    expect(said).toEqual([`task (${at('here')}): it is stopping, and its promise has not settled.`]);
    expect(stderr).toContain('With awaitAbort');
  });
});

describe('a receiver that has not requested', () => {
  it('is named by the line that submitted it', async () => {
    const { said, at } = await diagnosesOf(`
      const numbers = s.range(0, 5);
      numbers.submit({ starting() {} }); // none
      numbers.submit({ starting: (up) => up.request(2) }); // two`);
    expect(said).toEqual([
      `its receiver, submit (${at('none')}): it has not requested anything.`,
      `its receiver, submit (${at('two')}): it has not requested more.`,
    ]);
  });

  it('is a loop whose body hangs, even once its source is done', async () => {
    const { said, stderr, at } = await diagnosesOf(`
      const events = s.subject();
      setTimeout(() => ([1, 2, 3].forEach(events.value), events.done()));
      for await (const event of events) await hang(); // here`);
    expect(said).toEqual([
      `its receiver, for await (${at('here')}): it has not requested more, with 2 values waiting.`,
    ]);
    expect(stderr).toContain('The body of the loop has not finished');
  });
});

describe('a silent source', () => {
  it('is named, and not the notifier or the sibling that has sent', async () => {
    const { said, at } = await diagnosesOf(`
      const names = s.subject(); // here
      s.zip([s.range(0, 9), names]).pipe(s.takeUntil(hang())).submit();
      names.value('ada');`);
    expect(said).toEqual([`subject (${at('here')}): the source is silent, after 1 value.`]);
  });

  it('is an emitter, an iterator or an observable', async () => {
    const { said, at } = await diagnosesOf(`
      import { EventEmitter, on } from 'node:events';
      import * as rx from 'rxjs';
      s.fromEvent(new EventEmitter(), 'data').submit(); // emitter
      s.from(on(new EventEmitter(), 'data')).submit(); // iterator
      s.merge([rx.NEVER]).submit(); // observable`);
    const silent = 'the source is silent, and has sent nothing';
    expect(said).toEqual([
      `fromEvent (${at('emitter')}): ${silent}.`,
      `from (${at('iterator')}): ${silent}, and its promise of the next has not settled.`,
      `observable in merge (${at('observable')}): ${silent}.`,
    ]);
  });
});

describe('a shared source that is held up', () => {
  it('names the receiver that does not request', async () => {
    const { said, stderr, at } = await diagnosesOf(`
      const shared = s.from(rows()).pipe(
        s.share(), // share
      );
      shared.pipe(s.count(), s.get);
      shared.pipe(s.map(String)).submit({ starting() {} }); // slow`);
    expect(said[0]).toBe(
      `share (${at('share')}): one of its receivers holds it up. ` +
        `The receiver submit (${at('slow')}) is 256 values behind: it has not requested anything.`,
    );
    expect(stderr).toContain(`Put buffer() before submit (${at('slow')})`);
  });

  it('names the stage that is busy, through a second share', async () => {
    const { said, at } = await diagnosesOf(`
      const shared = s.from(rows()).pipe(s.share()); // share
      const again = shared.pipe(s.share());
      const saved = again.pipe(s.forEach(hang)); // slow
      await s.get(s.whenAll([shared.pipe(s.count()), saved])); // run`);
    expect(said).toEqual([
      `share (${at('share')}): one of its receivers holds it up. ` +
        `The receiver forEach (${at('slow')}), in the run of get (${at('run')}), is 256 values behind: ` +
        'its promise for 0 has not settled.',
    ]);
  });

  it('names the reader of a group', async () => {
    const { said, at } = await diagnosesOf(`
      s.from(rows()).pipe(
        s.groupBy((n) => n % 2), // groups
        s.mergeMap((group) => group.pipe(s.forEach(group.key === 0 ? hang : () => {}))), // slow
      ).submit(); // run`);
    expect(said).toEqual([
      `group 1 in groupBy (${at('groups')}): one of its receivers holds it up. ` +
        `The receiver forEach (${at('slow')}), in the run of submit (${at('run')}), is 256 values behind: ` +
        'its promise for 0 has not settled.',
    ]);
  });
});

describe('groups that wait for a slot', () => {
  it('are counted, with the stage that has none', async () => {
    const { said, stderr, at } = await diagnosesOf(`
      const orders = s.subject();
      orders.pipe(
        s.groupBy((n) => n % 4), // groups
        s.mergeMap((group) => group.pipe(s.map(String)), { concurrency: 2 }), // slots
      ).submit();
      for (let n = 0; n < 12; n++) orders.value(n);`);
    expect(said).toEqual([
      `groupBy (${at('groups')}): 2 groups with 6 values wait for a slot in mergeMap (${at('slots')}).`,
    ]);
    expect(stderr).toContain('the key option');
  });

  it('may be windows that overlap', async () => {
    const { said, at } = await diagnosesOf(`
      const prices = s.subject();
      prices.pipe(
        s.windowCount(10, { every: 2 }), // windows
        s.concatAll(), // slots
      ).submit();
      for (let n = 0; n < 3; n++) prices.value(n);`);
    expect(said).toEqual([
      `windowCount (${at('windows')}): 1 window with 1 value waits for a slot in concatAll (${at('slots')}).`,
    ]);
  });
});

describe('receivers that wait for each other', () => {
  const program = (total: string, remedy = '') => `
    const shared = s.from(rows()).pipe(s.share()); // share
    const counted = shared.pipe(s.count()); // count
    ${total}; // total
    const shares = shared.pipe(${remedy} s.concatMap(() => total)); // slow
    console.log(await s.get(shares.pipe(s.count()))); // run`;
  const lag = (at: (mark: string) => string) =>
    `The receiver concatMap (${at('slow')}), in the run of get (${at('run')}), is 256 values behind`;

  it('through the promise of a run, until the remedy is applied', async () => {
    const total = 'const total = s.get(counted)';
    const { said, stderr, at } = await diagnosesOf(program(total));
    const diagnosis =
      `share (${at('share')}): its receivers wait for each other. ${lag(at)} ` +
      `and waits for count (${at('count')}), which gets nothing from share (${at('share')}).`;
    expect(said).toEqual([diagnosis, diagnosis]);
    expect(stderr).toContain(`Put buffer() before concatMap (${at('slow')})`);
    expect(await runFile(program(total, 's.buffer(),'))).toMatchObject({ stdout: '1000\n', stderr: '' });
  });

  it('through a subject', async () => {
    const { said, at } = await diagnosesOf(
      program('const total = s.singleSubject(); counted.subscribe(total)'),
    );
    expect(said[0]).toBe(
      `share (${at('share')}): its receivers seem to wait for each other. ${lag(at)} ` +
        `and waits for singleSubject (${at('total')}), which another may have to feed.`,
    );
  });

  it('are not those of which one waits for some other promise', async () => {
    const { said, stderr, at } = await diagnosesOf(program('const total = hang(); s.get(counted)'));
    expect(said[0]).toBe(
      `share (${at('share')}): one of its receivers holds it up. ${lag(at)}: ` +
        `it waits for promise in concatMap (${at('slow')}), and the promise has not settled.`,
    );
    expect(stderr).toContain('If that promise needs another receiver to finish, they wait for each other.');
  });

  it('across two shared sources', async () => {
    const { said, at } = await diagnosesOf(`
      const a = s.from(rows()).pipe(s.share()); // a
      const b = s.from(rows()).pipe(s.share()); // b
      s.zip([a, b.pipe(s.skip(600))]).submit(); // first
      s.zip([b, a.pipe(s.skip(600))]).submit(); // second`);
    expect(said[0]).toBe(
      `share (${at('b')}): its receivers wait for each other. ` +
        `The receiver zip (${at('second')}), in the run of submit (${at('second')}), is 256 values behind ` +
        `and waits for skip (${at('second')}), which gets nothing from share (${at('a')}).`,
    );
  });
});

describe('other work', () => {
  it('is a callback that never came, a clock that stands still, an executor, or an operator that forgot to ask', async () => {
    const { said, at } = await diagnosesOf(`
      s.fromCallback(() => {}).submit(); // callback
      s.timer(250).submit({}, { clock: s.virtualTime() }); // clock
      s.just(1).pipe(s.via({ execute: () => ({ cancel() {} }) })).submit(); // executor
      s.range(0, 9).pipe(s.operator(() => ({ starting: (up) => up.request(1) }))).submit(); // operator`);
    expect(said).toEqual([
      `fromCallback (${at('callback')}): it has neither sent its result nor ended.`,
      `timer (${at('clock')}): it has a timer due in 250 ms, on a clock that is not realTime.`,
      `via (${at('executor')}): its executor has not run its job.`,
      `operator (${at('operator')}): it has demand, but neither sends nor asks its source for more.`,
    ]);
  });

  it('is a stream that nobody reads', async () => {
    const { said, at } = await diagnosesOf(`
      import { PassThrough } from 'node:stream';
      import { writeTo } from 'sendrx/node';
      await s.range(0, 1e6).pipe(
        s.map(String),
        writeTo(new PassThrough()), // here
        s.get,
      );`);
    expect(said).toEqual([`writeTo (${at('here')}): its stream has not taken what was written.`]);
  });

  it('is a call to a pool', async () => {
    const { said, at } = await diagnosesOf(`${POOL}
      pool.run('stuck', [], { description: 'resize a.png' }).submit(); // run
      s.subject().pipe(s.startWith(1, 2), pool.map('stuck')).submit(); // map
      process.exit();`);
    expect(said).toEqual([
      `pool.run (${at('run')}): its call of "stuck" ("resize a.png") has not returned.`,
      `pool.map (${at('map')}): its call of "stuck" has not returned, nor 1 other.`,
    ]);
  });
});
