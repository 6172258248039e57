import * as rx from 'rxjs';
import { range } from 'sendrx';
import { rxOperator, toObservable } from 'sendrx/rxjs';
import { valuesOf } from '../support/run.js';

it('runs RxJS operators in order', async () => {
  const sender = range(1, 3).pipe(
    rxOperator(
      rx.map((n) => n * 10),
      rx.endWith(0),
    ),
  );
  expect(await valuesOf(sender)).toEqual([10, 20, 30, 0]);
  expect(await rx.lastValueFrom(toObservable(sender))).toBe(0);
});
