// sendrx beside RxJS, on pipelines as an application has them. The settings of compare.js narrow it.
import { figure, printTable } from '../report.js';
import { chosenFrom, compare, geometricMean, regimes } from '../streams/compare.js';
import { cases } from '../streams/everyday.js';

const names = chosenFrom(cases);
const results = regimes.map((regime) => compare({ sendrx: names, rxjs: names }, regime));
const speed = ({ sendrx, rxjs }) => rxjs / sendrx;

const cellsOf = (times) => [figure(times.sendrx), figure(times.rxjs), `${figure(speed(times))}x`];
const meanOf = (times) => `${figure(geometricMean(Object.values(times).map(speed)))}x`;

printTable(
  ['milliseconds', ...regimes.flatMap((regime) => [`sendrx, ${regime}`, 'rxjs', 'speed'])],
  [
    ...names.map((name) => [cases[name].title, ...results.flatMap((times) => cellsOf(times[name]))]),
    ['geometric mean', ...results.flatMap((times) => ['', '', meanOf(times)])],
  ],
);
