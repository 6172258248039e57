import { DONE, type Ending } from '../../concepts/ending.js';
import type { Sink } from '../../concepts/protocol.js';
import type { GroupMember, GroupSender } from './GroupSender.js';
import { causeOfStop, Route } from './Route.js';

/** The receivers of groups that belong to the run of the `groupBy` itself, as in `groupBy(…), mergeMap(…)`. */
export interface Readers<T> {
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
  const { end } = new Route(downstream);
  const members = [...groups]
    .flatMap(({ audience }) => audience.present)
    .filter(({ route }) => route.end === end);
  // A stop from beyond the point where the readers join this route reaches them by itself.
  const junctions = new Set(members.flatMap(({ route }) => route.gates.map((gate) => gate.outlet)));
  const cause = causeOfStop(downstream, junctions);
  return { members, ending: cause?.kind === 'done' ? undefined : (cause ?? DONE) };
}
