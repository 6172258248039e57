import type { Cardinality } from '../concepts/cardinality.js';
import type { Context, Sink } from '../concepts/protocol.js';
import type { Sender } from '../concepts/sender.js';
import { located } from '../concepts/watcher.js';
import { BaseSender, checkSender, expose, type MakePart, type Untyped } from './BaseSender.js';

/** A pipe step whose declared errors and cardinality fit wherever it is returned: its maker's signature states them. */
export type UntypedOperator<In, Out> = (source: Sender<In, unknown>) => Untyped<Out>;

/**
 * An operator that puts one `Stage` into each run. It keeps the source's cardinality, unless given another.
 * For `known`, see `BaseSender`.
 */
export function stageOperator<In, Out, Known = undefined>(
  name: string,
  makeStage: (out: Sink<Out>, context: Context, known: Known) => Sink<In>,
  cardinality?: Cardinality,
  known?: Known,
): UntypedOperator<In, Out> {
  // A bound constant, which V8 can inline into `pipe` and leave out; a closure it always allocates.
  return located(name, (addStage<In, Out>).bind(undefined, name, makeStage, cardinality, known));
}

const addStage = <In, Out>(
  name: string,
  makeStage: MakePart<Out>,
  cardinality: Cardinality | undefined,
  known: unknown,
  input: Sender<In, unknown>,
): Untyped<Out> => {
  const source = checkSender(name, 'source', input);
  return expose(new BaseSender(cardinality ?? source.cardinality, makeStage, source.supply, source, known));
};
