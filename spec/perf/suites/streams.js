// sendrx beside its peers. LIBRARIES narrows it, as a list with commas; so do the settings of compare.js.
import { figure, printTable } from '../report.js';
import { cases } from '../streams/cases.js';
import { chosenFrom, compare, regimes } from '../streams/compare.js';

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

for (const regime of regimes) {
  const times = compare(offered, regime);
  console.log(`### ${regime}: milliseconds, and the time of sendrx as a multiple of the fastest peer's\n`);
  const rows = names.map((name) => {
    const ratio = times[name].sendrx / Math.min(...peers.map((peer) => times[name][peer] ?? Infinity));
    const cells = libraries.map((library) => (library in times[name] ? figure(times[name][library]) : ''));
    return [cases[name].title, ...cells, ratio > 0 ? `${figure(ratio)}x` : ''];
  });
  printTable(['case', ...libraries, 'against the fastest'], rows);
}
