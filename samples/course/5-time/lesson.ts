import {
  debounceTime,
  delay,
  just,
  type ManySender,
  merge,
} from 'sendrx';
import { type Recorder, trace } from 'sendrx/trace';

export function sender(rec: Recorder): ManySender<string> {
  const typing = merge([
    just('s').pipe(delay(300)),
    just('se').pipe(delay(600)),
    just('sen').pipe(delay(900)),
    just('send').pipe(delay(2000)),
    just('sendrx').pipe(delay(2300)),
  ]);

  return typing.pipe(trace('typing', rec), debounceTime(500));
}
