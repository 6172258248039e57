import * as sx from 'sendrx';
import { marbles, probe } from 'sendrx/testing';
import { timeline } from '../support/run.js';
import { place, refusal, refusing } from './place.js';

const counting = { a: 0, b: 1, c: 2, d: 3 };

describe('schedule', () => {
  it('sends its executor from work on it, even when demand comes late', () => {
    const executor = place();
    const inside: boolean[] = [];
    const run = probe(sx.schedule(executor), { onValue: () => inside.push(executor.isRunning) });
    executor.drain();
    run.request(1);
    expect(run.values).toEqual([]);
    executor.drain();
    expect([run.values, inside, run.ending]).toEqual([[executor], [true], { kind: 'done' }]);
  });

  it('withdraws its work when stopped', () => {
    const executor = place();
    const run = probe(sx.schedule(executor), { request: 1 });
    run.stop();
    expect([run.ending, executor.pending()]).toEqual([{ kind: 'stopped' }, 0]);
  });

  it('sends nothing after a stop, on an executor that cannot cancel', () => {
    const executor = place();
    const run = probe(sx.schedule({ execute: (work) => (executor.execute(work), { cancel() {} }) }), {
      request: 1,
    });
    run.stop();
    executor.drain();
    expect(run.signals).toEqual([{ kind: 'stopped', time: 0 }]);
  });

  it('fails if the executor refuses the work', () => expect(sx.schedule(refusing)).toFailWith(refusal));
});

describe('scheduleAt and scheduleAfter', () => {
  it.each([
    ['scheduleAt(130)', sx.scheduleAt(130), 130],
    ['scheduleAt, in the past', sx.scheduleAt(5), 100],
    ['scheduleAfter(30)', sx.scheduleAfter(30), 130],
  ])('%s sends the clock of the run, on time', async (_name, sender, time) => {
    const clock = sx.virtualTime({ startAt: 100 });
    expect(await clock.run(sender)).toBe(clock);
    expect(clock.now()).toBe(time);
  });

  it.each([sx.scheduleAt, sx.scheduleAfter])('%p prefers the executor that it is given', (schedule) => {
    const own = sx.virtualTime();
    const run = probe(schedule(10, own), { request: 1 });
    run.clock.advanceBy(100);
    own.advanceBy(9);
    expect(run.values).toEqual([]);
    own.advanceBy(1);
    expect(run.values[0]).toBe(own);
  });

  it('scheduleAfter counts from the start of each run, not from the request', () =>
    marbles(({ expectSender }) => {
      const sender = sx.scheduleAfter(4).pipe(sx.map(() => 'x'));
      expectSender(sender, { subscription: '--^', requests: '----1' }).toBe('------(x|)');
      expectSender(sender, { requests: '-------1' }).toBe('-------(x|)');
    }));
});

describe.each(
  Object.entries({
    timer: sx.timer,
    interval: sx.interval,
    scheduleAt: sx.scheduleAt,
    scheduleAfter: sx.scheduleAfter,
  }),
)('%s', (name, make: (ms: number) => sx.Sender<unknown>) => {
  it('is never synchronous, even for 0', () => {
    const run = probe(make(0), { request: 1 });
    expect(run.values).toEqual([]);
    run.clock.advanceBy(0);
    expect(run.values).toHaveLength(1);
  });

  it('never fires for Infinity', () => expect(make(Infinity)).toSend([], { ending: 'never', patience: 0 }));

  it('leaves nothing on the clock when stopped', () => {
    const run = probe(make(10), { request: 1 });
    expect(run.clock.pending).toBe(1);
    run.stop();
    expect([run.ending, run.clock.pending]).toEqual([{ kind: 'stopped' }, 0]);
  });

  it('fails if the clock refuses the work', () =>
    expect(make(1).pipe(sx.withClock(refusing))).toFailWith(refusal));

  it('refuses what is no time', () => {
    expect(() => make(NaN)).toThrow(RangeError);
    expect(() => make('5' as never)).toThrow(new RegExp(`^${name}: (ms|time) must be .*, but got "5"$`));
    if (name !== 'scheduleAt') expect(() => make(-1)).toThrow(RangeError);
  });
});

it('the schedules refuse what is no executor, or no clock', () => {
  expect(() => sx.schedule(undefined as never)).toThrow('schedule: executor must be an executor');
  expect(() => sx.scheduleAt(1, sx.inline as never)).toThrow('scheduleAt: executor must be a clock');
  expect(() => sx.scheduleAfter(1, sx.inline as never)).toThrow('scheduleAfter: executor must be a clock');
});

it('timer counts from the start of each run, and keeps its value for late demand', () =>
  marbles(({ expectSender }) => {
    const sender = sx.timer(3);
    expectSender(sender).toBe('---(a|)', counting);
    expectSender(sender, { subscription: '--^' }).toBe('-----(a|)', counting);
    expectSender(sender, { requests: '-------1' }).toBe('-------(a|)', counting);
  }));

describe('interval', () => {
  it('beats from the start of the run', () =>
    marbles(({ expectSender }) =>
      expectSender(sx.interval(3), { subscription: '-^---------!' }).toBe('----a--b--c', counting),
    ));

  it('waits with no demand, skips the missed beats, and keeps its phase and its count', () =>
    marbles(({ expectSender }) => {
      expectSender(sx.interval(3), { requests: '1---------2' }).toBe('---a--------b--c', counting);
      expectSender(sx.interval(3), { requests: '1-----1' }).toBe('---a--b', counting);
    }));

  it('has no timer while there is no demand', () => {
    const run = probe(sx.interval(10), { request: 1 });
    run.clock.advanceBy(10);
    expect([run.values, run.clock.pending]).toEqual([[0], 0]);
  });

  it('adds up no error over many beats of a fraction', async () => {
    const clock = sx.virtualTime();
    const run = probe(sx.interval(0.1).pipe(sx.take(10_000), sx.count()), { clock, request: 1 });
    clock.advanceBy(2000);
    expect(run.signals[0]).toEqual({ kind: 'value', value: 10_000, time: 1000 });
  });

  it.each([
    [1, [11, 21, 31, 41]],
    [25, [35, 65, 95, 125]],
  ])('on a clock that is %d ms late neither drifts nor sends a burst', async (lateness, times) => {
    const clock = sx.virtualTime();
    const late = {
      ...sx.withTime(clock, clock),
      executeAt: (time: number, work: () => void) => clock.executeAt(time + lateness, work),
    };
    const signals = await timeline(sx.interval(10).pipe(sx.take(4), sx.withClock(late)), clock);
    expect(signals.slice(0, -1).map(([time]) => time)).toEqual(times);
  });
});
