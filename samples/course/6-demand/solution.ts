import {
  filter,
  flow,
  from,
  type ManySender,
  type Receiver,
  type Upstream,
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

let upstream: Upstream;

export const receiver: Receiver<number> = flow({
  starting: (up) => {
    upstream = up;
    up.request(1);
  },
  value: (n) => {
    console.log(n);
    if (n < 8) upstream.request(1);
    else upstream.stop();
  },
  stopped: () => console.log('stopped'),
});
