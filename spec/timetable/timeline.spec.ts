import fc from 'fast-check';
import { type TimeExecutor, virtualTime } from 'sendrx';
import { probe } from 'sendrx/testing';
import { ClosedError, type Timeline, timeline, type TimelineOptions } from 'sendrx/timetable';
import { machine, withoutCalendar } from './clocks.js';

/** A timeline, and a log of its events as "time kind name numbers". */
function watched(clock: TimeExecutor, options: TimelineOptions = {}) {
  const line = timeline({ clock, ...options });
  const log: string[] = [];
  line.events.submit((event) => log.push([clock.now(), ...Object.values(event)].join(' ')));
  return { line, log };
}

function setUp() {
  const clock = virtualTime();
  return { clock, ...watched(clock) };
}

describe('items', () => {
  it('a timer ticks at its resolution, and then expires', () => {
    const { clock, line, log } = setUp();
    line.addTimer('t', 2500);
    clock.advanceBy(10_000);
    expect(log).toEqual(['1000 tick t 1500', '2000 tick t 500', '2500 expired t 1 0']);
    expect(line.inspect('t')).toMatchObject({ state: 'finished', remaining: 0, count: 1 });
    expect(clock.pending).toBe(0);
  });

  it('a repeating timer starts again', () => {
    const { clock, line, log } = setUp();
    line.addTimer('t', 100, { resolution: 50, repeat: true });
    clock.advanceBy(200);
    expect(log).toEqual(['50 tick t 50', '100 expired t 1 0', '150 tick t 50', '200 expired t 2 0']);
  });

  it('a pulse recurs, and an alarm rings once', () => {
    const { clock, line, log } = setUp();
    line.addPulse('p', 40);
    line.addAlarm('a', 50);
    line.addAlarm('now', 0);
    clock.advanceBy(120);
    expect(log).toEqual(['0 alarm now', '40 pulse p 1 0', '50 alarm a', '80 pulse p 2 0', '120 pulse p 3 0']);
  });

  it('a pulse of a fractional period neither drifts nor misses', () => {
    const clock = virtualTime({ startAt: 1.9e12 });
    const { line, log } = watched(clock);
    line.addPulse('p', 1000 / 60);
    clock.advanceBy(60_001);
    expect(log).toHaveLength(3600);
    expect(log.at(-1)).toBe(`${1.9e12 + 60_000} pulse p 3600 0`);
  });

  it('come out of a stall with one event, which says how many were missed', () => {
    const clock = machine();
    const { line, log } = watched(clock);
    line.addPulse('p', 100);
    line.addTimer('t', 1000, { resolution: 100 });
    clock.stall(450);
    clock.advanceBy(0);
    expect(log).toEqual(['450 pulse p 4 3', '450 tick t 600']);
  });

  const adders: [string, (line: Timeline) => void][] = [
    ['timer', (line) => line.addTimer('x', 100)],
    ['pulse', (line) => line.addPulse('x', 100)],
    ['alarm', (line) => line.addAlarm('x', 100)],
  ];
  describe.each(adders)('%s', (kind, add) => {
    it('stands still while it is paused; pausing or resuming twice is the same as once', () => {
      const { clock, line, log } = setUp();
      add(line);
      for (const method of ['pause', 'pause', 'resume'] as const) {
        clock.advanceBy(30);
        line[method]('x');
      }
      expect(line.inspect('x')).toMatchObject({
        kind,
        name: 'x',
        state: 'running',
        duration: 100,
        remaining: 70,
      });
      clock.advanceBy(30);
      line.resume('x');
      clock.advanceBy(40);
      expect(log).toEqual([expect.stringMatching(/^160 /)]);
    });

    it('starts afresh when it is reset, and stays paused if it was', () => {
      const { clock, line, log } = setUp();
      add(line);
      clock.advanceBy(150);
      line.reset('x');
      clock.advanceBy(10);
      expect(line.inspect('x')).toMatchObject({ state: 'running', remaining: 90, count: 0 });
      line.pause('x');
      line.reset('x');
      clock.advanceBy(500);
      expect(line.inspect('x')).toMatchObject({ state: 'paused', remaining: 100 });
      expect(log).toHaveLength(1);
    });

    it('is gone when it is removed', () => {
      const { clock, line } = setUp();
      add(line);
      expect([line.remove('x'), line.remove('x'), line.inspect('x')]).toEqual([true, false, undefined]);
      expect([line.list(), clock.pending]).toEqual([[], 0]);
    });
  });

  it('can be changed from inside an event', () => {
    const { clock, line, log } = setUp();
    line.addAlarm('snooze', 10);
    line.addPulse('once', 15);
    line.addAlarm('removed', 15);
    line.events.submit(({ kind }) => {
      if (kind === 'alarm') return line.reset('snooze');
      line.pause('once');
      line.remove('removed');
    });
    clock.advanceBy(30);
    expect(log).toEqual(['10 alarm snooze', '15 pulse once 1 0', '20 alarm snooze', '30 alarm snooze']);
  });
});

