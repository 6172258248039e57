import { isMatching, match, P } from 'ts-pattern';
import { badArgument } from '../errors/arguments.js';
import { isError, isPlainObject } from './isEqual.js';

type Equals = (actual: unknown, expected: unknown) => boolean;

/** The test that `toFailWith(expected)` puts an error to. */
export function matchesError(expected: unknown, equals: Equals): (error: unknown) => boolean {
  if (typeof expected === 'function') {
    if (expected.prototype !== undefined)
      return (error) => error instanceof expected || isForeign(error, expected);
    throw badArgument(
      'toFailWith',
      'expected',
      'an error, a class or a pattern (wrap a predicate in P.when)',
      expected,
    );
  }
  return (error) => {
    const message: unknown =
      typeof error === 'string' ? error : (error as Partial<Error> | undefined)?.message;
    return match(expected)
      .with(P.string, (text) => error === text || (isError(error) && error.message.includes(text)))
      .with(P.instanceOf(RegExp), (regExp) => typeof message === 'string' && message.search(regExp) >= 0)
      .when(isError, (other) => isError(error) && equals(factsOf(error), factsOf(other)))
      .otherwise(() => isMatching(toPattern(expected, equals) as P.Pattern<unknown>)(error));
  };
}

function factsOf(error: Error): object {
  return { ...error, name: error.name, message: error.message };
}

// Inside jest, the errors that Node itself makes are instances of another realm's Error, TypeError and so on.
function isForeign(error: unknown, errorClass: { readonly name: string }): boolean {
  if (!isError(error) || Reflect.get(globalThis, errorClass.name) !== errorClass) return false;
  return errorClass === Error || error.constructor.name === errorClass.name;
}

// To ts-pattern a Date or a Map is an object with no keys, which anything fits. Those are compared instead.
function toPattern(expected: unknown, equals: Equals): unknown {
  if (typeof expected !== 'object' || expected === null) return expected;
  if (Array.isArray(expected)) return expected.map((item) => toPattern(item, equals));
  if (!isPlainObject(expected)) return P.when((actual) => equals(actual, expected));
  const entries = Object.entries(expected).map(([key, item]) => [key, toPattern(item, equals)]);
  return { ...expected, ...Object.fromEntries(entries) };
}
