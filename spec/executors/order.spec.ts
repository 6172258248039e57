import fc from 'fast-check';
import {
  eventLoop,
  type Executor,
  inline,
  microtask,
  priorityExecutor,
  strand,
  trampoline,
  virtualTime,
  withTime,
} from 'sendrx';
import { shuffled } from 'sendrx/testing';

const numbers = (count: number) => Array.from({ length: count }, (_, n) => n);

/** An executor that throws in place of taking work while `refusing` is set. */
function moody(executor: Executor) {
  const self = {
    refusing: false,
    execute(work: () => void) {
      if (self.refusing) throw new Error('Refused');
      return executor.execute(work);
    },
  };
  return self;
}

it('inline, trampoline, microtask and eventLoop run in that order', async () => {
  const order: string[] = [];
  trampoline.execute(() => {
    for (const [name, executor] of Object.entries({ eventLoop, microtask, trampoline, inline })) {
      executor.execute(() => order.push(name));
    }
  });
  order.push('returned');
  await new Promise<void>((resolve) => eventLoop.execute(resolve));
  expect(order).toEqual(['inline', 'trampoline', 'returned', 'microtask', 'eventLoop']);
});

it('trampoline runs nested work first in, first out', () => {
  const order: string[] = [];
  const visit = (path: string) =>
    trampoline.execute(() => {
      if (path.length < 3) for (const branch of 'ab') visit(path + branch);
      order.push(path);
    });
  visit('/');
  expect(order).toEqual(['/', '/a', '/b', '/aa', '/ab', '/ba', '/bb']);
});

describe('strand', () => {
  it('never nests work, though its executor would', () => {
    const [serial, order] = [strand(inline), [] as string[]];
    serial.execute(() => (serial.execute(() => order.push('inner')), order.push('outer')));
    expect(order).toEqual(['outer', 'inner']);
  });

  it('keeps order, though its executor would not', () => {
    const clock = virtualTime();
    const executor = shuffled(clock, 1);
    const [one, other] = [strand(executor), strand(executor)];
    const seen: [Executor, number][] = [];
    for (const serial of [one, other])
      for (const n of numbers(20)) serial.execute(() => seen.push([serial, n]));
    clock.advanceBy(0);
    for (const serial of [one, other])
      expect(seen.filter(([by]) => by === serial).map(([, n]) => n)).toEqual(numbers(20));
    expect(seen.slice(0, 20).some(([by]) => by === other)).toBe(true);
  });
});

describe('priorityExecutor', () => {
  it('runs higher priorities first and equal ones in order, whatever is cancelled', () => {
    const job = fc.record({
      priority: fc.constantFrom(-Infinity, -1, 0, 0.5, 7, Infinity),
      cancel: fc.boolean(),
    });
    const property = fc.property(fc.array(job, { maxLength: 100, size: 'max' }), (jobs) => {
      const clock = virtualTime();
      const queue = priorityExecutor(clock);
      const ran: object[] = [];
      const handles = jobs.map((each) => queue.at(each.priority).execute(() => ran.push(each)));
      jobs.forEach(({ cancel }, index) => cancel && handles[index]!.cancel());
      clock.advanceBy(0);
      const due = jobs
        .filter(({ cancel }) => !cancel)
        .sort((a, b) => (a.priority === b.priority ? 0 : b.priority - a.priority));
      expect(ran.map((each) => jobs.indexOf(each as never))).toEqual(due.map((each) => jobs.indexOf(each)));
    });
    fc.assert(property, { seed: 1 });
  });

  it('lets urgent work that comes late overtake, and gives its own execute priority 0', () => {
    const [queue, order] = [priorityExecutor(inline), [] as string[]];
    queue.execute(() => {
      queue.at(-1).execute(() => order.push('low'));
      queue.execute(() => order.push('plain'));
      queue.at(1).execute(() => (order.push('high'), queue.at(2).execute(() => order.push('late'))));
    });
    expect(order).toEqual(['high', 'late', 'plain', 'low']);
  });

  it('refuses a priority that is no number', () => {
    expect(() => priorityExecutor(inline).at(NaN)).toThrow(RangeError);
    expect(() => priorityExecutor(inline).at('1' as never)).toThrow(
      'at: priority must be a number, but got "1"',
    );
  });
});

describe.each(Object.entries({ strand, priorityExecutor }))('%s', (name, make) => {
  it('holds one place in its executor, and gives that up when all is cancelled', () => {
    const clock = virtualTime();
    const queue = make(clock);
    const jobs = numbers(3).map(() => queue.execute(() => {}));
    expect(clock.pending).toBe(1);
    for (const job of jobs) job.cancel();
    expect(clock.pending).toBe(0);
  });

  it("lets the executor's other work in between its own", () => {
    const [clock, order] = [virtualTime(), [] as string[]];
    const queue = make(clock);
    for (const label of 'ab') queue.execute(() => order.push(label));
    clock.execute(() => order.push('other'));
    clock.advanceBy(0);
    expect(order).toEqual(['a', 'other', 'b']);
  });

  it('passes on a refusal, forgets that work, and works again afterwards', () => {
    const [executor, order] = [moody(inline), [] as string[]];
    const queue = make(executor);
    executor.refusing = true;
    expect(() => queue.execute(() => order.push('refused'))).toThrow('Refused');
    executor.refusing = false;
    queue.execute(() => order.push('taken'));
    expect(order).toEqual(['taken']);
  });

  it('refuses what is no executor', () => {
    expect(() => make(null as never)).toThrow(
      new TypeError(`${name}: executor must be an executor, but got null`),
    );
  });
});

describe('withTime', () => {
  it('waits on the clock, and then runs on the executor', () => {
    const [clock, place, work] = [virtualTime({ startAt: 5 }), virtualTime(), jest.fn()];
    const timed = withTime(place, clock);
    timed.executeAt(10, work);
    clock.advanceTo(9);
    expect([timed.now(), timed.wallTime!(), place.pending]).toEqual([9, 9, 0]);
    clock.advanceTo(10);
    expect(work).not.toHaveBeenCalled();
    place.advanceBy(0);
    expect(work).toHaveBeenCalledTimes(1);
  });

  it.each([9, 10])('cancels work wherever it waits (at %d of 10)', (time) => {
    const [clock, place] = [virtualTime(), virtualTime()];
    const job = withTime(place, clock).executeAt(10, () => {});
    clock.advanceTo(time);
    job.cancel();
    expect([clock.pending, place.pending]).toEqual([0, 0]);
  });

  it('has a wallTime only if its clock has', () => {
    const clock = { ...inline, now: () => 0, executeAt: () => ({ cancel() {} }) };
    expect(withTime(inline, clock)).not.toHaveProperty('wallTime');
  });

  it('refuses bad arguments', () => {
    expect(() => withTime(1 as never)).toThrow('withTime: executor must be an executor');
    expect(() => withTime(inline, inline as never)).toThrow('withTime: clock must be a clock');
    expect(() => withTime(inline).executeAt(NaN, () => {})).toThrow(RangeError);
  });
});