describe('events', () => {
  it('are a Many that waits for demand, and that one receiver can stop without the others', () => {
    const { clock, line, log } = setUp();
    const probed = probe(line.events, { clock, request: 1 });
    line.addPulse('p', 10);
    clock.advanceBy(30);
    expect(probed.values).toEqual([{ kind: 'pulse', name: 'p', count: 1, missed: 0 }]);
    probed.request(1);
    probed.stop();
    clock.advanceBy(10);
    expect([probed.values.length, probed.ending?.kind, log.length]).toEqual([2, 'stopped', 4]);
    expect(line.events.cardinality).toBe('many');
  });

  it('are done at close, after which the items can be read and not changed', () => {
    const { clock, line } = setUp();
    const probed = probe(line.events, { clock });
    line.addAlarm('a', 100);
    clock.advanceBy(30);
    const text = line.serialize();
    line[Symbol.dispose]();
    expect([probed.ending?.kind, clock.pending]).toEqual(['done', 0]);
    clock.advanceBy(500);
    line.close();
    expect([line.serialize(), line.inspect('a')?.remaining]).toEqual([text, 70]);
    for (const call of [() => line.addPulse('p', 1), () => line.reset('a'), () => line.remove('a')])
      expect(call).toThrow(ClosedError);
  });
});

