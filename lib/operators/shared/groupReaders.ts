import { DONE, type Ending, STOPPED } from '../../concepts/ending.js';
import type { Sink } from '../../concepts/protocol.js';
import { Child } from '../../senders/Child.js';
import type { Outlet } from '../../senders/Outlet.js';
import { Stage } from '../../senders/Stage.js';
import type { GroupMember, GroupSender } from './GroupSender.js';
import { endOf, inputsAfter } from './routes.js';

/** The receivers of groups that belong to the run of the `groupBy` itself, as in `groupBy(…), mergeMap(…)`. */
export interface Readers<T> {
  /** The last stage of that run. */
  readonly end: Sink<never>;
  readonly members: GroupMember<T>[];
  /** How they are to end now. Unset means that they read on, and the source is stopped once they have all left. */
  readonly ending: Ending | undefined;
}

/**
 * What becomes of the readers when `downstream` stops a `groupBy`. That depends on why it does:
 *
 * - It has enough groups, as after `take(2)`: they read on.
 * - It has been stopped itself: so are they.
 * - It has failed: so do they. A `stopped` would end the run ahead of the error.
 * - A hub has moved on, as `switchMap` does: they are done. A `stopped` would end a run that is to go on.
 */
export function readersAtStop<T>(
  groups: Iterable<GroupSender<unknown, T>>,
  downstream: Sink<never>,
): Readers<T> {
  const end = endOf(downstream);
  const members = [...groups]
    .flatMap(({ audience }) => audience.present)
    .filter(({ outlet }) => endOf(outlet.out) === end);
  // A stop from beyond the point where the readers join this route reaches them by itself.
  const junctions = new Set(
    members.flatMap(({ outlet }) => inputsAfter(outlet.out)).map(({ outlet }) => outlet),
  );
  const cause = causeOfStop(downstream, junctions);
  return { end, members, ending: cause?.kind === 'done' ? undefined : (cause ?? DONE) };
}

/**
 * Why the stage before `start` is being stopped: the ending that a later stage has decided on, or `undefined` if a
 * hub that goes on has merely had enough of it. It looks no further than the first of `junctions`.
 */
function causeOfStop(start: Sink<never>, junctions: ReadonlySet<Outlet<unknown>>): Ending | undefined {
  for (let sink: Sink<never> | undefined = start; sink !== undefined; sink = sink.out) {
    if (sink instanceof Child && sink.outlet.closed && junctions.has(sink.outlet)) break;
    const ending =
      sink instanceof Child ? sink.outlet.ending : sink instanceof Stage ? sink.verdict : STOPPED;
    if (ending === undefined ? sink instanceof Child : ending.kind !== 'stopped') return ending;
  }
  return STOPPED;
}
