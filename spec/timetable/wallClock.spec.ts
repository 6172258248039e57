import { timetable } from 'sendrx/timetable';
import { DAY, HOUR, iso, machine, MINUTE } from './clocks.js';

function setUp(startAt?: string) {
  const clock = machine(startAt);
  const log: string[] = [];
  const note = () => void log.push(iso(clock.wallTime()).slice(5));
  return { clock, table: timetable({ clock }), log, note };
}

describe('at', () => {
  it.each([2 * HOUR, -HOUR, 500, -500, -3, -0.001])(
    'is on time after the wall clock moves by %d ms',
    (ms) => {
      const { clock, table } = setUp();
      const due = clock.wallTime() + 3 * HOUR;
      const lateness: number[] = [];
      table.at(due, () => lateness.push(clock.wallTime() - due));
      clock.advanceBy(MINUTE);
      clock.jump(ms);
      clock.advanceBy(5 * HOUR);
      expect(lateness).toHaveLength(1);
      expect(lateness[0]).toBeGreaterThanOrEqual(0);
      expect(lateness[0]).toBeLessThanOrEqual(1);
      expect(clock.pending()).toBe(0);
    },
  );

  it('is not early when the clock is put back at the last moment', () => {
    const { clock, table, log, note } = setUp();
    table.at(new Date('2030-01-01T00:01Z'), note);
    clock.advanceBy(MINUTE - 1);
    clock.jump(-MINUTE);
    clock.advanceBy(HOUR);
    expect(log).toEqual(['01-01T00:01Z']);
  });

  it('runs all that fell due in a sleep within a second of waking, in order; after is not moved', () => {
    const { clock, table, log } = setUp();
    for (const hours of [3, 1, 2, 30])
      table.at(clock.wallTime() + hours * HOUR, () => log.push(`at ${hours}`));
    table.after(MINUTE, () => log.push('after'));
    clock.jump(DAY);
    clock.advanceBy(1000);
    expect(log).toEqual(['at 1', 'at 2', 'at 3']);
  });

  it('is on time when it is added just after a jump', () => {
    const { clock, table, log } = setUp();
    table.at(clock.wallTime() + DAY, () => {});
    clock.jump(HOUR);
    table.at(clock.wallTime() + 10, () => log.push('ran'));
    clock.advanceBy(10);
    expect(log).toEqual(['ran']);
  });

  it('leaves nothing on the clock when it is cancelled', () => {
    const { clock, table, note } = setUp();
    table.at(clock.wallTime() + DAY, note).cancel();
    expect(clock.pending()).toBe(0);
  });
});

describe('every, with missed catchUp,', () => {
  it.each([
    ['jump', 0],
    ['stall', 8],
  ] as const)('after a %s of eight hours has %d runs to make up, and then keeps its period', (gap, owed) => {
    const { clock, table, log, note } = setUp();
    table.every(HOUR, note, { missed: 'catchUp' });
    clock[gap](8 * HOUR);
    clock.advanceBy(1000);
    expect(log).toHaveLength(owed);
    clock.advanceBy(HOUR);
    expect(log.slice(owed)).toEqual(['01-01T09:00Z']);
  });
});

describe('cron', () => {
  it.each([
    ['skip', ['01:00', '04:00']],
    ['catchUp', ['01:00', '02:00', '03:00', '04:00']],
  ] as const)('with missed %s wakes from a sleep with the runs %j', (missed, times) => {
    const { clock, table, log } = setUp();
    table.cron('@hourly', ({ due }) => log.push(iso(due).slice(11, 16)), { missed, timezone: 'UTC' });
    clock.jump(3.5 * HOUR);
    clock.advanceBy(HOUR);
    expect(log).toEqual(times);
  });

  it.each([
    ['0 1 * * *', 1.25 * HOUR, HOUR, ['01-01T01:00Z']],
    ['0 1 * * *', 1.25 * HOUR, DAY + HOUR, ['01-01T01:00Z', '12-31T01:00Z']],
    ['0 * * * *', HOUR, 500, ['01-01T01:00Z', '01-01T02:00Z']],
    ['0 * * * *', 1.25 * HOUR, HOUR, ['01-01T01:00Z', '01-01T01:00Z']],
  ])('%s, when at %d ms the clock goes back by %d, runs at %j', (expression, when, back, times) => {
    const { clock, table, log, note } = setUp();
    table.cron(expression, note, { timezone: 'UTC' });
    clock.advanceBy(when);
    clock.jump(-back);
    clock.advanceBy(1.5 * HOUR);
    expect(log).toEqual(times);
  });

  it('keeps a run that was moved by hand when the clock goes back, and then returns to the calendar', () => {
    const { clock, table, log, note } = setUp();
    table.cron('@hourly', note, { timezone: 'UTC' }).delay(10 * MINUTE);
    clock.jump(-HOUR);
    clock.advanceBy(3 * HOUR);
    expect(log).toEqual(['01-01T01:10Z', '01-01T02:00Z']);
  });

  it('leaves nothing on the clock when it was added as the clock went back', () => {
    const { clock, table, note } = setUp();
    table.cron('@hourly', note);
    clock.jump(-DAY);
    table.cron('@hourly', note);
    table.cancelAll();
    expect(clock.pending()).toBe(0);
  });
});
