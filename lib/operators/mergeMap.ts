import type { SenderInput } from '../concepts/input.js';
import { checkFunction } from '../errors/arguments.js';
import { sendKnown } from '../fusion/knownValues.js';
import { concurrencyOf, type ConcurrencyOptions } from '../senders/concurrency.js';
import { hubOperator, type Wiring } from '../senders/Relay.js';
import { Flatten, type FlattenOperator, type Project } from './shared/Flatten.js';

/** Runs up to `concurrency` inner senders, and asks upstream only for as many values as it has free slots. */
export class MergeMap<In, Out> extends Flatten<In, Out> {
  constructor(
    wiring: Wiring<In, Out>,
    name: string,
    project: Project<In, unknown>,
    private readonly concurrency: number,
  ) {
    super(wiring, name, project);
  }

  receive(value: In): void {
    const inner = this.outlet.postponed === undefined ? this.innerFor(value) : undefined;
    if (inner !== undefined && (this.inners.leading || !sendKnown(inner, this.outlet)))
      this.inners.admit(inner);
  }

  protected outerDemand(): number {
    const room = this.outlet.room();
    if (room === 0 || this.inners.leading) return 0;
    return this.concurrency === Infinity ? room : this.concurrency - this.inners.active;
  }
}

/**
 * Makes a sender of each value, runs them side by side, and sends their values as they come. The first failure
 * stops the rest. The default concurrency is `Infinity`.
 *
 * @example
 * ```ts
 * const slept = from([30, 10]).pipe(mergeMap((ms) => timer(ms).pipe(map(() => ms)), { concurrency: 2 }), toArray());
 * await virtualTime().run(slept); // => [10, 30]
 * ```
 */
export function mergeMap<T, I extends SenderInput>(
  project: Project<T, I>,
  options: ConcurrencyOptions = {},
): FlattenOperator<T, I> {
  checkFunction('mergeMap', 'project', project);
  const concurrency = concurrencyOf('mergeMap', options, Infinity);
  return hubOperator<T, never>(
    'mergeMap',
    (wiring) => new MergeMap(wiring, 'mergeMap', project, concurrency),
  );
}
