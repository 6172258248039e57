import type { Cardinality } from '../concepts/cardinality.js';
import type { Context, Sink } from '../concepts/protocol.js';
import type { Sender } from '../concepts/sender.js';
import { BaseSender, checkSender, expose, type Untyped } from './BaseSender.js';

/** A pipe step whose declared errors and cardinality fit wherever it is returned: its maker's signature states them. */
export type UntypedOperator<In, Out> = (source: Sender<In, unknown>) => Untyped<Out>;

type Project<In, Out> = (value: In, index: number) => Out;
type MakeStage<In, Out> = (out: Sink<Out>, context: Context, project: Project<In, Out>) => Sink<In>;

/** A sender with one more stage after `source`. */
export class StageSender<In, Out> extends BaseSender<Out> {
  constructor(
    readonly source: BaseSender<In>,
    private readonly makeStage: MakeStage<In, Out>,
    readonly cardinality: Cardinality,
    /** Set if the stage does nothing but map. */
    readonly project: Project<In, Out> | undefined,
  ) {
    super();
  }

  connect(out: Sink<Out>, context: Context): void {
    this.source.connect(this.makeStage(out, context, this.project!), context);
  }
}

/** An operator that puts one `Stage` into each run. It keeps the source's cardinality, unless given another. */
export function stageOperator<In, Out>(
  name: string,
  makeStage: MakeStage<In, Out>,
  cardinality?: Cardinality,
): UntypedOperator<In, Out> {
  return (input) => {
    const source = checkSender(name, 'source', input);
    return expose(new StageSender(source, makeStage, cardinality ?? source.cardinality, undefined));
  };
}
