import { concatMap, interval, type SchedulerLike, tap, timer } from 'rxjs';
import type { Line } from './Line.js';

export function run(line: Line, scheduler: SchedulerLike): void {
  interval(line.produceMs, scheduler)
    .pipe(
      tap(() => line.produced++),
      concatMap(() => {
        line.taken++;
        return timer(line.consumeMs, scheduler);
      }),
    )
    .subscribe(() => line.finished++);
}
