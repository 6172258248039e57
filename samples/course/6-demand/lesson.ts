import {
  filter,
  flow,
  from,
  type ManySender,
  type Receiver,
} from 'sendrx';
import { type Recorder, trace } from 'sendrx/trace';

function* naturals(): Generator<number> {
  for (let n = 1; ; n++) yield n;
}

export function sender(rec: Recorder): ManySender<number> {
  return from(naturals()).pipe(
    trace('naturals', rec),
    filter((n) => n % 2 === 0),
  );
}

export const receiver: Receiver<number> = flow({
  starting: (up) => up.request(2),
  value: (n) => console.log(n),
  stopped: () => console.log('stopped'),
});
