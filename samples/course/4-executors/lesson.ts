import {
  type ManySender,
  map,
  on,
  range,
  tap,
  type TimeExecutor,
  via,
} from 'sendrx';
import { type Recorder, trace } from 'sendrx/trace';

export function sender(
  rec: Recorder,
  clock: TimeExecutor,
): ManySender<number> {
  const worker = rec.executor('worker', clock);
  const screen = rec.executor('screen', clock);
  const report = (what: string): void =>
    console.log(`${what} on ${rec.events.at(-1)?.executor}`);

  return range(2, 2).pipe(
    trace('numbers', rec),
    tap((n) => report(`read ${n}`)),
    on(worker),
    map((n) => n * n),
    tap((n) => report(`squared to ${n}`)),
    via(screen),
  );
}
