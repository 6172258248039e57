// Everyday asynchronous jobs on sendrx, on its peers and in plain code, in CPU time.
// JOBS and LIBRARIES narrow it, as lists with commas: `JOBS=steps npm run bench -- jobs`. ROUNDS sets how often it is done.
import { fork } from 'node:child_process';
import { jobs } from '../jobs/jobs.js';
import { figure, median, printTable } from '../report.js';

const WARM_UPS = 3;
const SAMPLES = 5;

const rounds = Number(process.env.ROUNDS ?? 2);
const names = chosen('JOBS', Object.keys(jobs));
const libraries = chosen('LIBRARIES', ['sendrx', 'rxjs', 'effect', 'readline', 'plain']);
const peers = libraries.filter((library) => library !== 'sendrx' && library !== 'plain');

function chosen(variable, all) {
  const wanted = process.env[variable]?.split(',') ?? all;
  if (wanted.every((name) => all.includes(name))) return wanted;
  throw new Error(`${variable} must be some of: ${all.join(', ')}`);
}

async function startWorker(library) {
  const child = fork(new URL('../jobs/worker.js', import.meta.url), [library]);
  let waiting;
  const answer = () => new Promise((resolve, reject) => (waiting = { resolve, reject }));
  child.on('message', (message) => waiting.resolve(message));
  child.on('exit', (code) => waiting.reject(new Error(`The process of ${library} ended with code ${code}`)));
  const offered = await answer();
  return { library, offered, time: (name) => (child.send(name), answer()), end: () => child.disconnect() };
}

/** The libraries take turns, so that a slow moment of the machine falls on them all. */
async function sample(workers, name, count, record) {
  const able = workers.filter(({ offered }) => offered.includes(name));
  for (let turn = 0; turn < count; turn++) {
    for (const { library, time } of turn % 2 ? able.toReversed() : able) record(library, await time(name));
  }
}

const samples = Object.fromEntries(names.map((name) => [name, {}]));
for (let round = 0; round < rounds; round++) {
  const workers = await Promise.all(libraries.map(startWorker));
  // Every job is warmed up before any is timed, so that a library's code has seen them all, as in an application.
  for (let pass = 0; pass < WARM_UPS; pass++)
    for (const name of names) await sample(workers, name, 1, () => {});
  for (const name of names)
    await sample(workers, name, SAMPLES, (library, ms) => (samples[name][library] ??= []).push(ms));
  for (const { end } of workers) end();
}

const ratio = (value) => (value > 0 && Number.isFinite(value) ? `${value.toFixed(2)}x` : '');

console.log(
  `Milliseconds of CPU time: the median of ${rounds * SAMPLES} runs. A ratio below 1 is in sendrx's favour.\n`,
);
printTable(
  ['job', ...libraries, 'sendrx / fastest peer', 'sendrx / plain'],
  names.map((name) => {
    const times = Object.fromEntries(
      Object.entries(samples[name]).map(([library, all]) => [library, median(all)]),
    );
    const fastestPeer = Math.min(...peers.map((peer) => times[peer] ?? Infinity));
    return [
      jobs[name].title,
      ...libraries.map((library) => (library in times ? figure(times[library]) : '')),
      ratio(times.sendrx / fastestPeer),
      ratio(times.sendrx / times.plain),
    ];
  }),
);
