import { checkFunction } from '../errors/arguments.js';

type Step = (input: never) => unknown;

/** The run-time side of `Pipeable`, as a method. */
export function pipe(this: unknown, a?: Step, b?: Step, c?: Step, ...rest: Step[]): unknown {
  // The first steps are spelt out, so that V8 can inline them.
  const count = arguments.length;
  let result = count > 0 ? checked(a)(this as never) : this;
  if (count > 1) result = checked(b)(result as never);
  if (count > 2) result = checked(c)(result as never);
  return count > 3 ? rest.reduce((input, step) => checked(step)(input as never), result) : result;
}

function checked(step: Step | undefined): Step {
  checkFunction('pipe', 'each step', step);
  return step!;
}
