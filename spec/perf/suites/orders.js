// Rows of synchronous steps in random orders. SEED draws others; the settings of compare.js narrow it.
import { figure, printTable, verdict } from '../report.js';
import { chosenFrom, compare, geometricMean, regimes } from '../streams/compare.js';
import { cases } from '../streams/orders.js';

/** The most time that any row should take, as a multiple of most.js's. */
const TARGETS = { fresh: 2.5, warmed: 1 };

const names = chosenFrom(cases);
const libraries = ['sendrx', 'most', 'rxjs'];
const results = regimes.map((regime) => compare({ sendrx: names, most: names, rxjs: names }, regime));

const cellsOf = (times) => libraries.map((library) => figure(times[library]));
printTable(
  ['milliseconds', ...regimes.flatMap((regime) => [`sendrx, ${regime}`, 'most', 'rxjs'])],
  names.map((name) => [cases[name].title, ...results.flatMap((times) => cellsOf(times[name]))]),
);

for (const [index, regime] of regimes.entries()) {
  const ratios = (peer) => Object.values(results[index]).map((times) => times.sendrx / times[peer]);
  const [mean, worst] = [geometricMean(ratios('most')), Math.max(...ratios('most'))];
  console.log(
    `${regime}: ${figure(geometricMean(ratios('rxjs')))}x the time of RxJS and ${figure(mean)}x that of most.js; ` +
      `at worst ${figure(worst)}x, where the target is ${TARGETS[regime]}x: ${verdict(worst <= TARGETS[regime])}`,
  );
}
