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
    map((tick) => {
      if (tick === 2) throw new Error('fuel leak');
      return 3 - tick;
    }),
  );
}

export const receiver: Receiver<number> = many({
  value: (seconds) => console.log(seconds),
  done: () => console.log('lift-off'),
  error: (error) => console.log('abort:', error),
  stopped: () => console.log('called off'),
});
