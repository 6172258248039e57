import * as sendrx from 'sendrx';

const s = sendrx as unknown as Record<string, (...args: unknown[]) => unknown>;
const f = () => {};

const takesAFunction = `noneDeferred singleDeferred manyDeferred flowDeferred operator forEach toCallback defer task fromCallback using map
  filter tap scan takeWhile skipWhile distinct distinctUntilChanged groupBy expand reduce first last count every find mergeMap concatMap
  switchMap exhaustMap mapAsync catchError mapError catchStopped finalize andThen recover scoped checkStatus coroutine onUnhandledError onDroppedError
  debounce audit throttle delayWhen mergeScan switchScan throwIfEmpty`;
const takesANumber =
  'take takeLast skip skipLast elementAt replaySubject bufferCount prefetch shareReplay delay debounceTime throttleTime auditTime sampleTime bufferTime timeout rateLimit repeat retry timer interval scheduleAfter';
const takesAnObject = `none single many flow forward submit get settle getSync from fromEvent takeUntil skipUntil merge concat zip combineLatest race
  withLatestFrom whenAll whenSeq whenAllSettled whenAny catchEach batch cache toReadableStream backoff buffer subject schedule on via withClock withContext readContext
  strand priorityExecutor withTime virtualTime scope contextKey defineError sample partition mergeAll mergeWith concatWith combineLatestWith zipWith raceWith`;
const names = (list: string) => list.split(/\s+/);

function thrownBy(call: () => unknown) {
  try {
    call();
  } catch (error) {
    return String(error);
  }
}

it.each(names(`${takesAFunction} ${takesAnObject}`))(
  '%s(42) names the function, the parameter and the value',
  (name) => {
    expect(thrownBy(() => s[name]!(42))).toMatch(
      new RegExp(`^TypeError: ${name}: \\S+ must be .*, but got 42$`),
    );
  },
);

it.each(names(takesANumber))('%s tells a wrong type from a wrong number', (name) => {
  expect(thrownBy(() => s[name]!('5'))).toMatch(
    new RegExp(`^TypeError: ${name}: \\w+ must be .*, but got "5"$`),
  );
  for (const bad of [-1, NaN])
    expect(thrownBy(() => s[name]!(bad))).toMatch(new RegExp(`^RangeError: ${name}: .*, but got ${bad}$`));
});

it.each<[string, unknown[], string]>([
  ['mergeMap', [f, { concurrency: 0 }], 'concurrency'],
  ['mergeMap', [f, 4], 'options'],
  ['mapAsync', [f, { concurrency: 1.5 }], 'concurrency'],
  ['takeWhile', [f, true], 'options'],
  ['subject', [{ overflow: 'drop' }], 'overflow'],
  ['from', [[], { limit: -1 }], 'limit'],
  ['flowDeferred', [f, { live: 1 }], 'live'],
  ['prefetch', [0], 'count'],
  ['mergeMap', [f, { key: 'id' }], 'key'],
  ['mapAsync', [f, { key: f, lookAhead: 0 }], 'lookAhead'],
  ['groupBy', [f, { duration: 5 }], 'duration'],
  ['batch', [{ maxSize: 0 }], 'maxSize'],
  ['batch', [{ maxWait: -1 }], 'maxWait'],
  ['batch', [{ maxWeight: 0, weigh: f }], 'maxWeight'],
  ['batch', [{ maxWeight: 5 }], 'weigh'],
  ['cache', [{ maxAge: -1 }], 'maxAge'],
  ['onDiscard', [() => true, f], 'pattern'],
  ['onDiscard', [Error], 'handler'],
  ['defineError', ['Odd', f, { extends: Map }], 'extends'],
  ['toReadableStream', [sendrx.just(1), { highWaterMark: 0.5 }], 'highWaterMark'],
  ['range', [0], 'count'],
  ['merge', [[[], null]], 'inputs[1]'],
  ['retry', [{ delay: -1 }], 'delay'],
  ['repeat', [{ delay: -1 }], 'delay'],
  ['timeout', [{}], 'each'],
  ['timeout', [{ first: -1 }], 'first'],
  ['timeout', [{ each: 1, with: [] }], 'with'],
  ['interval', [1, { first: NaN }], 'first'],
  ['merge', [[], { concurrency: 0 }], 'concurrency'],
  ['combineLatest', [{ a: 1 }], 'inputs["a"]'],
  ['distinctUntilKeyChanged', [f], 'key'],
  ['partition', [[], 1], 'predicate'],
  ['pipe', [f, 1], 'each step'],
  ['share', [{ resetOnError: 'no' }], 'resetOnError'],
  ['shareReplay', [{ bufferSize: 0 }], 'bufferSize'],
  ['shareReplay', [{ windowTime: -1 }], 'windowTime'],
  ['shareReplay', [{ refCount: 1 }], 'refCount'],
  ['replaySubject', [1, { maxAge: 0 }], 'maxAge'],
  ['stateSubject', [1, { limit: -1 }], 'limit'],
  ['backoff', [{ jitter: 2 }], 'jitter'],
  ['catchWhen', [() => true, f], 'pattern'],
  ['get', [sendrx.just(1), { signal: {} }], 'signal'],
  ['get', [sendrx.just(1), { clock: sendrx.inline }], 'clock'],
])('%s(%j) names %s', (name, args, parameter) => {
  expect(thrownBy(() => s[name]!(...args))).toContain(`${name}: ${parameter} must be`);
});

it('an operator refuses what is no sender, and pipe what is no function', () => {
  expect(thrownBy(() => sendrx.map(f)([] as never))).toBe(
    'TypeError: map: source must be a sender, but got an array',
  );
  expect(thrownBy(() => sendrx.just(1).pipe(undefined as never))).toContain(
    'pipe: each step must be a function',
  );
});
