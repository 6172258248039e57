import fc from 'fast-check';
import { probe } from 'sendrx/testing';
import { settings } from '../properties/pipelines.js';
import { takeDropped } from '../support/lostErrors.js';
import { END, type Events, events, nameOf, ourGraph, theirResult } from './events.js';
import { type Graph, graphs, operators } from './graphs.js';

/** What a receiver requests at the start, from inside each callback, and then at later times. */
const demands = fc.record(
  {
    initial: fc.constantFrom(0, 0, 1, 1, 3),
    inCallback: fc.array(fc.constantFrom(0, 0, 0, 1, 2), { maxLength: 6 }),
    later: fc.array(fc.tuple(fc.nat(40), fc.constantFrom(1, 1, 2, 5, Infinity)), { maxLength: 6 }),
  },
  { noNullPrototype: true },
);
type Demand = typeof demands extends fc.Arbitrary<infer D> ? D : never;

function ourResult(graph: Graph, list: Events, { initial, inCallback, later }: Demand) {
  const { clock, sender, seen } = ourGraph(graph, list);
  const more = [...inCallback];
  const run = probe(sender, {
    clock,
    request: initial,
    onValue: (_value, up) => void ((more.pop() ?? 0) > 0 && up.request(1)),
  });
  for (const [time, count] of later) clock.executeAt(time, () => run.request(count));
  clock.advanceTo(END);
  run.request(Infinity);
  const { ending } = run;
  const result = [
    ...run.values,
    ...(ending ? [ending.kind === 'error' ? nameOf(ending.error) : ending.kind] : []),
  ];
  run.stop();
  // RxJS ignores an error that comes too late.
  takeDropped();
  return { result, ...seen };
}

const QUICK = { initial: Infinity, inCallback: [], later: [] };

it('random graphs of subjects give one answer under any demand, and it is that of RxJS', () => {
  let compared = 0;
  const { numRuns, seed } = settings(4000);
  fc.assert(
    fc.property(graphs(Object.keys(operators), 3), events, demands, (graph, list, demand) => {
      const quick = ourResult(graph, list, QUICK);
      expect({ slow: ourResult(graph, list, demand).result }).toEqual({ slow: quick.result });
      if (quick.errorWaited) return;
      compared++;
      expect({ rxjs: quick.result }).toEqual({ rxjs: theirResult(graph, list) });
    }),
    { numRuns, seed, includeErrorInReport: true },
  );
  expect(compared / numRuns).toBeGreaterThan(0.85);
});
