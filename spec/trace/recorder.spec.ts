import {
  type Executor,
  get,
  inline,
  just,
  microtask,
  on,
  priorityExecutor,
  range,
  realTime,
  strand,
  timer,
  toArray,
  via,
  virtualTime,
  withClock,
} from 'sendrx';
import { type Recorder, recorder, trace } from 'sendrx/trace';
import { takeUnhandled } from '../support/lostErrors.js';

const jobs = (rec: Recorder) =>
  rec.events.flatMap((event) =>
    'job' in event ? [`${event.time} ${event.lane} ${event.job} ${event.kind}`] : [],
  );

describe('a recorder', () => {
  it('keeps the latest events and counts the rest', () => {
    const rec = recorder({ limit: 3 });
    range(0, 100).pipe(trace('a', rec)).submit();
    expect(rec.events).toMatchObject([{ text: '98' }, { text: '99' }, { kind: 'done' }]);
    expect(rec.dropped).toBe(100);
  });

  it('is bounded by default', () => {
    const rec = recorder();
    range(0, 20_000).pipe(trace('a', rec)).submit();
    expect(rec.events).toHaveLength(10_000);
  });

  it('goes on after clear, and leaves alone the events that were read before', () => {
    const rec = recorder({ limit: 2 });
    const sender = just(1).pipe(trace('a', rec));
    sender.submit();
    const before = rec.events;
    rec.clear();
    expect([rec.events, rec.dropped, before.length]).toEqual([[], 0, 2]);
    sender.submit();
    expect(rec.events).toMatchObject([{ run: 2 }, { run: 2 }]);
  });

  it('keeps time by the clock that it is given, whatever the run has', async () => {
    const rec = recorder({ clock: virtualTime({ startAt: 77 }) });
    await virtualTime().run(timer(5).pipe(trace('a', rec)));
    expect(new Set(rec.events.map(({ time }) => time))).toEqual(new Set([77]));
  });

  it('puts work from before the first traced run on that run’s clock', async () => {
    const rec = recorder();
    await virtualTime().run(timer(5).pipe(trace('a', rec), on(rec.executor('soon', microtask))));
    expect(jobs(rec)).toEqual(['0 soon 1 queued', '0 soon 1 began', '0 soon 1 finished']);
    expect(rec.events.at(-1)!.time).toBe(5);
  });

  it.each([
    [() => recorder({ limit: 0 }), RangeError, 'recorder: limit must be a positive integer, but got 0'],
    [
      () => recorder({ limit: Infinity }),
      RangeError,
      'recorder: limit must be a positive integer, but got Infinity',
    ],
    [() => recorder({ clock: inline as never }), TypeError, 'recorder: clock must be a clock'],
    [() => recorder(5 as never), TypeError, 'recorder: options must be an object, but got 5'],
    [() => recorder().executor(inline as never, inline), TypeError, 'executor: label must be a string'],
    [() => recorder().executor('a', {} as never), TypeError, 'executor: executor must be an executor'],
    [
      () =>
        recorder()
          .executor('a', inline)
          .execute(1 as never),
      TypeError,
      'execute: work must be a function',
    ],
    [
      () =>
        recorder()
          .executor('a', realTime)
          .executeAt(1, 1 as never),
      TypeError,
      'executeAt: work must be',
    ],
  ])('refuses bad arguments %#', (call, kind, message) => {
    expect(call).toThrow(kind);
    expect(call).toThrow(message);
  });
});

describe('a traced executor', () => {
  it('says which executor ran each signal', async () => {
    const rec = recorder();
    const clock = virtualTime();
    const [there, here] = [rec.executor('there', clock), rec.executor('here', clock)];
    await clock.run(
      range(0, 1).pipe(trace('source', rec), on(there), via(here), trace('result', rec), toArray()),
    );
    const places = rec.events.filter(({ kind }) => kind === 'value' || kind === 'starting');
    expect(places.map(({ lane, kind, executor }) => [lane, kind, executor])).toEqual([
      ['result', 'starting', undefined],
      ['source', 'starting', 'there'],
      ['source', 'value', 'there'],
      ['result', 'value', 'here'],
    ]);
  });

  it('names the innermost of nested executors, and the outer one again afterwards', () => {
    const rec = recorder();
    const send = (label: string) => just(1).pipe(trace(label, rec)).submit();
    rec.executor('outer', inline).execute(() => {
      rec.executor('inner', strand(inline)).execute(() => send('a'));
      send('b');
    });
    send('c');
    const values = rec.events.filter(({ kind }) => kind === 'value');
    expect(values.map(({ executor }) => executor)).toEqual(['inner', 'outer', undefined]);
  });

  it('is still a clock, and records deadlines', async () => {
    const rec = recorder();
    const clock = virtualTime({ startAt: 100 });
    const traced = rec.executor('clock', clock);
    const result = timer(20).pipe(withClock(traced), get);
    clock.advanceBy(20);
    await result;
    expect([traced.now(), traced.wallTime!()]).toEqual([120, 120]);
    expect(jobs(rec)).toEqual(['100 clock 1 queued', '120 clock 1 began', '120 clock 1 finished']);
    expect(rec.events[0]).toMatchObject({ due: 120 });
    expect(rec.executor('plain', inline)).not.toHaveProperty('now');
  });

  it('still has priorities', () => {
    const rec = recorder();
    const clock = virtualTime();
    const queue = rec.executor('queue', priorityExecutor(clock));
    queue.at(1).execute(() => {});
    queue.at(9).execute(() => {});
    clock.advanceBy(0);
    expect(rec.events.filter(({ kind }) => kind === 'began')).toMatchObject([{ job: 2 }, { job: 1 }]);
  });

  it('records a cancellation once, and only of work that was waiting', () => {
    const rec = recorder();
    const clock = virtualTime();
    const traced = rec.executor('x', clock);
    const work = jest.fn();
    const [cancelled, completed] = [traced.execute(work), traced.execute(work)];
    cancelled.cancel();
    cancelled.cancel();
    clock.advanceBy(0);
    completed.cancel();
    expect(work).toHaveBeenCalledTimes(1);
    expect(jobs(rec).slice(2)).toEqual(['0 x 1 cancelled', '0 x 2 began', '0 x 2 finished']);
  });

  it('lets through what work throws, and an executor’s refusal', () => {
    const rec = recorder({ clock: virtualTime() });
    const full = new Error('full');
    const refusing: Executor = {
      execute() {
        throw full;
      },
    };
    rec.executor('a', inline).execute(() => {
      throw 'oops';
    });
    expect(takeUnhandled()).toEqual(['oops']);
    expect(() => rec.executor('b', refusing).execute(() => {})).toThrow(full);
    expect(jobs(rec).slice(2)).toEqual(['0 a 1 finished', '0 b 2 queued', '0 b 2 cancelled']);
    expect(rec.events.at(-1)!.executor).toBeUndefined();
  });
});
