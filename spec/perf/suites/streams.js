// sendrx beside its peers. LIBRARIES narrows it, as a list with commas; so do the settings of compare.js.
import { figure, printTable, verdict } from '../report.js';
import { cases } from '../streams/cases.js';
import { chosenFrom, compare, geometricMean, regimes } from '../streams/compare.js';

const names = chosenFrom(cases);
const libraries = process.env.LIBRARIES?.split(',') ?? [
  'sendrx',
  'rxjs',
  'most',
  'effect',
  'native',
  'p-map',
  'loop',
];
const peers = libraries.filter((library) => library !== 'sendrx' && library !== 'loop');

const offered = {};
for (const library of libraries) {
  const module = await import(`../streams/libraries/${library}.js`);
  offered[library] = names.filter((name) => name in module.cases);
}

function targets(regime, times) {
  const speed = (name, library) => times[name]?.[library] / times[name]?.sendrx;
  const mean = geometricMean(names.filter((name) => cases[name].stream).map((name) => speed(name, 'rxjs')));
  const againstRxjs = names.map((name) => speed(name, 'rxjs')).filter(Number.isFinite);
  return [
    ['RxJS, geometric mean of the stream cases', mean, regime === 'fresh' ? 5 : 2.5],
    ['RxJS, in the worst case', Math.min(...againstRxjs), 1],
    ['native promises, short pipelines', speed('shortPipelines', 'native'), 1],
    ['p-map', speed('mapAsync', 'p-map'), 1],
    ['bare setTimeout', speed('timers', 'native'), 0.5],
    ['VirtualTimeScheduler', speed('virtualTime', 'rxjs'), 50],
  ]
    .filter(([, ratio]) => Number.isFinite(ratio))
    .map(([what, ratio, target]) => [what, `${figure(ratio)}x`, `${target}x`, verdict(ratio >= target)]);
}

for (const regime of regimes) {
  const times = compare(offered, regime);
  console.log(
    `### ${regime}: milliseconds, and the speed of sendrx against the fastest peer (target: 0.9x)\n`,
  );
  const rows = names.map((name) => {
    const ratio = Math.min(...peers.map((peer) => times[name][peer] ?? Infinity)) / times[name].sendrx;
    const cells = libraries.map((library) => (library in times[name] ? figure(times[name][library]) : ''));
    return [
      cases[name].title,
      ...cells,
      Number.isFinite(ratio) ? `${figure(ratio)}x${ratio >= 0.9 ? '' : ' MISSED'}` : '',
    ];
  });
  printTable(['case', ...libraries, 'speed'], rows);
  printTable(['speed against', 'measured', 'target', ''], targets(regime, times));
}
