import { isThenable } from '../concepts/input.js';
import { type Context, type Sink, UNBOUNDED } from '../concepts/protocol.js';
import type { ManySender, RunContext } from '../concepts/sender.js';
import { badArgument, checkFunction, checkOptionalFunction, hasMethod } from '../errors/arguments.js';
import { DEFAULT_BUFFER, offer } from './buffering.js';
import { type Emitter, Producer } from './Producer.js';
import { source } from './source.js';

/** The controls of a source that can pause. */
export interface FlowSource {
  /** `count` more values are wanted, which may be `Infinity`. It is never called from inside itself. */
  request(count: number): unknown;
  /** Undoes the set-up. If it returns a promise or a sender, the ending waits for that. */
  cleanup?(): unknown;
}

class FlowProducer<T> extends Producer<T> {
  private controls: FlowSource = undefined as never;
  /** How many values the source has been asked for and not yet sent. */
  private owed: number = 0;

  constructor(
    out: Sink<T>,
    context: Context,
    private readonly produce: (out: Emitter<T>, context: RunContext) => FlowSource,
  ) {
    super(out, context, DEFAULT_BUFFER);
  }

  override emit(value: T): void {
    if (this.owed > 0) this.owed--;
    // Not `super.emit`, which measurably slows every value that comes out of RxJS.
    offer(this.outlet, value, DEFAULT_BUFFER);
  }

  override begin(): void {
    const { produce } = this;
    const controls = (this.controls = produce(this.emitter, this.userContext));
    if (!hasMethod(controls, 'request')) {
      throw badArgument('flowDeferred', 'the result of produce', 'an object with a request method', controls);
    }
    checkOptionalFunction('flowDeferred', 'cleanup', controls.cleanup);
    this.cleanup = controls.cleanup?.bind(controls);
  }

  override pull(): void {
    if (this.owed === UNBOUNDED) return;
    const more = this.outlet.demand === UNBOUNDED ? Infinity : this.outlet.demand - this.owed;
    if (more <= 0) return;
    this.owed = this.outlet.demand;
    const result = this.controls.request(more);
    if (isThenable(result)) result.then(undefined, this.emitter.error);
  }
}

/**
 * Your own sender of many values, for a source that can pause: it is told of demand as that arises.
 *
 * @example
 * ```ts
 * const naturals = flowDeferred<number>((out) => {
 *   let next = 0;
 *   return {
 *     request(count) {
 *       for (let left = count; left > 0 && !out.closed; left--) out.value(next++);
 *     },
 *   };
 * });
 * await naturals.pipe(take(3), toArray(), get); // => [0, 1, 2]
 * ```
 */
export function flowDeferred<T, E = never>(
  produce: (out: Emitter<T>, context: RunContext) => FlowSource,
): ManySender<T, E> {
  checkFunction('flowDeferred', 'produce', produce);
  return source('many', (out, context) => new FlowProducer(out, context, produce));
}
