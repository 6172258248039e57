import type { Cardinality } from '../concepts/cardinality.js';
import { DONE } from '../concepts/ending.js';
import type { Sink } from '../concepts/protocol.js';
import { BaseSender } from './BaseSender.js';
import { Driver } from './Driver.js';

class Just<T> extends Driver<T> {
  constructor(
    out: Sink<T>,
    private readonly value: T,
  ) {
    super(out);
  }

  override pull(): void {
    const { outlet } = this;
    if (!outlet.ready) return;
    outlet.send(this.value);
    outlet.close(DONE);
  }
}

/** A sender whose one value is known before it runs. */
export class JustSender<T> extends BaseSender<T> {
  readonly cardinality: Cardinality = 'single';

  constructor(readonly value: T) {
    super();
  }

  connect(out: Sink<T>): void {
    new Just(out, this.value).outlet.open();
  }
}
