import { type Ending, failure } from '../concepts/ending.js';
import type { Sink } from '../concepts/protocol.js';
import type { Handlers } from '../concepts/receiver.js';
import type { Operator } from '../concepts/sender.js';
import { checkHandlers } from '../receivers/checkHandlers.js';
import { deliverEnding } from '../receivers/deliverEnding.js';
import { combine } from '../senders/endings.js';
import { Stage } from '../senders/Stage.js';
import { stageOperator } from '../senders/stageOperator.js';

class TapStage<T> extends Stage<T> {
  constructor(
    out: Sink<T>,
    private readonly handlers: Handlers<T>,
  ) {
    super(out);
  }

  value(value: T): void {
    try {
      this.handlers.value?.(value);
      this.send(value);
    } catch (error) {
      this.discard(value);
      this.fail(error);
    }
  }

  override end(upstreams: Ending): void {
    let ending = combine(this.verdict, upstreams);
    try {
      if (this.handlers[ending.kind] && this.verdict?.kind !== 'error') deliverEnding(this.handlers, ending);
    } catch (error) {
      ending = combine(failure(error), ending);
    }
    this.out.end(ending);
  }
}

/**
 * Shows each value to `observer`, and with an object of handlers the ending too. What they throw fails the run.
 *
 * @example
 * ```ts
 * await just(1).pipe(tap((n) => console.log(n)), get); // => 1
 * ```
 */
export function tap<T>(observer: ((value: T) => void) | Omit<Handlers<T>, 'starting'>): Operator<T> {
  const handlers = typeof observer === 'function' ? { value: observer } : observer;
  checkHandlers('tap', 'observer', handlers);
  return stageOperator<T, T>('tap', (out) => new TapStage(out, handlers));
}
