import type { Context, Sink } from '../concepts/protocol.js';
import type { Operator } from '../concepts/sender.js';
import { checkFunction } from '../errors/arguments.js';
import { warnOfExtra } from '../errors/warnings.js';
import type { Step } from '../fusion/parts.js';
import { Stage } from '../senders/Stage.js';
import { stageOperator } from '../senders/stageOperator.js';

type Project<In, Out> = (value: In, index: number) => Out;

/** Sends what `project` makes of each value. */
export class MapStage<In, Out> extends Stage<In, Out> implements Step<'map'> {
  readonly role = 'map' as const;
  index: number = 0;

  constructor(
    out: Sink<Out>,
    readonly callback: Project<In, Out>,
  ) {
    super(out);
  }

  value(value: In): void {
    const { callback } = this;
    try {
      this.send(callback(value, this.index++));
    } catch (error) {
      this.fail(error);
    }
  }
}

// Not a closure, because short pipelines are built by the million.
function makeMapStage<In, Out>(out: Sink<Out>, _: Context, project: Project<In, Out>): Sink<In> {
  return new MapStage(out, project);
}

/**
 * Replaces each value with what `project` makes of it.
 *
 * @example
 * ```ts
 * await from([1, 2]).pipe(map((n) => n * 10), toArray(), get); // => [10, 20]
 * ```
 */
export function map<In, Out>(project: (value: In, index: number) => Out): Operator<In, Out> {
  checkFunction('map', 'project', project);
  if (arguments.length > 1) warnOfExtra('map', arguments, 1, 'Bind the function, or use an arrow function.');
  return stageOperator('map', makeMapStage<In, Out>, undefined, project);
}

/** pushmi's name for {@link map}. */
export const transform: typeof map = map;
