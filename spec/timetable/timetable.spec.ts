import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { Observable } from 'rxjs';
import {
  defer,
  fail,
  finalize,
  get,
  interval,
  never,
  take,
  type TimeExecutor,
  timer,
  type VirtualTime,
  virtualTime,
} from 'sendrx';
import { ClosedError, type TaskContext, type TaskFailure, timetable } from 'sendrx/timetable';
import { takeDropped, takeUnhandled } from '../support/lostErrors.js';
import { runModule } from '../support/programs.js';
import { promisesSettled, resources } from '../support/run.js';
import { machine, withoutCalendar } from './clocks.js';

function setUp<Clock extends TimeExecutor = VirtualTime>(clock: Clock = virtualTime() as never) {
  const log: unknown[] = [];
  /** A task that logs the time, and then takes `ms`. */
  const taking = (ms: number) => () => (log.push(clock.now()), ms > 0 ? timer(ms) : undefined);
  const named = (name: string) => () => void log.push(`${name} ${clock.now()}`);
  return { clock, table: timetable({ clock }), log, taking, named, note: taking(0) };
}

describe('after and at', () => {
  it('run once, in order of time and then of adding', () => {
    const { clock, table, log, named } = setUp();
    table.after(20, named('b'));
    table.at(new Date(20), named('c'));
    table.at(10, named('a'));
    table.after(20, named('d'));
    expect(table.size).toBe(4);
    clock.advanceBy(1000);
    expect(log).toEqual(['a 10', 'b 20', 'c 20', 'd 20']);
    expect([table.size, clock.pending]).toEqual([0, 0]);
  });

  it('run a task that is due already in the next turn, not in the call', () => {
    const { clock, table, log, note } = setUp(virtualTime({ startAt: 500 }));
    table.after(0, note);
    table.at(100, note);
    expect(log).toEqual([]);
    clock.advanceBy(0);
    expect(log).toEqual([500, 500]);
  });

  it('run whatever has not been cancelled, at its time, after any series of moves', () => {
    const ms = fc.nat(100);
    const change = fc.tuple(fc.constantFrom('cancel', 'delay', 'reschedule'), fc.nat(), ms);
    const property = fc.property(fc.array(ms, { minLength: 1 }), fc.array(change), (waits, changes) => {
      const { clock, table } = setUp();
      const expected = new Map(waits.entries());
      const ran = new Map<number, number>();
      const handles = waits.map((wait, index) => table.after(wait, () => ran.set(index, clock.now())));
      for (const [method, pick, by] of changes) {
        const index = pick % waits.length;
        handles[index]![method](by);
        if (method === 'cancel') expected.delete(index);
        else if (expected.has(index))
          expected.set(index, method === 'delay' ? expected.get(index)! + by : by);
      }
      expect(table.size).toBe(expected.size);
      clock.advanceBy(1e6);
      expect(ran).toEqual(expected);
    });
    fc.assert(property, { seed: 6 });
  });
});

