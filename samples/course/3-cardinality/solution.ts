import {
  concat,
  delay,
  ignoreElements,
  interval,
  just,
  type ManySender,
  take,
  timer,
  toArray,
} from 'sendrx';
import { type Recorder, trace } from 'sendrx/trace';

export function sender(rec: Recorder): ManySender<unknown> {
  const connect = timer(500).pipe(ignoreElements());
  const greeting = just('hello').pipe(delay(500));
  const readings = interval(500).pipe(take(3), toArray());
  console.log(
    connect.cardinality,
    greeting.cardinality,
    readings.cardinality,
  );

  return concat([
    connect.pipe(trace('connect', rec)),
    greeting.pipe(trace('greeting', rec)),
    readings.pipe(trace('readings', rec)),
  ]);
}
