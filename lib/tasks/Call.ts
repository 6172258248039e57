import { badArgument, checkNumber, checkObject } from '../errors/arguments.js';
import { warnOfUnknownOptions } from '../errors/warnings.js';
import type { CallOptions } from './TaskPool.js';

/** No priority lies further from zero. */
export const MAX_PRIORITY: number = 1_000_000;

/** What a user asked a pool to run, checked and with defaults filled in. */
export interface Call {
  readonly name: string;
  readonly args: readonly unknown[];
  readonly priority: number;
  readonly description: string;
  readonly transfer: readonly object[] | undefined;
}

/** The options of a call to any pool. */
export type AnyCallOptions = CallOptions & { readonly transfer?: readonly object[] | undefined };

const NO_OPTIONS: AnyCallOptions = {};
const CALL_OPTIONS: readonly string[] = ['priority', 'description', 'transfer'];

const isPriority = (value: number): boolean => Number.isInteger(value) && Math.abs(value) <= MAX_PRIORITY;

/** Checks the arguments that a user gave to `caller`, whose options are `optionNames`. */
export function toCall(
  caller: string,
  name: string,
  args: readonly unknown[] = [],
  options: AnyCallOptions = NO_OPTIONS,
  optionNames: readonly string[] = CALL_OPTIONS,
): Call {
  if (typeof name !== 'string') throw badArgument(caller, 'name', 'the name of a task', name);
  if (!Array.isArray(args)) throw badArgument(caller, 'args', 'an array', args);
  checkObject(caller, 'options', options);
  warnOfUnknownOptions(caller, options, optionNames);
  const { priority = 0, description = name, transfer } = options;
  checkNumber(caller, 'priority', priority, 'an integer within ±1,000,000', isPriority);
  if (typeof description !== 'string') throw badArgument(caller, 'description', 'a string', description);
  if (transfer !== undefined && !Array.isArray(transfer)) {
    throw badArgument(caller, 'transfer', 'an array', transfer);
  }
  return { name, args, priority, description, transfer: transfer?.length ? transfer : undefined };
}
