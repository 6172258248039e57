import { type Executor, inline, type TimeExecutor, virtualTime, type VirtualTime } from 'sendrx';
import { runModule } from '../support/programs.js';
import { quietCheckExecutor as checkExecutor } from './quietCheckExecutor.js';

// These executors use no real time, so waiting longer would show nothing more.
const patience = 10;

/** A queue that is drained in a microtask, and keeps every rule but for one named flaw. */
function queue(flaw?: string): Executor {
  let jobs: { work: () => void }[] = [];
  let draining = false;
  const drain = () => {
    for (let job; (job = flaw === 'runs the newest first' ? jobs.pop() : jobs.shift());) {
      const { work } = job;
      if (flaw === 'runs work twice') inline.execute(work);
      if (flaw !== 'swallows errors' && flaw !== 'gives up at an error') inline.execute(work);
      else {
        try {
          work();
        } catch {
          if (flaw === 'gives up at an error') return;
        }
      }
      if (flaw === 'recurses') return void drain();
    }
    draining = flaw === 'never wakes again';
  };
  return {
    execute(work) {
      const job = { work };
      if (flaw !== 'merges equal work' || !jobs.some((other) => other.work === work)) jobs.push(job);
      if (!draining && flaw !== 'never runs') queueMicrotask(drain);
      draining = true;
      const cancel = () => {
        if (flaw === 'cancels everything') jobs = [];
        else if (flaw === 'cancels a neighbour') jobs.splice(jobs.indexOf(job), 1);
        else if (flaw !== 'ignores cancel') jobs = jobs.filter((other) => other !== job);
      };
      return (flaw === 'returns nothing' ? undefined : { cancel }) as never;
    },
  };
}

/** A clock on top of `clock`, with some of its parts replaced. */
const clockWith = (change: (clock: VirtualTime) => Partial<TimeExecutor>) => (clock: VirtualTime) => ({
  now: () => clock.now(),
  execute: (work: () => void) => clock.execute(work),
  executeAt: (time: number, work: () => void) => clock.executeAt(time, work),
  ...change(clock),
});

describe('a plain executor', () => {
  it('passes when it has no flaw', () => checkExecutor(() => queue(), { ordered: true }));

  it.each([
    ['never runs', 2, 'work never ran'],
    ['never wakes again', 2, 'work never ran'],
    ['runs work twice', 2, 'work ran more than once'],
    ['merges equal work', 2, 'when given one function twice'],
    ['returns nothing', 4, 'undefined came back in place of an object with cancel'],
    ['ignores cancel', 4, 'it ran all the same'],
    ['cancels everything', 4, 'other work never ran'],
    ['cancels a neighbour', 4, 'other work never ran'],
    ['runs the newest first', 6, 'it ran in the order 8, 16'],
    ['swallows errors', 9, 'the error never reached onUnhandledError'],
    ['gives up at an error', 9, 'other work lost its turn'],
  ])('is caught if it %s', async (flaw, rule, detail) => {
    const check = checkExecutor(() => queue(flaw), { patience, ordered: true });
    await expect(check).rejects.toMatchObject({
      name: 'RuleViolation',
      rule,
      detail: expect.stringContaining(detail),
    });
  });

  it('is caught if it recurses from one piece of work to the next', async () => {
    await expect(checkExecutor(() => queue('recurses'), { patience })).rejects.toMatchObject({ rule: 7 });
  });

  it('is caught if it nests work without bound, unless rule 7 is skipped', async () => {
    await expect(checkExecutor(() => inline)).rejects.toMatchObject({ rule: 7 });
    await checkExecutor(() => inline, { skip: [7] });
  });

  it('is caught if it throws the error of work at its caller', async () => {
    const direct: Executor = { execute: (work) => (work(), { cancel() {} }) };
    await expect(checkExecutor(() => direct)).rejects.toThrow(
      'Rule 9 was broken: the error went to the caller',
    );
  });

  it('is caught, and does not end the process, if it leaves the error of work to the platform', async () => {
    const { stdout, code } = await runModule(`
      import { inline } from 'sendrx';
      import { checkExecutor } from 'sendrx/testing';
      const later = (guard) => () => ({
        execute(work) {
          const handle = setTimeout(guard, 0, work);
          return { cancel: () => clearTimeout(handle) };
        },
      });
      await checkExecutor(later(inline.execute), { ordered: true, keepsAsyncContext: true });
      console.log(await checkExecutor(later((work) => work())).catch((error) => error.message));`);
    expect(stdout).toContain('Rule 9 was broken: the error went to the platform');
    expect(code).toBe(0);
  });

  it('need keep order and AsyncLocalStorage only if it claims to', async () => {
    await checkExecutor(() => queue('runs the newest first'));
    const check = checkExecutor(() => queue(), { keepsAsyncContext: true });
    await expect(check).rejects.toThrow('Rule 10 was broken: work of "second" saw "first"');
  });
});

