import * as s from 'sendrx';
import { hang, runFile, useWatching } from './support.js';

describe('the regular look at the runs', () => {
  // The looks come in real time, and each reads this clock once, so a test can wait for the next.
  let time = 0;
  let onLook: (() => void) | undefined;
  const reports = useWatching({ stallAfter: 8, clock: { now: () => (onLook?.(), time) } });
  const pass = async (ms: number) => {
    await new Promise(setImmediate);
    time += ms;
    await new Promise<void>((resolve) => (onLook = resolve));
    onLook = undefined;
    await new Promise(setImmediate);
  };
  const said = () =>
    reports.flatMap(({ kind, runs }) =>
      runs.map(({ diagnosis }) => `${kind} ${diagnosis.reason} ${diagnosis.stage.name}`),
    );

  it('reports a stall once, no sooner than stallAfter, and a later one again', async () => {
    const calls: (() => void)[] = [];
    s.range(0, 9)
      .pipe(s.forEach(() => new Promise<void>((resolve) => calls.push(resolve))))
      .submit();
    await pass(7);
    expect(said()).toEqual([]);
    await pass(1);
    await pass(100);
    expect(said()).toEqual(['stall promise forEach']);
    expect(reports[0]!.text).toMatch(
      /^sendrx: A run has made no progress for 8 ms\.\nThe run has waited 8 ms/,
    );
    calls[0]!();
    await pass(8);
    expect(said()).toHaveLength(2);
  });

  it('takes no idle listener and no timer for a stall', async () => {
    const clock = s.virtualTime();
    const events = s.subject<number>();
    events
      .pipe(
        s.mapAsync(async (n) => n),
        s.takeUntil(hang()),
        s.timeout(1000),
      )
      .submit({}, { clock });
    events.pipe(s.share(), s.debounceTime(1000)).submit({}, { clock });
    s.fromEvent(new EventTarget(), 'click').submit({ starting() {} });
    s.from({ [Symbol.asyncIterator]: () => ({ next: hang }) }).submit();
    s.zip([events, s.interval(1000)]).submit({}, { clock });
    s.fail(1)
      .pipe(s.retry({ delay: 1000 }))
      .submit({}, { clock });
    events.value(1);
    events.value(2);
    await pass(1000);
    expect(said()).toEqual([]);
  });

  it('takes no run for stalled while results come, though one call is slow', async () => {
    const events = s.subject<number>();
    events.pipe(s.mapAsync((n) => (n === 0 ? hang() : n), { concurrency: 2, ordered: false })).submit();
    for (let n = 0; n < 5; n++) {
      events.value(n);
      await pass(5);
    }
    expect(said()).toEqual([]);
    await pass(5);
    expect(said()).toEqual(['stall promise mapAsync']);
  });

  it('sees a stall though live values keep arriving in front of it', async () => {
    const events = s.subject<number>();
    events.pipe(s.mapAsync(hang)).submit();
    events.submit({ starting() {} });
    s.zip([events, s.subject()]).submit();
    for (let n = 0; n < 3; n++) {
      events.value(n);
      await pass(4);
    }
    expect(said()).toEqual(['stall promise mapAsync', 'stall receiver submit', 'stall source subject']);
  });

  it('sees a clean-up that hangs while the rest of the run goes on', async () => {
    const events = s.subject<number>();
    s.merge([events, s.just(1).pipe(s.finalize(hang))]).submit();
    for (let n = 0; n < 2; n++) {
      events.value(n);
      await pass(4);
    }
    expect(said()).toEqual(['stall cleanup finalize']);
  });

  it('reports a backlog that keeps growing, and not one that is steady', async () => {
    const [growing, steady] = [s.subject<number>(), s.subject<number>()];
    const clock = s.virtualTime();
    growing.pipe(s.concatMap(() => s.timer(1000))).submit({}, { clock });
    steady.pipe(s.mergeMap(() => s.timer(1000), { concurrency: 2 })).submit({}, { clock });
    for (let n = 0; n < 900; n++) steady.value(n);
    for (let round = 0; round < 8; round++) {
      for (let n = 0; n < 30; n++) growing.value(n);
      await new Promise<void>((resolve) => (onLook = resolve));
    }
    expect(reports.map(({ text }) => text.split('\n')[0])).toEqual([
      expect.stringMatching(/^sendrx: The backlog of concatMap .* has grown to 149 values\./),
    ]);
  });

  it('reports the values that pile up in groups with no slot', async () => {
    const events = s.subject<number>();
    events
      .pipe(
        s.groupBy((n) => n % 2),
        s.concatAll(),
      )
      .submit();
    for (let n = 0; n < 20_000; n++) events.value(n);
    await pass(0);
    expect(said()).toEqual(['backlog groups groupBy']);
  });
});

