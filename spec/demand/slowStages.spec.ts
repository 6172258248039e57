import { Writable } from 'node:stream';
import fc from 'fast-check';
import * as s from 'sendrx';
import { writeTo } from 'sendrx/node';
import type { WorkerPool } from 'sendrx/pool';
import { usePools } from '../pool/support.js';
import { settings } from '../properties/pipelines.js';
import { takeDropped } from '../support/lostErrors.js';
import { promisesSettled } from '../support/run.js';
import { END, events, ourGraph, theirResult } from './events.js';
import { graphs, operators, type Ours } from './graphs.js';

/** Reads a sender slowly, into `seen`, and resolves when it is done. */
type Consumer = (sender: Ours, seen: number[], pool: WorkerPool) => Promise<unknown>;

const later = (value: number) => promisesSettled().then(() => value);
const through =
  (stage: (sender: Ours, pool: WorkerPool) => s.Sender<unknown, unknown>): Consumer =>
  (sender, seen, pool) =>
    stage(sender, pool).pipe(
      s.tap((value) => seen.push(value as number)),
      s.ignoreElements(),
      s.get,
    );

async function* turns() {
  for (;;) yield await later(0);
}

const consumers: Record<string, Consumer> = {
  'a flow receiver': (sender, seen) =>
    new Promise((done, error) => {
      let upstream: s.Upstream;
      const askLater = () => setImmediate(() => upstream.request(1));
      sender.submit({
        starting: (up) => ((upstream = up), askLater()),
        value: (value) => (seen.push(value), askLater()),
        done: () => done(undefined),
        error,
      });
    }),
  async 'for await'(sender, seen) {
    for await (const value of sender) seen.push(await later(value));
  },
  forEach: (sender, seen) =>
    sender.pipe(
      s.forEach(async (value) => seen.push(await later(value))),
      s.get,
    ),
  concatMap: through((sender) => sender.pipe(s.concatMap(later))),
  mapAsync: through((sender) => sender.pipe(s.mapAsync(later))),
  'mapAsync with three slots': through((sender) => sender.pipe(s.mapAsync(later, { concurrency: 3 }))),
  zip: through((sender) => s.zip([turns(), sender]).pipe(s.map(([, value]) => value))),
  via: through((sender) => sender.pipe(s.via(s.eventLoop))),
  writeTo(sender, seen) {
    const write = (value: number, _encoding: string, written: () => void) => (
      seen.push(value),
      setImmediate(written)
    );
    return sender.pipe(writeTo(new Writable({ objectMode: true, highWaterMark: 1, write })), s.get);
  },
  'pool.map': through((sender, pool) => sender.pipe(pool.map('echo', { concurrency: 2 }))),
};

const open = usePools();
// A failure cuts short the work that a slow stage has in hand, so these graphs have none.
const infallible = graphs(
  Object.keys(operators).filter((name) => name !== 'timeout'),
  3,
);
const withoutErrors = events.map((list) => list.filter(({ kind }) => kind !== 'error'));

it.each(Object.entries(consumers))('behind %s, random graphs give the answer of RxJS', (_name, consume) => {
  const pool = open();
  return fc.assert(
    fc.asyncProperty(infallible, withoutErrors, fc.nat(20), async (graph, list, pauseAt) => {
      const { clock, sender } = ourGraph(graph, list);
      const seen: number[] = [];
      const finished = consume(sender.pipe(s.withClock(clock)), seen, pool);
      clock.advanceTo(pauseAt);
      await promisesSettled();
      clock.advanceTo(END);
      await finished;
      takeDropped();
      expect([...seen, 'done']).toEqual(theirResult(graph, list));
    }),
    { ...settings(150), timeout: 10_000 },
  );
});
