import path from 'node:path';
import { build } from 'esbuild';
import * as rx from 'rxjs';
import * as sendrx from 'sendrx';
import * as testing from 'sendrx/testing';
import * as trace from 'sendrx/trace';
import { root, runProgram } from '../support/programs.js';
import { valuesOf } from '../support/run.js';
import { takeWarnings } from '../support/warnings.js';

// As plain JavaScript calls them.
const s = { ...sendrx, ...testing, ...trace } as unknown as Record<string, (...args: unknown[]) => never>;
const f = () => sendrx.empty();
const one = sendrx.just(1);
const scheduler = rx.asyncScheduler;

function warningsOf(name: string, ...args: unknown[]) {
  s[name]!(...args);
  return takeWarnings();
}

it.each<[string, unknown[], string]>([
  ['timer', [0, 1000], 'interval(period, { first: ms })'],
  ['just', [1, 2], 'use of'],
  ['fail', [() => 'boom'], 'fail(error)'],
  ['concatMap', [f, f], 'use map'],
  ['switchMap', [f, f], 'use map'],
  ['exhaustMap', [f, f], 'use map'],
  ['mergeMap', [f, undefined, 2], '{ concurrency }'],
  ['combineLatest', [[one], f], 'map'],
  ['zip', [[one], f], 'map'],
  ['merge', [[one], 5], '{ concurrency }'],
  ['concat', [[one], one], 'one array'],
  ['race', [[one], one], 'one array'],
  ['whenAny', [[one], one], 'one array'],
  ['whenSeq', [[one], one], 'one array'],
  ['map', [f, {}], 'arrow function'],
  ['filter', [f, {}], 'arrow function'],
  ['find', [f, {}], 'arrow function'],
  ['every', [f, {}], 'arrow function'],
  ['partition', [one, f, {}], 'arrow function'],
  ['distinct', [f, one], 'rxOperator'],
  ['buffer', [rx.NEVER], 'rxOperator'],
  ['bufferTime', [10, undefined, 5], '{ maxSize }'],
  ['delayWhen', [f, one], 'concatMap'],
  ['timestamp', [Date], 'withClock'],
  ['share', [{ connector: f }], 'resetOnError'],
])('%s says once what to write in place of an argument that it ignores', (name, args, advice) => {
  const warnings = warningsOf(name, ...args);
  expect(warnings).toEqual([expect.stringContaining(advice)]);
  expect(warnings[0]).toMatch(new RegExp(`^${name} `));
  expect(warningsOf(name, ...args)).toEqual([]);
});

it.each<[string, ...unknown[]]>([
  ...[
    'delay',
    'debounceTime',
    'throttleTime',
    'auditTime',
    'sampleTime',
    'bufferTime',
    'timeout',
    'timer',
    'interval',
    'fail',
  ].map((name): [string, ...unknown[]] => [name, 5, scheduler]),
  ['empty', scheduler],
  ['range', 0, 5, scheduler],
  ['merge', [one], scheduler],
  ['concat', [one], scheduler],
  ['combineLatest', [one], scheduler],
  ['shareReplay', 1, 5, scheduler],
  ['replaySubject', 1, { scheduler }],
])('%s says to give the run a clock in place of a scheduler', (name, ...args) => {
  expect(warningsOf(name, ...args)).toEqual([
    expect.stringMatching(new RegExp(`^${name} ignores a scheduler.*withClock`)),
  ]);
});

it.each(['of', 'startWith', 'endWith'])('%s says that a scheduler is sent as a value', (name) => {
  expect(warningsOf(name, 1, scheduler)).toEqual([
    expect.stringContaining(`${name} sends a scheduler as a value`),
  ]);
});

it.each<[string, unknown[], string, object?]>([
  ['mergeMap', [f], 'concurrency'],
  ['mapAsync', [f], 'ordered'],
  ['mergeScan', [f, 0], 'concurrency'],
  ['mergeAll', [], 'concurrency'],
  ['merge', [[]], 'concurrency'],
  ['whenAll', [[]], 'concurrency'],
  ['whenAllSettled', [[]], 'concurrency'],
  ['retry', [], 'resetOnSuccess'],
  ['repeat', [], 'count'],
  ['backoff', [], 'jitter'],
  ['timeout', [], 'first', { each: 1 }],
  ['throttleTime', [1], 'trailing'],
  ['throttle', [f], 'leading'],
  ['interval', [1], 'first'],
  ['takeWhile', [f], 'inclusive'],
  ['bufferCount', [1], 'every'],
  ['bufferTime', [1], 'maxSize'],
  ['batch', [], 'maxWait', { maxSize: 1 }],
  ['bulk', [1, f], 'sliceSize', { initial: f }],
  ['buffer', [], 'overflow'],
  ['cache', [], 'maxAge'],
  ['share', [], 'resetOnComplete'],
  ['shareReplay', [], 'refCount'],
  ['subject', [], 'limit'],
  ['stateSubject', [0], 'limit'],
  ['replaySubject', [1], 'maxAge'],
  ['manyDeferred', [f], 'overflow'],
  ['flowDeferred', [f], 'live'],
  ['operator', [f], 'cardinality'],
  ['task', [f], 'awaitAbort'],
  ['fromCallback', [f], 'catch'],
  ['defineError', ['Odd', f], 'extends'],
  ['virtualTime', [], 'startAt'],
  ['scope', [], 'signal'],
  ['get', [one], 'signal'],
  ['settle', [one], 'clock'],
  ['getSync', [one], 'clock'],
  ['probe', [one], 'request'],
  ['recorder', [], 'limit'],
  ['trace', ['label', trace.recorder()], 'describe'],
  ['toText', [trace.recorder()], 'width'],
  ['toSvg', [trace.recorder()], 'theme'],
])('%s names the option that a misspelt one was meant to be', (name, args, option, required = {}) => {
  const misspelt = `${option}s`;
  expect(warningsOf(name, ...args, { ...required, [misspelt]: 1 })).toEqual([
    `${name} ignores the option "${misspelt}". Did you mean "${option}"?`,
  ]);
});

