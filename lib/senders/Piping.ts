import { checkFunction } from '../errors/arguments.js';

/** The run-time side of `Pipeable`. */
export abstract class Piping {
  pipe(...steps: ((input: never) => unknown)[]): unknown {
    let result = this as unknown;
    for (const step of steps) {
      checkFunction('pipe', 'each step', step);
      result = step(result as never);
    }
    return result;
  }
}
