import { type Outcome, outcomeOf } from '../concepts/ending.js';
import { EmptyError } from '../errors/errors.js';
import { Child, type Listener } from './Child.js';
import type { Hub } from './Hub.js';
import { tooManyValues } from './Run.js';

/** Hears how the None or Single that an `Awaiter` ran came out. */
export interface OutcomeListener<T> {
  childSettled(outcome: Outcome<T>, child: Awaiter<T>): void;
}

const KEEP_THE_VALUE: Listener<unknown> = {
  feed: (child) => child.ask(Infinity),
  receive(value, child: Awaiter<unknown>): void {
    if (child.hasValue) throw tooManyValues('single');
    child.hasValue = true;
    child.kept = value;
  },
  childEnded(ending, child: Awaiter<unknown>): void {
    child.owner.childSettled(outcomeOf(ending, child.hasValue, child.kept), child);
  },
};

/** A child that runs a None or a Single to its end, and reports only then. */
export class Awaiter<T> extends Child<T> {
  hasValue: boolean = false;
  kept: T | undefined = undefined;

  constructor(
    readonly owner: Hub<unknown, unknown> & OutcomeListener<T>,
    index: number = 0,
  ) {
    super(owner, KEEP_THE_VALUE, index);
  }
}

/** What an empty outcome is worth where a value is needed: `undefined` from a None, and an `EmptyError` from a Single. */
export function valueOfEmpty(caller: string, child: Child<unknown>): undefined {
  if (child.cardinality() === 'none') return undefined;
  throw new EmptyError(`${caller}: a Single ended without a value`);
}