describe('saving and restoring', () => {
  function saved() {
    const { clock, line } = setUp();
    line.addTimer('t', 1000, { resolution: 100 });
    line.addPulse('p', 100);
    line.addAlarm('a', 300);
    line.addAlarm('paused', 300);
    line.addAlarm('rung', 10);
    clock.advanceBy(150);
    line.pause('paused');
    return line;
  }

  it('goes on where it was, by default', () => {
    const clock = virtualTime({ startAt: 9000 });
    const { line, log } = watched(clock, { from: saved().serialize() });
    expect(line.list()).toEqual(saved().list());
    clock.advanceBy(50);
    expect(log).toEqual(['9050 tick t 800', '9050 pulse p 2 0']);
  });

  it('counts the downtime if asked to, for running items alone', () => {
    const clock = virtualTime({ startAt: 650 });
    const { line, log } = watched(clock, { from: saved().serialize(), countDowntime: true });
    expect(log).toEqual([]);
    clock.advanceBy(0);
    expect(log).toEqual(['650 tick t 400', '650 pulse p 6 4', '650 alarm a']);
    expect(line.list().map(({ remaining }) => remaining)).toEqual([350, 50, 0, 150, 0]);
  });

  it('counts no downtime when the system clock has gone back', () => {
    const line = timeline({ clock: virtualTime(), from: saved().serialize(), countDowntime: true });
    expect(line.list()).toEqual(saved().list());
  });

  it('keeps an overdue event through a second save', () => {
    const clock = virtualTime({ startAt: 5000 });
    const between = timeline({ clock, from: saved().serialize({ kinds: ['alarm'] }), countDowntime: true });
    const { log } = watched(clock, { from: between.serialize() });
    clock.advanceBy(0);
    expect(log).toEqual(['5000 alarm a']);
  });

  it('saves the chosen kinds', () => {
    const from = saved().serialize({ kinds: ['pulse', 'timer'] });
    expect(
      timeline({ clock: virtualTime(), from })
        .list()
        .map(({ name }) => name),
    ).toEqual(['t', 'p']);
  });

  it('takes any string for a name', () => {
    const { clock, line } = setUp();
    const names = ['__proto__', 'constructor', '', ' ', '2', '1', 'a"\\\r\n\0', '\ufeff', 'é😀', '\ud800'];
    for (const name of names) line.addAlarm(name, 1);
    const restored = timeline({ clock, from: Buffer.from(line.serialize()) });
    expect(restored.list().map(({ name }) => name)).toEqual(names);
    expect(restored.inspect('__proto__')?.name).toBe('__proto__');
    expect(restored.inspect('toString')).toBeUndefined();
  });

  it('works without a calendar, and says so when it is asked for the downtime', () => {
    const line = timeline({ clock: withoutCalendar() });
    line.addAlarm('a', 5);
    const from = line.serialize();
    expect(timeline({ clock: withoutCalendar(), from }).list()).toEqual(line.list());
    expect(() => timeline({ from, countDowntime: true })).toThrow('savedAt is null');
  });

  it('neither loses nor repeats an event, whichever event it is saved in', () => {
    const ms = fc.integer({ min: 1, max: 12 }).map((n) => n * 5);
    const items = fc.array(fc.tuple(fc.nat(3), ms, ms), { minLength: 1, maxLength: 5 });
    const property = fc.property(items, fc.nat(), (specs, pick) => {
      const { clock, line, log } = setUp();
      const saves: [number, string][] = [];
      line.events.submit(() => saves.push([clock.now(), line.serialize()]));
      for (const [index, [kind, duration, resolution]] of specs.entries()) {
        if (kind === 0) line.addAlarm(`${index}`, duration);
        else if (kind === 1) line.addPulse(`${index}`, duration);
        else line.addTimer(`${index}`, duration, { resolution, repeat: kind === 3 });
      }
      clock.advanceTo(200);
      const [startAt, from] = saves[pick % saves.length]!;
      const later = virtualTime({ startAt });
      const restored = watched(later, { from });
      later.advanceTo(200);
      expect(restored.log.sort()).toEqual(log.slice((pick % saves.length) + 1).sort());
      expect(restored.line.list()).toEqual(line.list());
    });
    fc.assert(property, { seed: 6 });
  });

  it('can always restore what it saves, at fractional times too', () => {
    const ms = fc.double({ min: 1, max: 50, noNaN: true });
    const property = fc.property(
      ms,
      ms,
      ms,
      fc.constantFrom(0, 1.9e12 + 0.1),
      (duration, resolution, step, startAt) => {
        const clock = virtualTime({ startAt });
        let line = timeline({ clock });
        line.addTimer('t', duration, { resolution, repeat: true });
        for (let round = 0; round < 10; round++) {
          clock.advanceBy(step);
          line.close();
          line = timeline({ clock, from: line.serialize(), countDowntime: true });
        }
        expect(Math.abs(line.inspect('t')!.count - (10 * step) / duration)).toBeLessThan(1.01);
      },
    );
    fc.assert(property, { seed: 6 });
  });
});

describe('bad arguments', () => {
  const { line } = setUp();
  line.addAlarm('taken', 1);
  const bad = (value: unknown) => value as never;
  it.each([
    [() => timeline({ clock: bad({}) }), TypeError, 'timeline: clock'],
    [() => timeline({ from: bad({ version: 1 }) }), TypeError, 'timeline: from'],
    [() => timeline({ from: bad(null) }), TypeError, 'timeline: from'],
    [() => timeline({ countDowntime: bad('yes') }), RangeError, 'timeline: countDowntime'],
    [() => timeline({ clock: withoutCalendar(), countDowntime: true }), TypeError, 'timeline: clock'],
    [() => line.addTimer('x', 0), RangeError, 'addTimer: duration'],
    [() => line.addTimer('x', 1, { resolution: 0 }), RangeError, 'addTimer: resolution'],
    [() => line.addTimer('x', 1, { repeat: bad(3) }), RangeError, 'addTimer: repeat'],
    [() => line.addPulse('x', -1), RangeError, 'addPulse: period'],
    [() => line.addAlarm('x', Infinity), RangeError, 'addAlarm: ms'],
    [() => line.addAlarm(bad(1), 1), TypeError, 'addAlarm: name'],
    [() => line.addPulse('taken', 1), RangeError, 'addPulse: name'],
    [() => line.pause('x'), RangeError, 'pause: name'],
    [() => line.serialize({ kinds: bad('timer') }), TypeError, 'serialize: kinds'],
    [() => line.serialize({ kinds: [bad('timers')] }), RangeError, 'serialize: each of kinds'],
  ])('throw at the call, and change nothing: %#', (call, kind, start) => {
    expect(call).toThrow(kind);
    expect(call).toThrow(`${start} must be`);
    expect(line.list()).toMatchObject([{ name: 'taken', kind: 'alarm' }]);
  });
});
