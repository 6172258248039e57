import {
  interval,
  many,
  type ManySender,
  map,
  type Receiver,
  take,
} from 'sendrx';
import { type Recorder, trace } from 'sendrx/trace';

export function sender(rec: Recorder): ManySender<number> {
  return interval(1000).pipe(
    trace('ticks', rec),
    take(3),
    map((tick) => 3 - tick),
  );
}

export const receiver: Receiver<number> = many({
  value: (seconds) => console.log(seconds),
  done: () => console.log('lift-off'),
  stopped: () => console.log('called off'),
});
