import { first, take, virtualTime } from 'sendrx';
import { probe } from 'sendrx/testing';
import { cron, timetable } from 'sendrx/timetable';
import { runProgram } from '../support/programs.js';
import { run, runSlowly } from '../support/run.js';
import { DAY, HOUR, iso, machine, MINUTE, withoutCalendar } from './clocks.js';

function runsOf(expression: string, timezone: string, start: string, span: number) {
  const clock = virtualTime({ startAt: new Date(start) });
  const times: string[] = [];
  timetable({ clock }).cron(expression, () => times.push(iso(clock.wallTime())), { timezone });
  clock.advanceBy(span);
  return times;
}

describe('expressions', () => {
  it.each(['0 9 * JAN MON', '0 9 * jan mon', '0 9 * jAn MoN', '0 9 * January MONDAY', ' 0 0 9 * 1 1 * '])(
    '%j means Mondays in January',
    (expression) => {
      expect(runsOf(expression, 'UTC', '2030-01-20', 60 * DAY)).toEqual([
        '2030-01-21T09:00Z',
        '2030-01-28T09:00Z',
      ]);
    },
  );

  it.each([
    ['0 0 * jul wed', '2030-07-03T00:00Z'],
    ['0 0 * * saturday-Sunday', '2030-01-05T00:00Z'],
    ['0 0 L 2 *', '2030-02-28T00:00Z'],
    ['0 0 29 2 *', '2032-02-29T00:00Z'],
    ['0 0 * * fri#2', '2030-01-11T00:00Z'],
    ['0 0 * * fri#L', '2030-01-25T00:00Z'],
    ['0 0 5W * *', '2030-01-04T00:00Z'],
    ['0 0 13 * fri', '2030-01-04T00:00Z'],
    ['0 0 13 * +fri', '2030-09-13T00:00Z'],
    ['@Monthly', '2030-02-01T00:00Z'],
  ])('%s first runs at %s', (expression, time) => {
    const table = timetable({ clock: virtualTime({ startAt: new Date('2030-01-01') }) });
    expect(iso(table.cron(expression, () => {}, { timezone: 'UTC' }).nextRun!)).toBe(time);
  });

  it('cover a year in one advance', () => {
    expect(runsOf('0 9 * * 1-5', 'America/New_York', '2030-01-01', 365 * DAY)).toHaveLength(261);
    expect(runsOf('@hourly', 'America/New_York', '2030-01-01', 365 * DAY)).toHaveLength(365 * 24);
  });

  it('leave the table when no time is left', () => {
    const clock = virtualTime({ startAt: new Date('2030-06-01') });
    const table = timetable({ clock });
    expect(table.cron('0 0 0 1 1 * 2029', () => {}).nextRun).toBeUndefined();
    table.cron('0 0 * 1 1 * 2031', () => {});
    expect(table.size).toBe(1);
    clock.advanceBy(365 * DAY);
    expect([table.size, clock.pending]).toEqual([0, 0]);
  });

  it('stay right when there are more than are kept parsed', () => {
    const clock = virtualTime();
    const table = timetable({ clock });
    const minutes: number[] = [];
    for (let minute = 1; minute <= 200; minute++) {
      const expression = `${minute % 60} ${Math.floor(minute / 60)} * * *`;
      table.cron(expression, ({ due }) => minutes.push((due % DAY) / MINUTE), { timezone: 'UTC' });
    }
    clock.advanceBy(2 * DAY);
    expect(minutes).toEqual(Array.from({ length: 400 }, (_, index) => (index % 200) + 1));
  });

  it.each([
    ['', undefined, RangeError, 'expression "" is not valid'],
    ['* * * *', undefined, RangeError, 'five, six, or seven'],
    ['61 * * * *', undefined, RangeError, 'minute: 61'],
    ['0 0 * * moonday', undefined, RangeError, 'is not valid'],
    ['2030-01-01T00:00:00', undefined, RangeError, 'is not valid'],
    ['0 0 30 2 *', undefined, RangeError, 'one that some date matches'],
    ['1,'.repeat(1e6), undefined, RangeError, 'at most 1000 characters'],
    [5, undefined, TypeError, 'expression must be a string'],
    ['@daily', 'Mars/Olympus', RangeError, 'timezone must be the name of a time zone'],
    ['@daily', '', RangeError, 'timezone'],
    ['@daily', 2, TypeError, 'timezone'],
  ])('throw at the call when they are bad: %#', (expression, timezone, kind, message) => {
    const options = { timezone } as never;
    const table = timetable({ clock: virtualTime() });
    for (const call of [
      () => cron(expression as never, options),
      () => table.cron(expression as never, () => {}, options),
    ]) {
      expect(call).toThrow(kind);
      expect(call).toThrow(message);
    }
  });
});

