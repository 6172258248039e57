import {
  empty,
  fail,
  first,
  from,
  get,
  interval,
  just,
  map,
  never,
  range,
  stopped,
  take,
  timer,
  virtualTime,
} from 'sendrx';
import { probe } from 'sendrx/testing';
import { type Recorder, recorder, trace } from 'sendrx/trace';
import { counted, errorOf, resources, run, valuesOf } from '../support/run.js';

const story = (rec: Recorder) =>
  rec.events.map((event) =>
    [event.time, event.lane, event.kind, 'count' in event ? event.count : 'text' in event ? event.text : '']
      .join(' ')
      .trim(),
  );

describe('trace', () => {
  it('records both directions in order, on the clock of the run', () => {
    const rec = recorder();
    const probed = probe(
      interval(10).pipe(
        trace('a', rec),
        map((n) => n + 5),
        trace('b', rec),
      ),
    );
    probed.clock.advanceBy(3);
    probed.request(1);
    probed.clock.advanceBy(20);
    probed.stop();
    expect(story(rec)).toEqual([
      '0 a starting',
      '0 b starting',
      '3 b request 1',
      '3 a request 1',
      '10 a value 0',
      '10 b value 5',
      '23 b stop',
      '23 a stop',
      '23 a stopped',
      '23 b stopped',
    ]);
  });

  it('shows each request as it was made, from inside a callback too', async () => {
    const rec = recorder();
    await run(range(0, 2).pipe(trace('a', rec)), {
      request: 1,
      onValue: (n, up) => n === 0 && [1, 2].forEach((count) => up.request(count)),
    });
    expect(story(rec).slice(1)).toEqual([
      '0 a request 1',
      '0 a value 0',
      '0 a request 1',
      '0 a request 2',
      '0 a value 1',
      '0 a done',
    ]);
  });

  it('shows the time between a stop and its acknowledgement, and a repeated stop once', () => {
    const rec = recorder();
    const { around, isCleanedUp } = resources(40);
    const probed = probe(around('r', never()).pipe(trace('a', rec)), { isCleanedUp });
    probed.stop();
    probed.stop();
    probed.clock.advanceBy(100);
    probed.request(1);
    expect(story(rec)).toEqual(['0 a starting', '0 a stop', '40 a stopped']);
  });

  it('passes on values, endings and the identity of an error', async () => {
    const rec = recorder();
    const error = new RangeError('bad');
    expect(await valuesOf(range(0, 3).pipe(trace('a', recorder())))).toEqual([0, 1, 2]);
    expect(await errorOf(fail(error).pipe(trace('a', rec)))).toBe(error);
    expect((await run(stopped().pipe(trace('b', rec)))).ending).toEqual({ kind: 'stopped' });
    expect(story(rec)).toEqual(expect.arrayContaining(['0 a error RangeError: bad', '0 b stopped']));
  });

  it('stops a synchronous endless source', async () => {
    const source = counted();
    await valuesOf(
      from({ [Symbol.iterator]: source.numbers })
        .pipe(trace('a', recorder()), take(1))
        .pipe(map(() => 0)),
    );
    expect(source).toMatchObject({ reads: 2, closed: true });
  });

  it('keeps the cardinality, and records nothing until it is submitted', () => {
    const rec = recorder();
    const step = trace('a', rec);
    expect([step(empty()), step(just(1)), step(range(0, 2))].map((sender) => sender.cardinality)).toEqual([
      'none',
      'single',
      'many',
    ]);
    expect(rec.events).toEqual([]);
  });

  it('numbers the runs', async () => {
    const rec = recorder();
    const sender = timer(5).pipe(trace('a', rec));
    const clock = virtualTime();
    await Promise.all([clock.run(sender), clock.run(sender)]);
    expect(rec.events.filter(({ kind }) => kind === 'value')).toMatchObject([{ run: 1 }, { run: 2 }]);
  });

  it('takes the text of a value from describe, and survives one that throws', async () => {
    const rec = recorder();
    const describe = (user: { name: string } | null) => user!.name;
    await valuesOf(from([{ name: 'root' }, null]).pipe(trace('a', rec, { describe })));
    expect(story(rec).slice(2, 4)).toEqual([
      '0 a value root',
      expect.stringMatching(/^0 a value \[describe threw TypeError: /),
    ]);
  });

  it('works on real time', async () => {
    const rec = recorder();
    const before = performance.now();
    await interval(5).pipe(trace('a', rec), first(), get);
    expect(rec.events.find(({ kind }) => kind === 'value')!.time).toBeGreaterThanOrEqual(before + 5);
  });

  it.each([
    [() => trace(1 as never, recorder()), 'trace: label must be a string, but got 1'],
    [
      () => trace('a', { events: [] } as never),
      'trace: recorder must be made by recorder(), but got an object',
    ],
    [() => trace('a', recorder(), null as never), 'trace: options must be an object, but got null'],
    [() => trace('a', recorder(), { describe: 1 as never }), 'trace: describe must be a function, but got 1'],
  ])('refuses bad arguments %#', (call, message) => {
    expect(call).toThrow(new TypeError(message));
  });
});