describe('every', () => {
  it('first runs after one period, or after initialDelay', () => {
    const { clock, table, log, named } = setUp();
    table.every(100, named('plain'));
    table.every(100, named('early'), { initialDelay: 0 });
    clock.advanceBy(150);
    expect(log).toEqual(['early 0', 'plain 100', 'early 100']);
  });

  it('does not drift, through lateness or through rounding', () => {
    const { clock, table, log } = setUp(machine());
    const period = 1000 / 60;
    table.every(period, ({ due }) => void (log.push(due), clock.stall(3)));
    clock.advanceBy(50_000);
    expect(log.length).toBeGreaterThan(3000);
    expect(log).toEqual(log.map((_, index) => period + index * period));
  });

  it('counts from the end of a run in mode delay, after a failure too', () => {
    const { clock, table, log, taking } = setUp();
    table.onError(() => {});
    const handle = table.every(100, ({ count }) => (count === 1 ? fail('no') : taking(30)()), {
      mode: 'delay',
    });
    clock.advanceBy(110);
    expect([handle.nextRun, table.size]).toEqual([undefined, 1]);
    clock.advanceBy(400);
    expect(log).toEqual([100, 330, 460]);
  });

  it.each([
    [undefined, [100, 400, 700]],
    ['skip', [100, 400, 700]],
    ['queue', [100, 350, 600]],
    ['allow', [100, 200, 300, 400, 500, 600, 700]],
  ] as const)('with overlap %s starts runs of 250 ms at %j', (overlap, times) => {
    const { clock, table, log, taking } = setUp();
    table.every(100, taking(250), { overlap });
    clock.advanceBy(700);
    expect(log).toEqual(times);
  });

  it('gives every queued beat its run, with its own due time', () => {
    const { clock, table, log } = setUp();
    const task = ({ due, count }: TaskContext) => (log.push([due, clock.now()]), count === 0 && timer(350));
    table.every(100, task, { overlap: 'queue' });
    clock.advanceBy(500);
    expect(log.join(' ')).toBe('100,100 200,450 300,450 400,450 500,500');
  });

  it.each([
    [undefined, 0, '100,450 500,500'],
    ['catchUp', 0, '100,450 200,450 300,450 400,450 500,500'],
    ['catchUp', 10, '100,450 200,460 300,470 400,480 500,500'],
  ] as const)('with missed %s and runs of %d ms comes out of a stall so: %s', (missed, ms, expected) => {
    const { clock, table, log } = setUp(machine());
    table.every(100, ({ due }) => (log.push([due, clock.now()]), ms > 0 && timer(ms)), { missed });
    clock.stall(450);
    clock.advanceBy(50);
    expect(log.join(' ')).toBe(expected);
  });

  it('does not take an overlap for a stall', () => {
    const { clock, table, log, taking } = setUp();
    table.every(100, taking(250), { missed: 'catchUp' });
    clock.advanceBy(700);
    expect(log).toEqual([100, 400, 700]);
  });

  it('waits for a promise', async () => {
    const { clock, table, log } = setUp();
    let resolve!: () => void;
    table.every(10, ({ due }) => (log.push(due), new Promise<void>((done) => (resolve = done))));
    clock.advanceBy(35);
    resolve();
    await promisesSettled();
    clock.advanceBy(10);
    expect(log).toEqual([10, 40]);
  });
});

describe('what a task returns', () => {
  it('is run to its end on the clock of the table, if it is a sender', () => {
    const { clock, table, log, note } = setUp();
    table.after(5, () => interval(10).pipe(take(3), finalize(note)));
    clock.advanceBy(34);
    expect(table.size).toBe(1);
    clock.advanceBy(1);
    expect([log, table.size]).toEqual([[35], 0]);
  });

  it('is run if it is an observable or an async generator, and ignored if it is plain data', async () => {
    const { clock, table, log } = setUp();
    table.after(1, () => new Observable((observer) => void (log.push('observable'), observer.complete())));
    table.after(2, async function* () {
      yield log.push('generator');
    });
    for (const value of [null, 1, 'text', [1], { [Symbol.asyncIterator]: () => log.push('stream') }])
      table.after(3, () => value);
    clock.advanceBy(3);
    await promisesSettled();
    expect([log, table.size]).toEqual([['observable', 'generator'], 0]);
  });
});

describe('a handle', () => {
  it('tells, delays and reschedules the next run, from which later beats then count', () => {
    const { clock, table, log, note } = setUp();
    const handle = table.every(100, note);
    expect(handle.nextRun).toBe(100);
    handle.delay(30);
    clock.advanceBy(240);
    handle.reschedule(5);
    clock.advanceBy(110);
    handle.reschedule(new Date(1000));
    clock.advanceTo(1100);
    expect([log, handle.nextRun]).toEqual([[130, 230, 245, 345, 1000, 1100], 1200]);
  });

  it('delays a rest that has not begun', () => {
    const { clock, table, log, taking } = setUp();
    const handle = table.every(100, taking(50), { mode: 'delay' });
    clock.advanceBy(120);
    handle.delay(7);
    clock.advanceBy(300);
    expect(log).toEqual([100, 257, 407]);
  });

  it('gives another run to a task that has had its own, but none to a cancelled one', () => {
    const { clock, table, log, note } = setUp();
    const handle = table.after(10, note);
    clock.advanceBy(20);
    handle.delay(5);
    expect(handle.nextRun).toBeUndefined();
    handle.reschedule(10);
    expect(table.size).toBe(1);
    clock.advanceBy(20);
    handle.cancel();
    handle.reschedule(10);
    clock.advanceBy(20);
    expect([log, table.size]).toEqual([[10, 30], 0]);
  });

  it('cancels at the end of a using block', () => {
    const { clock, table, note } = setUp();
    {
      using handle = table.every(10, note);
      expect(handle.nextRun).toBe(10);
    }
    expect([table.size, clock.pending]).toEqual([0, 0]);
  });

  it('stops every run in progress, and counts the task until they have cleaned up', () => {
    const { clock, table } = setUp();
    const { around, log } = resources(5);
    const handle = table.every(10, ({ count }) => around(count, never()), { overlap: 'allow' });
    clock.advanceBy(25);
    handle.cancel();
    expect([table.size, handle.nextRun]).toEqual([1, undefined]);
    clock.advanceBy(100);
    expect([table.size, log]).toEqual([0, ['open 0', 'open 1', 'close 0', 'close 1']]);
  });

  it('aborts the signal of a run, and does not take the abort for a failure', async () => {
    const { clock, table } = setUp();
    let seen!: AbortSignal;
    const handle = table.after(1, ({ signal }) => sleep(1e6, 0, { signal: (seen = signal) }));
    clock.advanceBy(1);
    expect(seen.aborted).toBe(false);
    handle.cancel();
    await promisesSettled();
    expect([seen.aborted, table.size]).toEqual([true, 0]);
  });

  it('reports what a cancelled promise rejects with later as dropped', async () => {
    const { clock, table } = setUp();
    table.after(1, async ({ cancelAll }) => {
      cancelAll();
      throw 'late';
    });
    clock.advanceBy(1);
    await promisesSettled();
    expect(takeDropped()).toEqual(['late']);
  });
});

