// Runs one lesson, once. The page starts a new worker for each run, so nothing is left over from the last.
import { watchRuns } from 'sendrx/debug';
import { match } from 'ts-pattern';
import { Bench } from '../../../samples/course/Bench.js';
import type { Command, Reply, Setup } from '../messages.js';
import { evaluate, problemOf } from './evaluate.js';
import { executorNamed } from './executors.js';
import { snapshotOf, withoutOwnPlaces } from './snapshot.js';

const bench: Bench = new Bench();
const reply: (message: Reply) => void = postMessage.bind(globalThis);
let previous: Promise<void> = Promise.resolve();

function start({ code, executor: name, byHand }: Setup): void {
  const delivery =
    name === 'none' ? undefined : { label: `via ${name}`, executor: executorNamed(name, bench.clock) };
  bench.start(evaluate(code), { delivery, byHand });
}

async function advance(ms: number): Promise<void> {
  const time = bench.clock.now() + ms;
  await bench.runUntil(time);
  // An ended run keeps the time of its last work.
  if (bench.ending === undefined || bench.clock.nextDeadline < Infinity) bench.clock.idleUntil(time);
}

async function obey(command: Command): Promise<void> {
  await match(command)
    .with({ kind: 'start' }, start)
    .with({ kind: 'advance' }, ({ ms }) => advance(ms))
    .with({ kind: 'step' }, () => bench.clock.step())
    .with({ kind: 'request' }, ({ count }) => bench.upstream?.request(count))
    .with({ kind: 'stop' }, () => bench.upstream?.stop())
    .with({ kind: 'look' }, () => {})
    .exhaustive();
  await bench.settle();
  reply({ kind: 'snapshot', snapshot: snapshotOf(bench) });
}

function complain(error: unknown): void {
  reply({ kind: 'problem', problem: problemOf(error) });
}

bench.listen();
// A paused run is no stall, and the page shows the diagnosis all the time.
watchRuns({
  clock: bench.clock,
  stallAfter: Infinity,
  onReport: ({ text }) => console.warn(withoutOwnPlaces(text.split('\n')[0]!)),
});
addEventListener('message', ({ data }: MessageEvent<Command>) => {
  previous = previous.then(() => obey(data)).catch(complain);
});
addEventListener('error', (event) => {
  event.preventDefault();
  complain(event.error);
});
addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  bench.transcript.print('unhandled rejection', event.reason);
});
reply({ kind: 'ready' });
