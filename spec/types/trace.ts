import { expectTypeOf } from 'expect-type';
import {
  empty,
  eventLoop,
  type Executor,
  just,
  type ManySender,
  type NoneSender,
  priorityExecutor,
  type PriorityExecutor,
  realTime,
  type SingleSender,
  type TimeExecutor,
} from 'sendrx';
import { recorder, toSvg, toText, trace } from 'sendrx/trace';

const rec = recorder();
declare const users: ManySender<{ name: string }, RangeError>;

// A step keeps the type of any sender, even when it is made ahead of the pipe.
const step = trace('a', rec);
expectTypeOf(users.pipe(step)).toEqualTypeOf<typeof users>();
expectTypeOf(just(1).pipe(step)).toEqualTypeOf<SingleSender<number>>();
expectTypeOf(empty().pipe(step)).toEqualTypeOf<NoneSender>();
expectTypeOf(users.pipe(trace('a', rec, { describe: (user) => user.name }))).toEqualTypeOf<typeof users>();
// @ts-expect-error describe must take the values of the pipe
users.pipe(trace('a', rec, { describe: (n: number) => n.toFixed() }));

expectTypeOf(rec.executor('a', eventLoop)).toEqualTypeOf<Executor>();
expectTypeOf(rec.executor('a', realTime)).toEqualTypeOf<TimeExecutor>();
expectTypeOf(rec.executor('a', priorityExecutor(eventLoop))).toEqualTypeOf<PriorityExecutor>();

for (const event of rec.events) {
  if (event.kind === 'request') expectTypeOf(event.count).toBeNumber();
  if (event.kind === 'value') expectTypeOf(event.text).toBeString();
  if (event.kind === 'began') expectTypeOf(event.job).toBeNumber();
}

toText({ events: rec.events.filter((event) => event.lane === 'a') });
// @ts-expect-error there is no such theme
toSvg(rec, { theme: 'sepia' });