describe('daylight saving', () => {
  // New York skips from 02:00 to 03:00 at 07:00Z on 10 March 2024, and repeats from 01:00 at 06:00Z on 3 November.
  it.each([
    ['30 2 * * *', '2024-03-10T04:00Z', ['07:00']],
    ['30 2,4 * * *', '2024-03-10T04:00Z', ['07:00', '08:30']],
    ['0 2,3 * * *', '2024-03-10T04:00Z', ['07:00']],
    ['30 1 * * *', '2024-11-03T04:00Z', ['05:30']],
    ['*/30 1-2 * * *', '2024-11-03T04:00Z', ['05:00', '05:30', '07:00', '07:30']],
    ['30 1 * * *', '2024-11-03T06:10Z', []],
    ['30 * * * *', '2024-11-03T04:00Z', ['04:30', '05:30', '06:30', '07:30', '08:30']],
    ['30 * * * *', '2024-03-10T04:00Z', ['04:30', '05:30', '06:30', '07:30', '08:30']],
  ])('runs %s from %s at %j', (expression, start, times) => {
    expect(runsOf(expression, 'America/New_York', start, 5 * HOUR).map((time) => time.slice(11, 16))).toEqual(
      times,
    );
  });

  const changes = [
    ['Europe/London', '2024-03-31'],
    ['Europe/London', '2024-10-27'],
    ['Australia/Lord_Howe', '2024-04-06'],
    ['Australia/Lord_Howe', '2024-10-05'],
    ['America/Nuuk', '2024-03-31'],
    ['America/Havana', '2024-11-03'],
    ['America/Santiago', '2024-04-07'],
    ['America/St_Johns', '2024-03-10'],
    ['Pacific/Apia', '2011-12-30'],
    ['Asia/Kathmandu', '2024-01-01'],
  ];
  it.each(changes)('agrees with watching a clock in %s around %s', (timeZone, date) => {
    const start = Date.parse(date) - 4 * DAY;
    const format = new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'short' });
    const step = 15 * MINUTE;
    const shown = Array.from({ length: (7 * DAY) / step + 1 }, (_, index) => {
      const instant = start + index * step;
      return { instant, local: Date.parse(`${format.format(instant).replace(' ', 'T')}Z`) };
    });
    const watch = (matches: (local: Date) => boolean, once: boolean) => {
      let furthest = shown[0]!.local;
      return shown.slice(1).flatMap(({ instant, local }) => {
        const reached = once ? [] : [local];
        while (once && furthest < local) reached.push((furthest += step));
        return reached.some((time) => matches(new Date(time))) ? [iso(instant)] : [];
      });
    };
    const actual = (expression: string) => runsOf(expression, timeZone, iso(start), 7 * DAY);

    for (const hours of [[0], [1], [2], [23], [0, 1, 2, 3, 23]]) {
      const matches = (local: Date) =>
        hours.includes(local.getUTCHours()) && local.getUTCMinutes() % 45 === 0;
      expect(actual(`0,45 ${hours} * * *`)).toEqual(watch(matches, true));
    }
    for (let day = 0; day < 7; day++) {
      const matches = (local: Date) => local.getUTCDay() === day && local.getUTCMinutes() === 15;
      expect(actual(`15 * * * ${day}`)).toEqual(watch(matches, false));
    }
  });

  it('is that of the system when no zone is given', async () => {
    const code = `
      import { virtualTime } from 'sendrx';
      import { cron } from 'sendrx/timetable';
      const clock = virtualTime({ startAt: new Date('2024-03-09') });
      cron('30 2 * * *').submit((date) => console.log(date.toISOString()), { clock });
      cron('0 0 2 10 3 * 2024', { timezone: 'UTC' }).submit((date) => console.log(date.toISOString()), { clock });
      clock.advanceBy(${3 * DAY});`;
    const env = { TZ: 'America/New_York' };
    const { stdout } = await runProgram(process.execPath, ['--input-type=module', '-e', code], { env });
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => iso(new Date(line))),
    ).toEqual(['2024-03-09T07:30Z', '2024-03-10T02:00Z', '2024-03-10T07:00Z', '2024-03-11T06:30Z']);
  });
});

describe('cron as a sender', () => {
  const minutes = cron('* * * * *');

  it.each([run, runSlowly])('sends each due time when it comes: %p', async (runner) => {
    const { signals, clock } = await runner(minutes.pipe(take(2)));
    expect(signals).toEqual([
      { kind: 'value', value: new Date(MINUTE), time: MINUTE },
      { kind: 'value', value: new Date(2 * MINUTE), time: 2 * MINUTE },
      { kind: 'done', time: 2 * MINUTE },
    ]);
    expect([minutes.cardinality, clock.pending]).toEqual(['many', 0]);
  });

  it('waits without a timer while there is no demand, and skips those times', () => {
    const probed = probe(minutes, { request: 1 });
    probed.clock.advanceBy(5.5 * MINUTE);
    expect(probed.clock.pending).toBe(0);
    probed.request(1);
    probed.clock.advanceBy(HOUR);
    expect(probed.values).toEqual([new Date(MINUTE), new Date(6 * MINUTE)]);
  });

  it('stops from outside and from inside', () => {
    const outside = probe(minutes, { request: 5 });
    outside.stop();
    const inside = probe(minutes, { request: 5, onValue: (_, up) => up.stop() });
    inside.clock.advanceBy(HOUR);
    for (const { ending, clock } of [outside, inside])
      expect([ending?.kind, clock.pending]).toEqual(['stopped', 0]);
    expect(inside.values).toHaveLength(1);
  });

  it.each([
    [0, ['value', 'done']],
    [1000 * DAY, ['done']],
  ])('is done when no time is left, from %d', async (startAt, kinds) => {
    const once = cron('0 0 0 1 1 * 1971', { timezone: 'UTC' });
    const { signals } = await runSlowly(once, { clock: virtualTime({ startAt }) });
    expect(signals.map(({ kind }) => kind)).toEqual(kinds);
  });

  it('does not send a time twice when the clock is put back between two requests', () => {
    const clock = machine();
    const probed = probe(minutes, { clock, request: 1 });
    clock.advanceBy(MINUTE);
    clock.jump(-500);
    probed.request(1);
    clock.advanceBy(2 * MINUTE);
    expect(probed.values.map(iso)).toEqual(['2030-01-01T00:01Z', '2030-01-01T00:02Z']);
  });

  it('fails on a clock that has no calendar', () => {
    const { ending } = probe(minutes.pipe(first()), { clock: withoutCalendar(), request: 1 });
    expect(ending).toMatchObject({ kind: 'error', error: { message: expect.stringContaining('wallTime') } });
  });
});