describe('a program', () => {
  it('is told of a stall by register, in real time, and may end as usual', async () => {
    const { stderr, at, code } = await runFile(
      `
      let reported;
      const { warn } = console;
      console.warn = (...args) => (warn(...args), reported());
      const alive = setInterval(() => {}, 1000);
      await s.get(s.task(() => new Promise((resolve) => (reported = resolve)))); // here
      clearInterval(alive);`,
      { env: { SENDRX_STALL_AFTER: '50' } },
    );
    expect(code).toBe(0);
    expect(stderr).toContain(
      `sendrx: A run has made no progress for 50 ms.\nThe run has waited … for task (${at('here')})`,
    );
    expect(stderr).not.toContain('exiting');
  });

  it('that finishes prints nothing and is not kept alive, with a pool too', async () => {
    const result = await runFile(`
      import { workerPool } from 'sendrx/pool';
      import { writeFileSync } from 'node:fs';
      const tasks = new URL(import.meta.url + '.tasks.mjs');
      writeFileSync(tasks, 'export const double = (n) => n * 2; export function* count() { yield 1; }');
      const pool = workerPool(tasks, { threads: 1 });
      console.log(await pool.stream('count').pipe(pool.map('double'), s.toArray(), s.get));
      await pool.shutdown();`);
    expect(result).toMatchObject({ code: 0, stdout: '[ 2 ]\n', stderr: '' });
  });

  it('is refused a bad SENDRX_STALL_AFTER', async () => {
    const { stderr } = await runFile('', { env: { SENDRX_STALL_AFTER: 'soon' } });
    expect(stderr).toContain('SENDRX_STALL_AFTER must be more than zero milliseconds, but got "soon"');
  });

  it('that requires the package is watched through --require', async () => {
    const { stderr, at } = await runFile(
      `
      import { createRequire } from 'node:module';
      createRequire(import.meta.url)('sendrx').task(hang).submit(); // here`,
      { flags: ['--require', 'sendrx/debug/register'] },
    );
    expect(stderr).toContain(`for task (${at('here')})`);
  });

  it('keeps nothing of a finished run, though its senders, its context and a shared source live on', async () => {
    const { stdout } = await runFile(
      `
      const refs = [];
      const tracked = (object) => (refs.push(new WeakRef(object)), object);
      const events = s.subject();
      const shared = events.pipe(s.share());
      const kept = [];
      function start() {
        const receiver = () => tracked({ starting: (up) => up.request(1) });
        const first = tracked(shared.submit(receiver()));
        kept.push(shared.submit());
        const operations = [
          first,
          events.pipe(s.map(() => (kept.push(s.just(1)), tracked({}))), s.mapAsync(hang)).submit(receiver()),
          s.manyDeferred((_out, { clock, inherited }) => void kept.push(clock, inherited)).submit(receiver()),
        ].map(tracked);
        tracked(s.from([1, 2]).pipe(s.buffer(), s.take(1)).submit(receiver()));
        events.value(1);
        events.value(2);
        for (const operation of operations) operation.stop();
      }
      start();
      for (let left = 3; left > 0; left--) (await new Promise(setImmediate), gc());
      console.log(refs.flatMap((ref, index) => (ref.deref() ? [index] : [])), refs.length);
      events.done();`,
      { flags: ['--expose-gc', '--import', 'sendrx/debug/register'] },
    );
    expect(stdout).toBe('[] 11\n');
  });
});