it('names the handler that a misspelt one was meant to be, and lets a receiver have other members', () => {
  one.submit({ value: f, complete: f } as never);
  sendrx.tap({ finalise: f } as never);
  sendrx.many({ eror: f } as never);
  one.subscribe({ next: f, complet: f } as never);
  sendrx.tap({ finally: f } as never);
  one.submit({ seen: [], value: f, summary: f } as never);
  expect(takeWarnings()).toEqual([
    'submit ignores the handler "complete". Did you mean "done"?',
    'tap ignores the handler "finalise". Did you mean "finalize"?',
    'many ignores the handler "eror". Did you mean "error"?',
    'subscribe ignores the handler "complet". Did you mean "complete"?',
    'tap ignores the handler "finally". Did you mean "finalize"?',
  ]);
});

it('quotes a key, and cuts it short', () => {
  expect(warningsOf('cache', { [`\u001b[2J${'x'.repeat(500)}`]: 1 })).toEqual([
    `cache ignores the option "\\u001b[2J${'x'.repeat(76)}". Its options are: maxAge.`,
  ]);
});

describe('in a process that has had no warning yet', () => {
  const run = async (body: string, env = {}) => {
    const program = `import * as s from 'sendrx'; ${body}`;
    const { stdout, stderr } = await runProgram(process.execPath, ['--input-type=module', '-e', program], {
      cwd: root,
      env,
    });
    return { stdout, stderr };
  };

  it('a function that is passed on as a callback is quiet', async () => {
    const body = `
      const numbers = s.range(0, 3);
      for (const flatten of [s.mergeMap, s.concatMap, s.switchMap, s.exhaustMap])
        for (const project of [s.just, s.timer, s.empty, (n) => s.just(n)])
          await s.virtualTime().run(numbers.pipe(flatten(project), s.count()));
      await s.get(s.whenAll([3, 2, 1].map(s.timer)));
      await s.get(s.of([numbers], [numbers]).pipe(s.mergeMap(s.merge), s.count()));
      await s.get(s.of([numbers], [numbers]).pipe(s.concatMap(s.zip), s.count()));
      await s.settle(numbers.pipe(s.concatMap(s.fail), s.catchError(s.fail), s.catchError(s.just), s.count()));
      await s.get(s.singleDeferred((out, context) => void s.just(1).submit(out, context)));
      await numbers.pipe(s.mapAsync(s.just), s.count(), s.get);
      console.log('ran');`;
    expect(await run(body)).toEqual({ stdout: 'ran\n', stderr: '' });
  });

  it('a period is told from the indexes that have been passed before', async () => {
    const body = 'await s.range(0, 20).pipe(s.mergeMap(s.timer), s.count(), s.get); s.timer(0, 10);';
    expect((await run(body)).stderr).toContain('timer ignores argument 2');
  });

  it('the program runs on after a warning, which goes to stderr unless NODE_ENV is production', async () => {
    const body = 'console.log(await s.get(s.timer(0, 1000)));';
    expect(await run(body)).toEqual({
      stdout: '0\n',
      stderr: expect.stringMatching(/^sendrx: timer ignores .*\n$/),
    });
    expect(await run(body, { NODE_ENV: 'production' })).toEqual({ stdout: '0\n', stderr: '' });
  });
});

it('an ignored argument changes no result', async () => {
  expect(await valuesOf(sendrx.range(1, 2).pipe(s.concatMap!(sendrx.just, undefined, 7)))).toEqual([1, 2]);
  expect(takeWarnings()).toHaveLength(1);
});

it('a production bundle has no trace of the warnings', async () => {
  const bundle = async (mode: string) => {
    const { outputFiles } = await build({
      entryPoints: [path.join(root, 'dist/esm/index.js')],
      bundle: true,
      minify: true,
      format: 'esm',
      write: false,
      define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
    });
    return outputFiles[0]!.text;
  };
  const [development, production] = await Promise.all([bundle('development'), bundle('production')]);
  for (const text of ['console.warn', 'Did you mean', 'ignores', 'For a period', 'arrow function'])
    expect([text, development.includes(text), production.includes(text)]).toEqual([text, true, false]);
});
