import { EventEmitter } from 'node:events';
import * as rx from 'rxjs';
import * as sendrx from 'sendrx';
import * as bridge from 'sendrx/rxjs';

const loose = { ...sendrx, ...bridge } as unknown as Record<string, (...args: unknown[]) => unknown>;
const { asyncScheduler } = rx;
const [f, target, clock] = [() => [], new EventTarget(), sendrx.virtualTime()];
const { signal } = new AbortController();
const buffer = { limit: 5, overflow: 'dropOldest' };

const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
const warnings = () => warn.mock.calls.map(([message]) => message);
beforeEach(() => warn.mockClear());

it.each<[string, string, unknown[]]>([
  ['from', 'a scheduler. Give the run a clock', [[1], asyncScheduler]],
  ['from', 'the option "limt". Did you mean "limit"?', [rx.EMPTY, { limt: 1 }]],
  ['from', 'argument 3', [[1], undefined, f]],
  ['fromEvent', 'argument 4. For a result selector, use map.', [target, 'ping', {}, f]],
  ['fromEvent', 'the option "pasive". Did you mean "passive"?', [target, 'ping', { pasive: true }]],
  ['groupBy', 'the option "element". Use map on each group.', [f, { element: f }]],
  ['groupBy', 'the option "connector". Its options are: duration,', [f, { connector: f }]],
  ['groupBy', 'argument 3. Write groupBy(keyOf, { duration }).', [f, undefined, f]],
  ['expand', 'a scheduler', [f, undefined, asyncScheduler]],
  ['expand', 'the option "concurrent". Did you mean "concurrency"?', [f, { concurrent: 2 }]],
  ['windowCount', 'the option "evry". Did you mean "every"?', [2, { evry: 1 }]],
  ['windowCount', 'argument 3', [2, {}, 1]],
  ['windowTime', 'a scheduler', [10, asyncScheduler]],
  ['windowTime', 'argument 3. Write windowTime(ms, { every, maxSize }).', [10, undefined, 5]],
  ['windowTime', 'the option "maxsize". Did you mean "maxSize"?', [10, { maxsize: 5 }]],
  ['fromObservable', 'the option "overflows". Did you mean "overflow"?', [rx.EMPTY, { overflows: 'error' }]],
  ['fromObservable', 'a scheduler', [rx.EMPTY, {}, asyncScheduler]],
  ['singleFromObservable', 'argument 2', [rx.EMPTY, { defaultValue: 0 }]],
  ['toObservable', 'a scheduler', [sendrx.empty(), { scheduler: asyncScheduler }]],
  ['toObservable', 'the option "limit". Its options are: clock, signal.', [sendrx.empty(), { limit: 1 }]],
  ['toRxOperator', 'the option "clok". Did you mean "clock"?', [sendrx.take(1), { clok: clock }]],
  ['toRxOperator', 'argument 3. For several steps', [sendrx.take(1), undefined, sendrx.take(1)]],
  ['toScheduler', 'argument 2', [clock, {}]],
  ['fromScheduler', 'argument 2', [asyncScheduler, {}]],
])('%s warns once that it ignores %s', (name, what, args) => {
  for (let call = 0; call < 2; call++) {
    const result = loose[name]!(...args);
    if (name === 'toRxOperator') rx.EMPTY.pipe(result as never);
  }
  expect(warnings()).toEqual([expect.stringContaining(`sendrx: ${name} ignores ${what}`)]);
});

it('says nothing of the options that each takes', () => {
  const calls: [string, ...unknown[]][] = [
    ['from', rx.EMPTY, buffer],
    ['fromEvent', target, 'ping', { ...buffer, capture: true, passive: true, once: true, signal }],
    ['fromEvent', new EventEmitter(), 'ping', undefined, undefined],
    ['groupBy', f, { ...buffer, duration: f }],
    ['expand', f, { concurrency: 1 }],
    ['windowCount', 2, { ...buffer, every: 1 }],
    ['windowTime', 2, { ...buffer, every: 1, maxSize: 1 }],
    ['fromObservable', rx.EMPTY, buffer],
    ['toObservable', sendrx.empty(), { clock, signal }],
  ];
  for (const [name, ...args] of calls) loose[name]!(...args);
  rx.EMPTY.pipe(loose.toRxOperator!(sendrx.take(1), { ...buffer, clock, signal }) as never).subscribe();
  expect(warnings()).toEqual([]);
});

it('nor of the index that mergeMap and map pass, or a run’s context as options', () => {
  const firsts = sendrx.from([rx.of(1), rx.of(2)]).pipe(sendrx.mergeMap(bridge.singleFromObservable));
  expect(firsts.pipe(sendrx.toArray(), sendrx.getSync)).toEqual([1, 2]);
  [clock, clock].map(bridge.toScheduler);
  sendrx.noneDeferred((_out, context) => void bridge.toObservable(sendrx.empty(), context)).submit();
  expect(warnings()).toEqual([]);
});
