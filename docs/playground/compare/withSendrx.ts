import { concatMap, interval, tap, type TimeExecutor, timer } from 'sendrx';
import type { Line } from './Line.js';

export function run(line: Line, clock: TimeExecutor): void {
  interval(line.produceMs)
    .pipe(
      tap(() => line.produced++),
      concatMap(() => {
        line.taken++;
        return timer(line.consumeMs);
      }),
    )
    .submit(() => line.finished++, { clock });
}