describe('the context', () => {
  it('has the size and the error callbacks of the table', () => {
    const { clock, table, log } = setUp();
    table.after(1, ({ size, onError }) => (log.push(size), onError(({ error }) => log.push(error))));
    table.after(2, () => fail('broken'));
    clock.advanceBy(2);
    expect(log).toEqual([2, 'broken']);
  });

  it('counts time from the due time, so one advance runs a whole chain in order', () => {
    const { clock, table, log, named } = setUp();
    table.after(1500, ({ after }) => {
      named('first')();
      after(900, named('third'));
      after(800, named('second'));
    });
    clock.advanceBy(60_000);
    expect(log).toEqual(['first 1500', 'second 2300', 'third 2400']);
  });

  it('counts from the due time when the run is late, on either scale', () => {
    const { clock, table, log } = setUp(machine());
    const start = clock.wallTime();
    table.after(900, ({ after, every, cron }) => {
      log.push(after(500, () => {}).nextRun, every(700, () => {}).nextRun);
      log.push(cron('* * * * * *', () => {}).nextRun! - start);
    });
    table.at(start + 950, ({ after }) => log.push(after(500, () => {}).nextRun));
    clock.stall(1200);
    clock.advanceBy(0);
    expect(log).toEqual([1400, 1600, 1000, 1450]);
  });

  it('repeats after the last wait, or a new one, and counts the runs', () => {
    const { clock, table, log } = setUp();
    table.after(10, ({ due, count, repeat }) => {
      log.push([count, due]);
      if (count < 3) repeat(count === 1 ? 25 : undefined);
    });
    clock.advanceBy(1000);
    expect([log.join(' '), table.size]).toEqual(['0,10 1,20 2,45 3,70', 0]);
  });

  it('holds a repeat back until a slow run has ended, and does not lose it', () => {
    const { clock, table, log, taking } = setUp();
    table.after(10, ({ repeat }) => (repeat(), taking(25)()));
    clock.advanceBy(60);
    expect(log).toEqual([10, 35, 60]);
  });

  it('moves one beat of a periodic task with repeat(ms), and none with repeat()', () => {
    const { clock, table, log, note } = setUp();
    table.every(100, ({ count, repeat }) => (note(), repeat(count === 0 ? 5 : undefined)));
    clock.advanceBy(305);
    expect(log).toEqual([100, 105, 205, 305]);
  });

  it('refuses a repeat that would hold time still, or that has no wait to go by', () => {
    const { clock, table } = setUp();
    table.after(0, ({ repeat }) => repeat());
    table.at(1, ({ repeat }) => repeat());
    clock.advanceBy(1);
    expect(takeUnhandled().map(String)).toEqual([
      'RangeError: repeat: ms must be more than zero milliseconds, but got 0',
      'TypeError: repeat: ms must be given for a task that was added with at, but got undefined',
    ]);
  });

  it.each(['rate', 'delay'] as const)('lets the run complete after finish, in mode %s', (mode) => {
    const { clock, table, log } = setUp();
    const task = ({ finish, repeat, signal }: TaskContext) => {
      finish();
      repeat(1);
      return timer(50).pipe(finalize(() => log.push([clock.now(), signal.aborted])));
    };
    table.every(10, task, { mode });
    clock.advanceBy(1000);
    expect([log, table.size]).toEqual([[[60, false]], 0]);
  });
});

