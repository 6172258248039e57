// The platform's own means: promises, generators and timers.
import { addOne, double, sumOf } from '../cases.js';

function* mapped(values, project) {
  for (const value of values) yield project(value);
}

async function* mappedAsync(values, project) {
  for (const value of values) yield project(value);
}

export const cases = {
  oneAtATime(numbers) {
    let total = 0;
    for (const n of mapped(numbers, addOne)) total += n;
    return total;
  },
  async forAwait(numbers) {
    let total = 0;
    for await (const n of mappedAsync(numbers, addOne)) total += n;
    return total;
  },
  async shortPipelines(count) {
    let total = 0;
    for (let n = 0; n < count; n++) total += await Promise.resolve(n).then(addOne).then(double);
    return total;
  },
  whenAll: async (numbers) => sumOf(await Promise.all(numbers.map((n) => Promise.resolve(n)))),
  timers(delays) {
    const timers = delays.map((ms) => setTimeout(process.abort, ms));
    for (const timer of timers) clearTimeout(timer);
    return timers.length;
  },
};

export const warming = {
  source: (values) => values,
  steps: [(values, f) => mapped(values, f.project)],
  async run(values, f) {
    for await (const n of mappedAsync(values, f.project)) f.test(n);
  },
};
