// sendrx beside RxJS, on pipelines as an application has them. The settings of compare.js narrow it.
import { figure, printTable } from '../report.js';
import { chosenFrom, compare, geometricMean, regimes } from '../streams/compare.js';
import { cases } from '../streams/everyday.js';

const names = chosenFrom(cases);
const results = regimes.map((regime) => compare({ sendrx: names, rxjs: names }, regime));
const ratio = ({ sendrx, rxjs }) => sendrx / rxjs;

const cellsOf = (times) => [figure(times.sendrx), figure(times.rxjs), `${figure(ratio(times))}x`];
const meanOf = (times) => `${figure(geometricMean(Object.values(times).map(ratio)))}x`;

printTable(
  ['milliseconds', ...regimes.flatMap((regime) => [`sendrx, ${regime}`, 'rxjs', 'ratio'])],
  [
    ...names.map((name) => [cases[name].title, ...results.flatMap((times) => cellsOf(times[name]))]),
    ['geometric mean', ...results.flatMap((times) => ['', '', meanOf(times)])],
  ],
);
