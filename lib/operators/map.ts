import type { Sink } from '../concepts/protocol.js';
import type { Operator } from '../concepts/sender.js';
import { checkFunction } from '../errors/arguments.js';
import { Stage } from '../senders/Stage.js';
import { stageOperator } from '../senders/stageOperator.js';

/** Sends what `project` makes of each value. */
export class MapStage<In, Out> extends Stage<In, Out> {
  private index: number = 0;

  constructor(
    out: Sink<Out>,
    private readonly project: (value: In, index: number) => Out,
  ) {
    super(out);
  }

  value(value: In): void {
    try {
      this.send(this.project(value, this.index++));
    } catch (error) {
      this.fail(error);
    }
  }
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
  return stageOperator<In, Out>('map', (out) => new MapStage(out, project));
}

/** pushmi's name for {@link map}. */
export const transform: typeof map = map;
