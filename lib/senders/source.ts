import type { Cardinality } from '../concepts/cardinality.js';
import type { Context, Sink } from '../concepts/protocol.js';
import { BaseSender, expose, type Untyped } from './BaseSender.js';
import type { Outlet } from './Outlet.js';

type MakeOutlet<T> = (out: Sink<T>, context: Context) => Pick<Outlet<T>, 'open'>;

class OutletSender<T> extends BaseSender<T> {
  constructor(
    cardinality: Cardinality,
    private readonly makeOutlet: MakeOutlet<T>,
  ) {
    super(cardinality);
  }

  connect(out: Sink<T>, context: Context): void {
    this.makeOutlet(out, context).open();
  }
}

/** A sender, each run of which is the outlet that `makeOutlet` builds. */
export function outletSender<T>(cardinality: Cardinality, makeOutlet: MakeOutlet<T>): BaseSender<T> {
  return new OutletSender(cardinality, makeOutlet);
}

/** As `outletSender`, for handing to users. */
export function source<T>(cardinality: Cardinality, makeOutlet: MakeOutlet<T>): Untyped<T> {
  return expose(new OutletSender(cardinality, makeOutlet));
}
