import {
  delay,
  just,
  type SingleSender,
  tap,
  timer,
  using,
  whenAny,
} from 'sendrx';
import { type Recorder, trace } from 'sendrx/trace';

export function sender(rec: Recorder): SingleSender<string> {
  // Each mirror's connection takes 500 ms to close.
  const mirror = (name: string, ms: number): SingleSender<string> =>
    using(
      () => console.log(`${name} is open`),
      () => just(name).pipe(delay(ms)),
      () =>
        timer(500).pipe(tap(() => console.log(`${name} is closed`))),
    ).pipe(trace(name, rec));

  return whenAny([mirror('near', 1500), mirror('far', 5000)]);
}