describe('a clock', () => {
  it('passes when it has no flaw', () => checkExecutor(clockWith(() => ({}))));

  const flaws: [string, number, string, (clock: VirtualTime) => Partial<TimeExecutor>][] = [
    [
      'rounds deadlines down',
      10,
      'work ran early',
      (c) => ({ executeAt: (t, w) => c.executeAt(Math.floor(t), w) }),
    ],
    [
      'rounds deadlines up',
      10,
      'by deadline',
      (c) => ({ executeAt: (t, w) => c.executeAt(Math.ceil(t), w) }),
    ],
    [
      'breaks ties by the newest',
      10,
      'then by submission',
      (c, lag = 0.01) => ({ executeAt: (t, w) => c.executeAt(t + (lag *= 0.9), w) }),
    ],
    [
      'drops work that is overdue',
      10,
      'when given a deadline in the past',
      (c) => ({ executeAt: (t, w) => c.executeAt(t < c.now() ? Infinity : t, w) }),
    ],
    [
      'fires a long delay at once',
      10,
      'when given a delay of 2147484648 ms',
      (c) => ({ executeAt: (t, w) => c.executeAt(t - c.now() >= 2 ** 31 ? c.now() : t, w) }),
    ],
    [
      'fires at Infinity',
      10,
      'when given a delay of Infinity ms',
      (c) => ({ executeAt: (t, w) => c.executeAt(Math.min(t, Number.MAX_VALUE), w) }),
    ],
    ['goes back', 10, 'now() went back', (c, reads = 0) => ({ now: () => c.now() + (reads++ % 2) * 100 })],
    [
      'cannot cancel timed work',
      4,
      'through executeAt',
      (c) => ({ executeAt: (t, w) => (c.executeAt(t, w), { cancel() {} }) }),
    ],
  ];
  it.each(flaws)('is caught if it %s', async (_flaw, rule, detail, change) => {
    const check = checkExecutor(clockWith(change), { patience });
    await expect(check).rejects.toMatchObject({ rule, detail: expect.stringContaining(detail) });
  });

  it('is moved by drive, if it moves only by hand', async () => {
    const make = () => {
      const clock = virtualTime();
      return { ...clockWith(() => ({}))(clock), tick: () => clock.advanceBy(4) };
    };
    await checkExecutor(make, { drive: (clock) => clock.tick() });
    await expect(checkExecutor(make, { patience })).rejects.toThrow('work never ran');
  });
});

describe('checkExecutor', () => {
  it.each([
    [() => checkExecutor(inline as never), TypeError, 'makeExecutor must be a function'],
    [() => checkExecutor(() => inline, { skip: [0] }), RangeError, 'each of skip'],
    [() => checkExecutor(() => inline, { ordered: 1 as never }), RangeError, 'ordered'],
    [() => checkExecutor(() => inline, { keepsAsyncContext: 1 as never }), RangeError, 'keepsAsyncContext'],
    [() => checkExecutor(() => inline, { drive: 1 as never }), TypeError, 'drive'],
  ])('refuses bad arguments at the call (%#)', (call, kind, message) => {
    expect(call).toThrow(kind);
    expect(call).toThrow(`checkExecutor: ${message}`);
  });

  it('rejects what is no executor, or half a clock', async () => {
    await expect(checkExecutor(() => ({}) as never)).rejects.toThrow('what is made must be an executor');
    await expect(checkExecutor(() => ({ ...inline, executeAt() {} }))).rejects.toThrow('must be a clock');
  });
});
