import { fail, interval, never, range, realTime, timer, virtualTime } from 'sendrx';
import { probe, RuleViolation } from 'sendrx/testing';
import { takeUnhandled } from '../support/lostErrors.js';
import { handWritten } from './handWritten.js';

it('requests and stops by hand, and gives each signal its time', async () => {
  const run = probe(interval(10));
  run.clock.advanceBy(25);
  expect([run.values, run.ending]).toEqual([[], undefined]);
  run.request(2);
  run.clock.advanceBy(75);
  run.stop();
  expect(run.signals).toEqual([
    { kind: 'value', value: 0, time: 30 },
    { kind: 'value', value: 1, time: 40 },
    { kind: 'stopped', time: 100 },
  ]);
  expect(await run.finished).toEqual({ kind: 'stopped' });
});

it('takes an error as an ending like any other', () => {
  expect(probe(fail(undefined)).ending).toEqual({ kind: 'error', error: undefined });
});

it('requests and stops from inside the callbacks', () => {
  const run = probe(range(0, Infinity), {
    onStart: (up) => up.request(1),
    onValue: (value, up) => (value < 2 ? up.request(1) : up.stop()),
  });
  expect([run.values, run.ending]).toEqual([[0, 1, 2], { kind: 'stopped' }]);
});

it('passes on the clock and the signal', async () => {
  const clock = virtualTime({ startAt: 5 });
  expect(probe(never(), { clock, signal: AbortSignal.abort() }).signals).toEqual([
    { kind: 'stopped', time: 5 },
  ]);
  expect(await probe(timer(1), { clock: realTime, request: 1 }).finished).toEqual({ kind: 'done' });
});

describe.each([
  ['starts twice', 2],
  ['sends before starting', 2],
  ['ends twice', 2],
  ['ignores demand', 3],
  ['finishes its batch', 4],
  ['ends before its clean-up', 5],
  ['re-enters', 6],
])('a sender that %s', (flaw, rule) => {
  const start = (onViolation?: (violation: RuleViolation) => void) => {
    const state = { open: 0 };
    return probe(handWritten(3, flaw, state), {
      request: rule === 3 ? 0 : 3,
      onValue: (_value, up) => (rule === 4 ? up.stop() : up.request(1)),
      isCleanedUp: () => state.open === 0,
      onViolation,
    });
  };

  it(`has rule ${rule} thrown at it`, () => {
    expect(() => start()).toThrow(`Rule ${rule} was broken`);
  });

  it('is reported to onViolation in place of that, and to every reader', async () => {
    const heard: RuleViolation[] = [];
    const run = start((violation) => heard.push(violation));
    expect(heard[0]).toMatchObject({ rule });
    for (const part of ['signals', 'values', 'ending'] as const) expect(() => run[part]).toThrow(heard[0]);
    await expect(run.finished).rejects.toBe(heard[0]);
  });
});

it('does not take what onValue throws for a violation', () => {
  const onViolation = jest.fn();
  const onValue = () => {
    throw undefined;
  };
  probe(range(0, 3), { request: 1, onValue, onViolation });
  expect(takeUnhandled()).toEqual([undefined]);
  expect(onViolation).not.toHaveBeenCalled();
});

it.each([
  [() => probe(1 as never), 'sender must be a sender'],
  [() => probe(never(), null as never), 'options must be an object'],
  [() => probe(never(), { request: -1 }), 'request must be an integer'],
  [() => probe(never(), { clock: {} as never }), 'clock must be a clock'],
  [() => probe(never(), { onStart: 1 as never }), 'onStart must be a function'],
])('refuses bad arguments (%#)', (call, message) => {
  expect(call).toThrow(`probe: ${message}`);
});