describe('groups', () => {
  it('are cancelled, delayed and rescheduled apart from each other', () => {
    const { clock, table, log, named } = setUp();
    for (const group of ['__proto__', 1, '1', Symbol.for('s')]) {
      table.after(10, named(`${typeof group} after`), { group });
      table.at(20, named(`${typeof group} at`), { group });
    }
    table.cancelGroup('__proto__');
    table.delayGroup(1, 100);
    table.rescheduleGroup(Symbol.for('s'), 50);
    table.cancelGroup('nobody');
    clock.advanceBy(1000);
    expect(log.join()).toBe(
      'string after 10,string at 20,symbol after 50,symbol at 50,number after 110,number at 120',
    );
  });

  it('can be cancelled by a member, before another that is due at the same time', () => {
    const { clock, table, log, named } = setUp();
    const task = ({ cancelGroup, after, signal }: TaskContext) => {
      cancelGroup('g');
      log.push(signal.aborted);
      after(5, named('new'), { group: 'g' });
      return defer(() => (log.push('started'), never()));
    };
    table.every(10, task, { group: 'g' });
    table.after(10, named('old'), { group: 'g' });
    clock.advanceBy(100);
    expect([log, table.size]).toEqual([[true, 'new 15'], 0]);
  });

  it('can be cancelled by the sender of a member as it starts', () => {
    const { clock, table } = setUp();
    table.every(10, ({ cancelAll }) => defer(() => (cancelAll(), never())));
    clock.advanceBy(10);
    expect([table.size, clock.pending]).toEqual([0, 0]);
  });

  it('can be moved by a member, which does not bring that member round again', () => {
    const { clock, table, log, named } = setUp();
    const group = 'g';
    table.after(10, (context) => (named('mover')(), context.rescheduleGroup(group, 50)), { group });
    table.after(10, (context) => (named('moved')(), context.delayGroup(group, 5)), { group });
    table.every(10, (context) => (named('beat')(), context.finish()), { group });
    clock.advanceBy(1000);
    expect(log).toEqual(['mover 10', 'moved 60', 'beat 65']);
  });
});

describe('a failure', () => {
  it('goes to onError with its description and time, and costs nobody a turn', async () => {
    const { clock, table, log, note } = setUp();
    const failures: TaskFailure[] = [];
    table.onError((failure) => failures.push(failure));
    table.every(10, function throwing() {
      throw undefined;
    });
    table.after(10, () => timer(5).pipe(finalize(() => fail('sender'))), { description: 'slow' });
    table.after(20, () => Promise.reject('promise'));
    table.every(10, note);
    clock.advanceBy(20);
    await promisesSettled();
    expect(log).toEqual([10, 20]);
    expect(failures).toEqual([
      { error: undefined, description: 'throwing', due: 10, time: 10 },
      { error: 'sender', description: 'slow', due: 10, time: 15 },
      { error: undefined, description: 'throwing', due: 20, time: 20 },
      { error: 'promise', description: 'after 20', due: 20, time: 20 },
    ]);
  });

  it('is unhandled once the callback has been removed', () => {
    const { clock, table, log } = setUp();
    const remove = table.onError(({ error }) => log.push(error));
    table.every(10, ({ due }) => fail(due));
    clock.advanceBy(10);
    remove();
    clock.advanceBy(10);
    expect([log, takeUnhandled()]).toEqual([[10], [20]]);
  });

  it('reaches the other callbacks when one throws', () => {
    const { clock, table, log } = setUp();
    table.onError(() => {
      throw 'callback';
    });
    table.onError(({ error }) => log.push(error));
    table.after(1, () => fail('task'));
    clock.advanceBy(1);
    expect([log, takeUnhandled(), table.size]).toEqual([['task'], ['callback'], 0]);
  });
});

