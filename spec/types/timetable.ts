import { expectTypeOf } from 'expect-type';
import { fail, type ManySender, timer, virtualTime } from 'sendrx';
import {
  cron,
  type TaskContext,
  type TaskHandle,
  timeline,
  type TimelineEvent,
  timetable,
} from 'sendrx/timetable';
import { match } from 'ts-pattern';

const table = timetable({ clock: virtualTime() });

expectTypeOf(table.after(1, () => {})).toEqualTypeOf<TaskHandle>();
expectTypeOf(table.every(1, async () => 1).nextRun).toEqualTypeOf<number | undefined>();
table.at(new Date(), () => timer(1));
table.cron('@daily', () => fail('declared'), { timezone: 'UTC', overlap: 'queue', missed: 'catchUp' });
table.after(1, (context) => expectTypeOf(context).toEqualTypeOf<TaskContext>());
table.onError(({ error }) => expectTypeOf(error).toBeUnknown());
expectTypeOf(table.shutdown({ policy: 'drop' })).toEqualTypeOf<Promise<boolean>>();
expectTypeOf(table).toExtend<AsyncDisposable>();
expectTypeOf<TaskHandle>().toExtend<Disposable>();

// @ts-expect-error A task is a function, so that each run makes its own work.
table.after(1, timer(1));
// @ts-expect-error A single run cannot overlap.
table.after(1, () => {}, { overlap: 'allow' });
// @ts-expect-error A calendar has no mode.
table.cron('@daily', () => {}, { mode: 'delay' });

expectTypeOf(cron('@daily')).toEqualTypeOf<ManySender<Date>>();
expectTypeOf(timeline().events).toEqualTypeOf<ManySender<TimelineEvent>>();

declare const event: TimelineEvent;
const allButAlarms = match(event)
  .with({ kind: 'tick' }, ({ remaining }) => remaining)
  .with({ kind: 'expired' }, { kind: 'pulse' }, ({ count }) => count);
expectTypeOf(allButAlarms.with({ kind: 'alarm' }, () => 0).exhaustive()).toBeNumber();
// @ts-expect-error Alarms are not handled.
allButAlarms.exhaustive();
