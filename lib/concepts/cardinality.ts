/** The cardinality of a sender that sends no value. */
export type None = 'none';

/** The cardinality of a sender that sends at most one value. */
export type Single = 'none' | 'single';

/** The cardinality of a sender that sends any number of values. */
export type Many = 'none' | 'single' | 'many';

/** How many values a sender may send. Each kind includes the smaller ones, so "the larger of two" is their union. */
export type Cardinality = Many;

/** The larger of two cardinalities, at run time. */
export function larger(a: Cardinality, b: Cardinality): Cardinality {
  return a === 'many' || b === 'none' ? a : b;
}

/** `cardinality`, enlarged to allow for one value. */
export function atLeastSingle(cardinality: Cardinality): Cardinality {
  return larger(cardinality, 'single');
}
