// What a program pays to load the library, beside RxJS. Each sample is a new process in a project that has both.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { figure, median, printTable } from '../report.js';

const ROUNDS = 11;
const root = fileURLToPath(new URL('../../../', import.meta.url));
const project = path.join(root, 'build/loading');

// The checkout's node_modules lies above the project, so the other packages are found there.
fs.rmSync(project, { recursive: true, force: true });
for (const part of ['package.json', 'dist'])
  fs.cpSync(path.join(root, part), path.join(project, 'node_modules/sendrx', part), { recursive: true });
fs.writeFileSync(path.join(project, 'package.json'), '{}');

const program = (load) => `
  const start = [performance.now(), process.cpuUsage()];
  const names = Object.keys(${load}(process.argv[2]));
  const { user, system } = process.cpuUsage(start[1]);
  if (names.length === 0) throw new Error('Nothing was loaded');
  console.log(JSON.stringify({ elapsed: performance.now() - start[0], cpu: (user + system) / 1000 }));`;
fs.writeFileSync(path.join(project, 'import.mjs'), program('await import'));
fs.writeFileSync(path.join(project, 'require.cjs'), program('require'));

/** The median times of each package. They take turns, so that a slow spell of the machine hits them all. */
function compare(args, packages) {
  const samples = packages.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, name] of packages.entries())
      samples[index].push(JSON.parse(execFileSync(process.execPath, [...args, name], { cwd: project })));
  }
  return samples.map((times) => ({
    elapsed: median(times.map(({ elapsed }) => elapsed)),
    cpu: median(times.map(({ cpu }) => cpu)),
  }));
}

const ways = [
  ['import', ['import.mjs']],
  ['require', ['require.cjs']],
];
if (process.features.require_module)
  ways.push(['require, of the CommonJS build', ['--no-experimental-require-module', 'require.cjs']]);

const rows = ways.map(([title, args]) => {
  const [ours, rxjs] = compare(args, ['sendrx', 'rxjs']);
  const cells = (time) => [figure(ours[time]), figure(rxjs[time]), `${figure(ours[time] / rxjs[time])}x`];
  return [title, ...cells('elapsed'), ...cells('cpu')];
});
printTable(['milliseconds to load', 'sendrx', 'rxjs', 'ratio', 'sendrx, CPU', 'rxjs, CPU', 'ratio'], rows);
