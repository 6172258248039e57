import * as s from 'sendrx';
import { explain, inspectRuns, watchRuns } from 'sendrx/debug';
import { recorder, trace } from 'sendrx/trace';
import { takeUnhandled } from '../support/lostErrors.js';
import { promisesSettled } from '../support/run.js';
import { hang, namesIn, useWatching } from './support.js';

describe('while watching', () => {
  let time = 0;
  const reports = useWatching({ clock: { now: () => time } });

  it('gives a run as plain data, and says since when it waits', () => {
    const events = s.subject<number>();
    const operation = events.pipe(s.mapAsync(hang), s.count()).submit();
    time += 100;
    events.value(1);
    time += 250;
    events.value(2);
    const [run] = inspectRuns(operation);
    const here = { place: { file: __filename, line: expect.any(Number), column: expect.any(Number) } };
    const stage = { ...here, state: 'running', sent: 0, waiting: 0, pending: [], omitted: 0 };
    expect(run).toEqual({
      ...here,
      name: 'submit',
      waiting: 0,
      diagnosis: {
        reason: 'promise',
        stage: { ...here, name: 'mapAsync' },
        waited: 250,
        text: expect.stringContaining('The run has waited 250 ms for mapAsync (spec/debug/explain.spec.ts:'),
        remedy: expect.stringContaining('timeout'),
      },
      stage: {
        ...stage,
        name: 'count',
        demand: Infinity,
        children: [
          {
            ...stage,
            name: 'mapAsync',
            demand: Infinity,
            waiting: 1,
            pending: ['promise for 1'],
            children: [{ ...stage, name: 'subject', demand: 0, sent: 2, children: [] }],
          },
        ],
      },
    });
    expect(structuredClone(run)).toEqual(run);
    expect(explain(operation).split('\n')[0]).toBe(run!.diagnosis.text);
  });

  it('names each stage by the function that was called', () => {
    const source = s.fromEvent(new EventTarget(), 'x');
    s.merge([
      source.pipe(s.pipe(s.skip(1), s.distinct()), trace('label', recorder()), s.shareReplay(1)),
      s.never().pipe(s.withClock(s.virtualTime()), s.mergeWith(hang())),
      s.just(1e9).pipe(s.mergeMap(s.timer), s.withClock(s.virtualTime())),
    ]).subscribe();
    expect(inspectRuns().map(({ name, stage }) => [name, namesIn(stage)])).toEqual([
      [
        'subscribe',
        [
          'merge',
          ['shareReplay', ['trace', ['distinct', ['skip', 'fromEvent']]]],
          ['mergeWith', 'never', 'promise'],
          ['mergeMap', 'timer'],
        ],
      ],
    ]);
  });

  it('lists the children of a scope, and a run that its sender has left behind as one of its own', () => {
    s.scoped((scope) => (scope.spawn(s.task(hang)), s.never())).submit();
    s.noneDeferred((out, context) => (s.subject().submit({}, context), out.done())).submit();
    expect(inspectRuns().map(({ stage }) => namesIn(stage))).toEqual([
      ['scoped', ['spawn', 'task'], 'never'],
      'subject',
    ]);
  });

  it('draws a shared source once in a run, and by itself while it runs for nobody', () => {
    const shared = s.subject().pipe(s.share({ resetOnRefCountZero: false }));
    const operation = s.zip([shared, shared]).submit();
    expect(inspectRuns().map(({ stage }) => namesIn(stage))).toEqual([
      ['zip', ['share', 'subject'], 'share'],
    ]);
    expect(explain()).toContain('continued elsewhere');
    operation.stop();
    expect(inspectRuns().map(({ stage }) => namesIn(stage))).toEqual(['subject']);
  });

  it('keeps its text short for many runs and many children', () => {
    for (let left = 500; left > 0; left--)
      s.range(0, 100)
        .pipe(s.mergeMap((n) => (n === 70 ? s.task(hang) : s.never())))
        .submit();
    const text = explain();
    expect(text.split('\n').length).toBeLessThan(20);
    expect(text).toMatch(/100 running[^]*├ task [^]*└ and 91 more\nAnd 499 more runs like this one\.$/);
    expect(inspectRuns()).toHaveLength(500);
  });

  it('finds the cause under thousands of nested senders', () => {
    const nest = (depth: number): s.Sender<unknown> =>
      depth === 0 ? s.task(hang) : s.defer(() => nest(depth - 1));
    const operation = nest(5000).submit();
    expect(explain(operation)).toMatch(/^The run has waited 0 ms for task /);
    expect(() => JSON.stringify(inspectRuns(operation))).not.toThrow();
    operation.stop();
    expect(explain()).toBe('No run is live.');
  });

  it('shows values and keys as short text, and calls none of their code', () => {
    const trap = jest.fn();
    const values = [
      '\u001b[2Jone\ntwo\u202e',
      'x'.repeat(100_000),
      Object.defineProperty({ toString: trap, 'a\rb': 1 }, 'secret', { get: trap, enumerable: true }),
    ];
    const events = s.subject<unknown>();
    events.pipe(s.mapAsync(hang, { concurrency: 3 })).submit();
    events
      .pipe(
        s.groupBy((value) => value),
        s.mergeAll(),
      )
      .submit();
    values.forEach(events.value);
    const text = explain();
    expect(text).toContain('promise for "\\u{1b}[2Jone\\ntwo\\u{202e}"');
    expect(text).toContain('group "\\u{1b}[2Jone\\ntwo\\u{202e}"');
    expect(text).toContain('{toString: [function], a\\rb: 1, secret: [getter]}');
    expect(text).toContain(`"${'x'.repeat(59)}…"`);
    expect(text.replaceAll('\n', '')).not.toMatch(/\p{C}/u);
    expect(trap).not.toHaveBeenCalled();
  });

  it('warns once of a callback that returns a string, and not of from', async () => {
    const letters = s.range(0, 2).pipe(
      s.concatMap(() => 'ab'),
      s.concatMap((letter) => s.from(letter)),
    );
    expect(await letters.pipe(s.toArray(), s.get)).toEqual([...'abab']);
    await s.fail(1).pipe(
      s.catchError(() => 'cached\n'),
      s.count(),
      s.get,
    );
    expect(reports.map(({ text }) => text)).toEqual([
      expect.stringMatching(/^sendrx: The callback of concatMap \(.*:\d+\) returned the string "ab", .*just/),
      expect.stringMatching(/catchError .* the string "cached\\n"/),
    ]);
  });

  it('reports a burst long before the limit, and again at ten times the size', async () => {
    const events = s.subject<number>({ limit: 5000 });
    events.submit({ starting() {} });
    for (let n = 0; n < 5000; n++) events.value(n);
    await promisesSettled();
    expect(reports.map(({ text }) => text.split('\n')[0])).toEqual([
      expect.stringMatching(/backlog of submit .* has grown to 500 values\. At 5,000 the source fails\./),
      expect.stringContaining('has grown to 5,000 values'),
    ]);
  });

  it('goes on when a second watcher leaves, and forgets a run that has ended', () => {
    const stopSecond = watchRuns();
    const operation = s.never().submit();
    stopSecond();
    stopSecond();
    expect(inspectRuns(operation)).toHaveLength(1);
    operation.stop();
    expect([explain(operation), inspectRuns(operation)]).toEqual(['The run has ended.', []]);
  });
});

