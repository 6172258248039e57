import { virtualTime } from 'sendrx';
import { cron, timeline, timetable } from 'sendrx/timetable';
import { takeWarnings } from '../support/warnings.js';

const table = () => timetable({ clock: virtualTime() });
const line = () => timeline({ clock: virtualTime() });
const work = () => {};

it.each<[string, string, (options: object) => unknown]>([
  ['timetable', 'executor', (options) => timetable(options)],
  ['after', 'group', (options) => table().after(1, work, options)],
  ['at', 'description', (options) => table().at(1, work, options)],
  ['every', 'initialDelay', (options) => table().every(1, work, options)],
  ['cron', 'missed', (options) => table().cron('@daily', work, options)],
  ['shutdown', 'policy', (options) => table().shutdown(options)],
  ['cron', 'timezone', (options) => cron('@daily', options)],
  ['timeline', 'countDowntime', (options) => timeline(options)],
  ['addTimer', 'resolution', (options) => line().addTimer('round', 1, options)],
  ['serialize', 'kinds', (options) => line().serialize(options)],
])('%s warns once of a misspelt %s', (caller, name, call) => {
  for (const key of [name, `${name}x`, `${name}x`]) call({ [key]: undefined });
  expect(takeWarnings()).toEqual([`${caller} ignores the option "${name}x". Did you mean "${name}"?`]);
});

it('warns of an option that belongs to another method', () => {
  table().every(1, work, { timezone: 'UTC' } as never);
  expect(takeWarnings()).toEqual([expect.stringContaining('every ignores the option "timezone"')]);
});
