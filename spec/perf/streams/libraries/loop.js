// Hand-written loops: the limit, not a peer.
import { add, addOne, addPair, isEven } from '../cases.js';

function sum(numbers, start = 0) {
  let total = start;
  for (let index = 0; index < numbers.length; index++) total = add(total, numbers[index]);
  return total;
}

function sumRows(rows) {
  let total = 0;
  for (const row of rows) total = sum(row, total);
  return total;
}

export const cases = {
  filterMapReduce(numbers) {
    let total = 0;
    for (let index = 0; index < numbers.length; index++)
      if (isEven(numbers[index])) total = add(total, addOne(numbers[index]));
    return total;
  },
  scan: sum,
  mergeMap: sumRows,
  concatMap: sumRows,
  singles: sum,
  merge: sumRows,
  zip([a, b]) {
    let total = 0;
    for (let index = 0; index < a.length; index++) total = addPair(total, [a[index], b[index]]);
    return total;
  },
  switchMap: sumRows,
};