describe('watchRuns', () => {
  it('knows only the runs that begin while it is on, and lets them go on afterwards', async () => {
    const events = s.subject<number>();
    const inners = events.pipe(s.mergeMap((n) => s.just(n).pipe(s.delay(0))));
    const earlier = inners.submit();
    const listeners = process.listenerCount('exit');
    expect([explain(), inspectRuns()]).toEqual(['No run is being watched: call watchRuns first.', []]);

    const stop = watchRuns();
    const values = inners.pipe(s.toArray(), s.get);
    events.value(1);
    expect(explain(earlier)).toBe('The run is not watched: it began before watchRuns.');
    expect(inspectRuns()).toHaveLength(1);
    stop();
    events.value(2);
    events.done();
    expect(await values).toEqual([1, 2]);
    await earlier.finished;
    expect(process.listenerCount('exit')).toBe(listeners);
  });

  it('hands what onReport throws to onUnhandledError, and the run goes on', async () => {
    const error = new Error('broken');
    const stop = watchRuns({
      onReport() {
        throw error;
      },
    });
    expect(await s.defer(() => 'ab').pipe(s.count(), s.get)).toBe(2);
    stop();
    expect(takeUnhandled()).toEqual([error]);
  });

  it.each([
    [() => watchRuns(null as never), 'watchRuns: options must be an object, but got null'],
    [() => watchRuns({ stallAfter: 0 }), 'stallAfter must be more than zero milliseconds, but got 0'],
    [() => watchRuns({ backlogAt: 1.5 }), 'backlogAt must be an integer of at least 1'],
    [() => watchRuns({ onReport: 'log' as never }), 'onReport must be a function'],
    [() => watchRuns({ clock: {} as never }), 'clock must be a clock'],
    [() => explain(s.never() as never), 'explain: operation must be what submit returns'],
    [() => inspectRuns(null as never), 'inspectRuns: operation must be what submit returns'],
  ])('refuses bad input: %#', (call, message) => {
    expect(call).toThrow(message);
    expect(explain()).toContain('No run is being watched');
  });

  it('warns of an option that it does not know', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
    watchRuns({ stalAfter: 1 } as never)();
    expect(warn.mock.calls).toEqual([[expect.stringContaining('Did you mean "stallAfter"?')]]);
    warn.mockRestore();
  });
});
