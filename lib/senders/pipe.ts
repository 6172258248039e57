import { checkFunction } from '../errors/arguments.js';

type Step = (input: never) => unknown;

/** The run-time side of `Pipeable`, as a method. */
export function pipe(this: unknown, a?: Step, b?: Step, c?: Step, ...rest: Step[]): unknown {
  // The first steps are spelt out, so that V8 can inline them.
  const count = arguments.length;
  try {
    let result = count > 0 ? checked(a)(this as never) : this;
    if (count > 1) result = checked(b)(result as never);
    if (count > 2) result = checked(c)(result as never);
    return count > 3 ? rest.reduce((input, step) => checked(step)(input as never), result) : result;
  } catch (error) {
    throw explained(error);
  }
}

/** What an RxJS operator throws when it is given a sender names neither the cause nor the remedy. */
function explained(error: unknown): unknown {
  if ((error as Error | undefined)?.message !== 'Unable to lift unknown Observable type') return error;
  return new TypeError('pipe: a step is an RxJS operator: wrap it in rxOperator, from sendrx/rxjs', {
    cause: error,
  });
}

function checked(step: Step | undefined): Step {
  checkFunction('pipe', 'each step', step);
  return step!;
}