describe('the executor', () => {
  it('calls the tasks; a run that waits for it blocks the next, and can be cancelled', () => {
    const [clock, executor] = [virtualTime(), virtualTime()];
    const table = timetable({ clock, executor });
    const dues: number[] = [];
    const handle = table.every(10, ({ due }) => dues.push(due));
    clock.advanceBy(35);
    expect(dues).toEqual([]);
    executor.advanceBy(0);
    clock.advanceBy(10);
    handle.cancel();
    expect([dues, executor.pending, table.size]).toEqual([[10], 0, 0]);
  });

  it('fails only the run that it refuses', () => {
    const clock = virtualTime();
    const execute = () => {
      throw clock.now();
    };
    timetable({ clock, executor: { execute } }).every(10, () => {});
    clock.advanceBy(20);
    expect(takeUnhandled()).toEqual([10, 20]);
  });
});

describe('shutdown', () => {
  it('drains: runs and single tasks complete, and nothing repeats', async () => {
    const { clock, table, log, named, note } = setUp();
    table.every(10, () => timer(25).pipe(finalize(named('run'))));
    table.cron('* * * * * *', note);
    table.after(100, ({ repeat }) => (named('once')(), repeat()));
    clock.advanceBy(10);
    const finished = table.shutdown({ timeout: 5000 });
    clock.advanceBy(100);
    expect([await finished, log, clock.pending]).toEqual([true, ['run 35', 'once 100'], 0]);
  });

  it('cancels what is left at the timeout', async () => {
    const { clock, table, log, note } = setUp();
    table.after(1, () => never().pipe(finalize(note)));
    table.after(1000, note);
    const [patient, hasty] = [table.shutdown(), table.shutdown({ timeout: 50 })];
    clock.advanceBy(2000);
    expect([await hasty, await patient, log]).toEqual([false, false, [50]]);
  });

  it('drops: it stops all work, and waits for the clean-up', async () => {
    const { clock, table } = setUp();
    const { around, isCleanedUp } = resources(5);
    table.after(1, () => around('run', never()));
    clock.advanceBy(1);
    const outcome = table.shutdown({ policy: 'drop' }).then((finished) => [finished, isCleanedUp()]);
    await promisesSettled();
    clock.advanceBy(5);
    expect(await outcome).toEqual([false, true]);
  });

  it('waits for the clean-up of what the timeout drops', async () => {
    const { clock, table } = setUp();
    table.after(1, () => resources(1000).around('run', never()));
    const outcome = table.shutdown({ timeout: 5 }).then((finished) => [finished, clock.now()]);
    await clock.run(timer(2000));
    expect(await outcome).toEqual([false, 1005]);
  });

  it('is true when a drop finds only idle periodic tasks, and again the second time', async () => {
    const { table, note } = setUp();
    table.every(10, note);
    expect([await table.shutdown({ policy: 'drop' }), await table.shutdown()]).toEqual([true, true]);
  });

  it.each(['context', 'table'])(
    'can be awaited by a task, through the %s, and waits for the others',
    async (way) => {
      const { clock, table, log, named } = setUp();
      table.after(1, () => timer(50).pipe(finalize(named('other'))));
      table.after(10, async ({ repeat, shutdown }) => {
        repeat();
        log.push(await (way === 'table' ? table.shutdown() : shutdown()));
      });
      await clock.run(timer(100));
      expect([log, table.size]).toEqual([['other 51', true], 0]);
    },
  );

  it('can be awaited late and by several runs, which a caller outside still waits for', async () => {
    const { clock, table, log, named } = setUp();
    const rest = (ms: number) => get(timer(ms), { clock });
    const work = async ({ count, shutdown }: TaskContext) => {
      await rest(25);
      if (count === 2) return;
      await shutdown();
      named('closed')();
      await rest(100);
    };
    table.every(10, work, { overlap: 'allow' });
    await clock.run(timer(36));
    const outside = table.shutdown().then(named('outside'));
    await clock.run(timer(1000));
    await outside;
    expect(log).toEqual(['closed 55', 'closed 55', 'outside 155']);
  });

  it('waits for every run when it is called through the context of one that has ended', async () => {
    const { clock, table, log, named } = setUp();
    let stale!: TaskContext;
    const handle = table.after(1, (context) => ((stale = context), named('run')()));
    clock.advanceBy(1);
    handle.reschedule(9);
    void stale.shutdown().then(named('closed'));
    await clock.run(timer(100));
    expect(log).toEqual(['run 1', 'run 10', 'closed 10']);
  });

  it('refuses later work', async () => {
    const { clock, table, note } = setUp();
    const handle = table.after(1, note);
    clock.advanceBy(1);
    await table.shutdown();
    expect(() => table.after(1, note)).toThrow(new ClosedError('after: the timetable has been shut down'));
    expect(() => table.cron('@daily', note)).toThrow(ClosedError);
    expect(() => handle.reschedule(1)).toThrow(ClosedError);
  });

  it('comes at the end of an await using block', async () => {
    const clock = virtualTime();
    {
      await using table = timetable({ clock });
      table.after(1e9, () => {});
    }
    expect(clock.pending).toBe(0);
  });
});

