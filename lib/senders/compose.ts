import { checkFunction } from '../errors/arguments.js';
import { pipe as applySteps } from './pipe.js';

/**
 * Makes one step of several, to use in any number of pipelines. Types flow through 10 steps, from left to right:
 * if a later step needs a certain type of value, the first one must say so.
 *
 * @example
 * ```ts
 * const evenSquares = pipe(filter((n: number) => n % 2 === 0), map((n) => n * n));
 * await range(1, 4).pipe(evenSquares, toArray(), get); // => [4, 16]
 * ```
 */
export function pipe(): <In>(input: In) => In;
/** @hidden */
// prettier-ignore
export function pipe<In, A>(a: (input: In) => A): (input: In) => A;
/** @hidden */
// prettier-ignore
export function pipe<In, A, B>(a: (input: In) => A, b: (input: A) => B): (input: In) => B;
/** @hidden */
// prettier-ignore
export function pipe<In, A, B, C>(a: (input: In) => A, b: (input: A) => B, c: (input: B) => C): (input: In) => C;
/** @hidden */
// prettier-ignore
export function pipe<In, A, B, C, D>(a: (input: In) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D): (input: In) => D;
/** @hidden */
// prettier-ignore
export function pipe<In, A, B, C, D, E>(a: (input: In) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D, e: (input: D) => E): (input: In) => E;
/** @hidden */
// prettier-ignore
export function pipe<In, A, B, C, D, E, F>(a: (input: In) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D, e: (input: D) => E, f: (input: E) => F): (input: In) => F;
/** @hidden */
// prettier-ignore
export function pipe<In, A, B, C, D, E, F, G>(a: (input: In) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D, e: (input: D) => E, f: (input: E) => F, g: (input: F) => G): (input: In) => G;
/** @hidden */
// prettier-ignore
export function pipe<In, A, B, C, D, E, F, G, H>(a: (input: In) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D, e: (input: D) => E, f: (input: E) => F, g: (input: F) => G, h: (input: G) => H): (input: In) => H;
/** @hidden */
// prettier-ignore
export function pipe<In, A, B, C, D, E, F, G, H, I>(a: (input: In) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D, e: (input: D) => E, f: (input: E) => F, g: (input: F) => G, h: (input: G) => H, i: (input: H) => I): (input: In) => I;
/** @hidden */
// prettier-ignore
export function pipe<In, A, B, C, D, E, F, G, H, I, J>(a: (input: In) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D, e: (input: D) => E, f: (input: E) => F, g: (input: F) => G, h: (input: G) => H, i: (input: H) => I, j: (input: I) => J): (input: In) => J;
export function pipe(...steps: ((input: never) => unknown)[]): (input: unknown) => unknown {
  for (const step of steps) checkFunction('pipe', 'each step', step);
  return (input) => applySteps.call(input, ...steps);
}
