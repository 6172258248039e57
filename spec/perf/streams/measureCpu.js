// As measure.js, for sendrx alone and in CPU time, which a busy machine disturbs less: `node measureCpu.js <case>`.
import { cases as streamCases } from './cases.js';
import { cases as everydayCases } from './everyday.js';
import * as library from './libraries/sendrx.js';

const [name] = process.argv.slice(2);
const { input, answer } = { ...streamCases, ...everydayCases }[name];
const run = { ...library.cases, ...library.everyday }[name];
const given = input();

function cpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

// The fastest of some batches, each long enough for the clock. The first ones warm it up.
let fastest = Infinity;
for (let batch = 0; batch < 2 || (batch < 12 && cpuMs() < 3000); batch++) {
  const start = cpuMs();
  let runs = 0;
  do {
    const result = await run(given);
    if (result !== answer) throw new Error(`${name}: ${result} is not ${answer}`);
    runs++;
  } while (cpuMs() - start < 40);
  fastest = Math.min(fastest, (cpuMs() - start) / runs);
}
console.log(fastest);
