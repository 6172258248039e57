import type { Cardinality } from '../concepts/cardinality.js';
import type { Context, Sink } from '../concepts/protocol.js';
import { BaseSender, expose, type Untyped } from './BaseSender.js';
import type { Driver } from './Driver.js';

type MakeDriver<T> = (out: Sink<T>, context: Context) => Driver<unknown>;

/** A sender, each run of which is the work of the driver that `makeDriver` builds. */
export function outletSender<T>(cardinality: Cardinality, makeDriver: MakeDriver<T>): BaseSender<T> {
  return new BaseSender(cardinality, makeDriver);
}

/** As `outletSender`, for handing to users. */
export function source<T>(cardinality: Cardinality, makeDriver: MakeDriver<T>): Untyped<T> {
  return expose(new BaseSender(cardinality, makeDriver));
}
