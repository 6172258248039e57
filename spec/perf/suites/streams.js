// sendrx beside its peers. CASES and LIBRARIES narrow it, as lists with commas; ROUNDS sets how often each is measured.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { figure, printTable, verdict } from '../report.js';
import { cases } from '../streams/cases.js';

const names = process.env.CASES?.split(',') ?? Object.keys(cases);
const libraries = process.env.LIBRARIES?.split(',') ?? [
  'sendrx',
  'rxjs',
  'most',
  'effect',
  'native',
  'p-map',
  'loop',
];
const regimes = process.env.REGIMES?.split(',') ?? ['fresh', 'warmed'];
const rounds = Number(process.env.ROUNDS ?? 4);
const peers = libraries.filter((library) => library !== 'sendrx' && library !== 'loop');

const offered = {};
for (const library of libraries) {
  const module = await import(`../streams/libraries/${library}.js`);
  offered[library] = names.filter((name) => name in module.cases);
}

function measure(library, regime, chosen) {
  const script = fileURLToPath(new URL('../streams/measure.js', import.meta.url));
  return JSON.parse(
    execFileSync(process.execPath, ['--expose-gc', script, library, regime, ...chosen], { encoding: 'utf8' }),
  );
}

/** Each case's median time in its fastest round, by library: a shared host only ever slows a round down. */
function measureAll(regime) {
  const samples = Object.fromEntries(names.map((name) => [name, {}]));
  for (let round = 0; round < rounds; round++) {
    // The order turns round between rounds, and between regimes.
    for (const library of (round + regimes.indexOf(regime)) % 2 ? libraries.toReversed() : libraries) {
      const batches = regime === 'fresh' ? offered[library].map((name) => [name]) : [offered[library]];
      for (const batch of batches.filter(({ length }) => length > 0)) {
        for (const [name, ms] of Object.entries(measure(library, regime, batch)))
          (samples[name][library] ??= []).push(ms);
      }
    }
  }
  const fastest = (byLibrary) =>
    Object.fromEntries(Object.entries(byLibrary).map(([library, times]) => [library, Math.min(...times)]));
  return Object.fromEntries(names.map((name) => [name, fastest(samples[name])]));
}

function targets(regime, times) {
  const speed = (name, library) => times[name]?.[library] / times[name]?.sendrx;
  const streams = names.filter((name) => cases[name].stream).map((name) => speed(name, 'rxjs'));
  const mean = Math.exp(streams.reduce((sum, ratio) => sum + Math.log(ratio), 0) / streams.length);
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
  const times = measureAll(regime);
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
