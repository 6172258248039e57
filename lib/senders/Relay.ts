import type { Cardinality } from '../concepts/cardinality.js';
import type { Context, Sink } from '../concepts/protocol.js';
import { type BaseSender, checkSender } from './BaseSender.js';
import { Child } from './Child.js';
import { Hub } from './Hub.js';
import type { Outlet } from './Outlet.js';
import { source } from './source.js';
import type { UntypedOperator } from './stageOperator.js';

/** Where an operator stands in one run. */
export interface Wiring<In, Out> {
  readonly source: BaseSender<In>;
  readonly out: Sink<Out>;
  readonly context: Context;
}

/** A hub with one main input at a time. Inputs start from the drain loop, so any number can follow each other. */
export abstract class Relay<In, Out = In> extends Hub<In, Out> {
  protected input: Child<In> | undefined = undefined;
  /** The sender to run as the next input. */
  protected upcoming: BaseSender<In> | undefined;

  constructor(wiring: Omit<Wiring<In, Out>, 'source'> & { readonly source?: BaseSender<In> }) {
    super(wiring.out, wiring.context);
    this.upcoming = wiring.source;
  }

  /** Passes the value on as it is. */
  receive(value: In, _child: Child<In>): void {
    this.send(value as unknown as Out);
  }

  override cardinality(): Cardinality {
    return this.input?.cardinality() ?? 'single';
  }

  protected override pull(): void {
    const { upcoming } = this;
    if (upcoming !== undefined) {
      this.upcoming = undefined;
      this.start(upcoming, (this.input = this.makeInput()));
    } else if (this.input?.state === 'running') {
      this.feed(this.input);
    }
  }

  protected makeInput(): Child<In> {
    return new Child(this, this);
  }
}

/** An operator that puts a hub into each run. It keeps the source's cardinality, unless given another or a rule. */
export function hubOperator<In, Out>(
  name: string,
  makeHub: (wiring: Wiring<In, Out>) => Pick<Outlet<Out>, 'open'>,
  cardinality?: Cardinality | ((ofSource: Cardinality) => Cardinality),
): UntypedOperator<In, Out> {
  return (input) => {
    const upstream = checkSender(name, 'source', input);
    return source<Out>(
      typeof cardinality === 'function'
        ? cardinality(upstream.cardinality)
        : (cardinality ?? upstream.cardinality),
      (out, context) => makeHub({ source: upstream, out, context }),
    );
  };
}
