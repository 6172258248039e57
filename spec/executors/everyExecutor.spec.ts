import { AsyncLocalStorage } from 'node:async_hooks';
import * as sx from 'sendrx';
import { takeUnhandled } from '../support/lostErrors.js';
import { runModule } from '../support/programs.js';

// What holds for every executor, beyond the rules that spec/conformance checks.

const executors: [string, () => sx.Executor][] = [
  ['inline', () => sx.inline],
  ['trampoline', () => sx.trampoline],
  ['microtask', () => sx.microtask],
  ['eventLoop', () => sx.eventLoop],
  ['realTime', () => sx.realTime],
  ['realTime, timed', () => ({ execute: (work) => sx.realTime.executeAt(sx.realTime.now() + 1, work) })],
  ['animationFrame', () => sx.animationFrame],
  ['strand', () => sx.strand(sx.eventLoop)],
  ['priorityExecutor', () => sx.priorityExecutor(sx.microtask).at(1)],
  ['withTime', () => sx.withTime(sx.microtask)],
  ['withTime, timed', () => ({ execute: (work) => sx.withTime(sx.microtask).executeAt(0, work) })],
  [
    'virtualTime',
    () => {
      const clock = sx.virtualTime();
      void clock.run(sx.never());
      return clock;
    },
  ],
];

describe.each(executors)('%s', (_name, make) => {
  it.each([new Error('first'), undefined])(
    'reports work that throws %p, and runs the next',
    async (error) => {
      const executor = make();
      executor.execute(() => {
        throw error;
      });
      await new Promise<void>((resolve) => executor.execute(resolve));
      expect(takeUnhandled()).toEqual([error]);
      await new Promise<void>((resolve) => executor.execute(resolve));
    },
  );

  it('calls work with no arguments and no this', async () => {
    const seen = await new Promise((resolve) =>
      make().execute(function (this: unknown, ...args: unknown[]) {
        resolve([this, args]);
      }),
    );
    expect(seen).toEqual([undefined, []]);
  });

  it("does not show work the store of another's, if it was scheduled under none", async () => {
    const [executor, storage] = [make(), new AsyncLocalStorage<string>()];
    const read = () => new Promise((resolve) => executor.execute(() => resolve(storage.getStore())));
    expect(await Promise.all([storage.run('first', read), read()])).toEqual(['first', undefined]);
    storage.disable();
  });

  it('lets work cancel itself, to no effect', async () => {
    const executor = make();
    const holder: { job?: sx.Cancellable } = {};
    const finished = jest.fn();
    holder.job = executor.execute(() => (holder.job?.cancel(), finished()));
    await new Promise<void>((resolve) => executor.execute(resolve));
    expect(finished).toHaveBeenCalledTimes(1);
  });

  it.each([undefined, 'work', {}])('refuses %p as work, at the call', (work) => {
    expect(() => make().execute(work as never)).toThrow(TypeError);
    expect(() => make().execute(work as never)).toThrow(/^execute(At)?: work must be a function, but got/);
  });

  it('serves on, via and schedule', async () => {
    const executor = make();
    await expect(sx.range(0, 3).pipe(sx.on(executor), sx.via(executor))).toSend([0, 1, 2]);
    expect(await sx.get(sx.schedule(executor))).toBe(executor);
  });
});

describe('work that schedules itself 100,000 times', () => {
  it.each([
    ['trampoline', sx.trampoline],
    ['microtask', sx.microtask],
    ['strand(inline)', sx.strand(sx.inline)],
    ['priorityExecutor(inline)', sx.priorityExecutor(sx.inline)],
    ['strand(trampoline)', sx.strand(sx.trampoline)],
  ])('completes on %s', async (_name, executor) => {
    let runs = 0;
    await new Promise<void>((resolve) => {
      const work = () => (++runs < 100_000 ? executor.execute(work) : resolve());
      executor.execute(work);
    });
    expect(runs).toBe(100_000);
  });
});

describe('in a process of its own', () => {
  const prelude = `import * as sx from 'sendrx'; const HOUR = 3_600_000;`;

  it('work that is cancelled, or that never fires, keeps nothing alive', async () => {
    const { code, stdout, stderr } = await runModule(`${prelude}
      const work = () => console.log('ran');
      for (const clock of [sx.realTime, sx.withTime(sx.eventLoop)]) {
        const jobs = [HOUR, 2 * HOUR, 2 ** 40].map((ms) => clock.executeAt(clock.now() + ms, work));
        for (const job of jobs) job.cancel();
        clock.executeAt(Infinity, work);
      }
      for (const executor of [sx.eventLoop, sx.animationFrame, sx.strand(sx.animationFrame)]) executor.execute(work).cancel();
      for (const sender of [sx.timer(HOUR), sx.interval(HOUR), sx.scheduleAfter(HOUR)]) sender.submit(work).stop();
      sx.timer(Infinity).submit(work);
      sx.interval(1).submit({ starting() {}, value: work });
      sx.virtualTime().executeAt(HOUR, work);
      console.log(process.getActiveResourcesInfo().filter((name) => /Timeout|Immediate/.test(name)));
      const far = sx.realTime.executeAt(sx.realTime.now() + HOUR, work);
      await sx.timer(1).pipe(sx.timeout(HOUR), sx.get);
      sx.realTime.executeAt(0, () => far.cancel());`);
    expect({ code, stdout, stderr }).toEqual({ code: 0, stdout: '[]\n', stderr: '' });
  });

  it('work that waits keeps the process alive, though earlier work was cancelled', async () => {
    const { stdout } = await runModule(`${prelude}
      const early = sx.timer(5).submit();
      sx.timer(30).submit(() => console.log('ran'));
      early.stop();`);
    expect(stdout).toBe('ran\n');
  });

  it('cancelled work is let go of, while other work and the handle remain', async () => {
    const { stdout, stderr } = await runModule(
      `${prelude}
      const clock = sx.virtualTime();
      const later = (on) => ({ execute: (work) => on.executeAt(on.now() + HOUR, work) });
      const all = { clock, strand: sx.strand(clock), priority: sx.priorityExecutor(clock), timed: later(clock),
        real: later(sx.realTime), withTime: later(sx.withTime(sx.inline)), eventLoop: sx.eventLoop };
      const cases = Object.entries(all).map(([name, executor]) => {
        const work = () => {};
        const [other, job] = [executor.execute(Object), executor.execute(work)];
        job.cancel();
        return { name, other, job, work: new WeakRef(work) };
      });
      await new Promise((resolve) => setTimeout(resolve));
      gc();
      console.log(cases.filter(({ work }) => work.deref()).map(({ name }) => name));
      for (const { other } of cases) other.cancel();`,
      ['--expose-gc'],
    );
    expect({ stdout, stderr }).toEqual({ stdout: '[]\n', stderr: '' });
  });

  it('an error with no hook is thrown from a fresh task, after the other work has run', async () => {
    const { code, stdout, stderr } = await runModule(`${prelude}
      sx.trampoline.execute(() => {
        sx.trampoline.execute(() => console.log('second'));
        throw new Error('first');
      });
      console.log('returned');`);
    expect({ code, stdout }).toEqual({ code: 1, stdout: 'second\nreturned\n' });
    expect(stderr).toContain('Error: first');
  });
});