it('shows a task the AsyncLocalStorage store of whoever added it, whoever moves it', () => {
  const { clock, table, log } = setUp(machine());
  const storage = new AsyncLocalStorage<string>();
  const task = () => log.push(storage.getStore());
  storage.run('a', () => table.at(clock.wallTime() + 50_000, task));
  storage.run('b', () => table.at(clock.wallTime() + 60_000, task));
  const handle = storage.run('c', () => table.after(1, task));
  storage.run('mover', () => handle.delay(2000));
  clock.jump(60_000);
  clock.advanceBy(3000);
  expect(log).toEqual(['a', 'b', 'c']);
});

it('runs on real time by default, never early, and lets the process exit when nothing is left', async () => {
  const { code, stdout } = await runModule(`
    import { timetable } from 'sendrx/timetable';
    const table = timetable();
    table.cron('@yearly', () => {});
    table.every(5, ({ count, due, finish, cron, at, cancelAll }) => {
      console.log(count, performance.now() >= due);
      if (count < 1) return;
      finish();
      at(Date.now() + 20, ({ due }) => {
        console.log('at', Date.now() >= due);
        cron('* * * * * *', ({ due }) => (console.log('cron', due % 1000, Date.now() >= due), cancelAll()));
      });
    });`);
  expect({ code, stdout }).toEqual({ code: 0, stdout: '0 true\n1 true\nat true\ncron 0 true\n' });
});

describe('bad arguments', () => {
  const { table, note } = setUp();
  const bad = (value: unknown) => value as never;
  it.each([
    [() => timetable({ clock: bad({}) }), TypeError, 'timetable: clock'],
    [() => timetable({ executor: bad(1) }), TypeError, 'timetable: executor'],
    [() => table.after(-1, note), RangeError, 'after: ms'],
    [() => table.after(1, bad(timer(1))), TypeError, 'after: task'],
    [() => table.after(1, note, bad(null)), TypeError, 'after: options'],
    [() => table.after(1, note, { group: bad({}) }), TypeError, 'after: group'],
    [() => table.after(1, note, { description: bad(1) }), TypeError, 'after: description'],
    [() => table.at(new Date('soon'), note), RangeError, 'at: date'],
    [() => table.at(bad('2030-01-01'), note), TypeError, 'at: date'],
    [() => table.every(0, note), RangeError, 'every: ms'],
    [() => table.every(NaN, note), RangeError, 'every: ms'],
    [() => table.every(1, note, { initialDelay: -1 }), RangeError, 'every: initialDelay'],
    [() => table.every(1, note, { mode: bad('fast') }), RangeError, 'every: mode'],
    [() => table.every(1, note, { overlap: bad('no') }), RangeError, 'every: overlap'],
    [() => table.every(1, note, { missed: bad('no') }), RangeError, 'every: missed'],
    [() => table.cancelGroup(bad(undefined)), TypeError, 'cancelGroup: group'],
    [() => table.delayGroup('g', -1), RangeError, 'delayGroup: ms'],
    [() => table.rescheduleGroup('g', new Date(NaN)), RangeError, 'rescheduleGroup: when'],
    [() => setUp().table.after(1, note).delay(NaN), RangeError, 'delay: ms'],
    [() => setUp().table.after(1, note).reschedule(-1), RangeError, 'reschedule: when'],
    [() => table.onError(bad(1)), TypeError, 'onError: callback'],
    [() => table.shutdown({ policy: bad('now') }), RangeError, 'shutdown: policy'],
    [() => table.shutdown({ timeout: -1 }), RangeError, 'shutdown: timeout'],
    [() => timetable({ clock: withoutCalendar() }).at(1, note), TypeError, 'at: the clock'],
  ])('throw at the call, and add nothing: %# %p', (call, kind, start) => {
    expect(call).toThrow(kind);
    expect(call).toThrow(`${start} must be`);
    expect(table.size).toBe(0);
  });
});
