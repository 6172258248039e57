/** Something that can be passed through a series of functions. */
export interface Pipeable {
  /**
   * Passes this through each step in turn, and returns what the last one returns. Types flow through 20 steps.
   *
   * @example
   * ```ts
   * await range(1, 3).pipe(map((n) => n * 2), toArray(), get); // => [2, 4, 6]
   * ```
   */
  pipe(): this;
  /** @hidden */
  // prettier-ignore
  pipe<A>(a: (input: this) => A): A;
  /** @hidden */
  // prettier-ignore
  pipe<A, B>(a: (input: this) => A, b: (input: A) => B): B;
  /** @hidden */
  // prettier-ignore
  pipe<A, B, C>(a: (input: this) => A, b: (input: A) => B, c: (input: B) => C): C;
  /** @hidden */
  // prettier-ignore
  pipe<A, B, C, D>(a: (input: this) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D): D;
  /** @hidden */
  // prettier-ignore
  pipe<A, B, C, D, E>(a: (input: this) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D, e: (input: D) => E): E;
  /** @hidden */
  // prettier-ignore
  pipe<A, B, C, D, E, F>(a: (input: this) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D, e: (input: D) => E, f: (input: E) => F): F;
  /** @hidden */
  // prettier-ignore
  pipe<A, B, C, D, E, F, G>(a: (input: this) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D, e: (input: D) => E, f: (input: E) => F, g: (input: F) => G): G;
  /** @hidden */
  // prettier-ignore
  pipe<A, B, C, D, E, F, G, H>(a: (input: this) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D, e: (input: D) => E, f: (input: E) => F, g: (input: F) => G, h: (input: G) => H): H;
  /** @hidden */
  // prettier-ignore
  pipe<A, B, C, D, E, F, G, H, I>(a: (input: this) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D, e: (input: D) => E, f: (input: E) => F, g: (input: F) => G, h: (input: G) => H, i: (input: H) => I): I;
  /** @hidden */
  // prettier-ignore
  pipe<A, B, C, D, E, F, G, H, I, J>(a: (input: this) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D, e: (input: D) => E, f: (input: E) => F, g: (input: F) => G, h: (input: G) => H, i: (input: H) => I, j: (input: I) => J): J;
  /** @hidden */
  // prettier-ignore
  pipe<A, B, C, D, E, F, G, H, I, J, K>(a: (input: this) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D, e: (input: D) => E, f: (input: E) => F, g: (input: F) => G, h: (input: G) => H, i: (input: H) => I, j: (input: I) => J, k: (input: J) => K): K;
  /** @hidden */
  // prettier-ignore
  pipe<A, B, C, D, E, F, G, H, I, J, K, L>(a: (input: this) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D, e: (input: D) => E, f: (input: E) => F, g: (input: F) => G, h: (input: G) => H, i: (input: H) => I, j: (input: I) => J, k: (input: J) => K, l: (input: K) => L): L;
  /** @hidden */
  // prettier-ignore
  pipe<A, B, C, D, E, F, G, H, I, J, K, L, M>(a: (input: this) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D, e: (input: D) => E, f: (input: E) => F, g: (input: F) => G, h: (input: G) => H, i: (input: H) => I, j: (input: I) => J, k: (input: J) => K, l: (input: K) => L, m: (input: L) => M): M;
  /** @hidden */
  // prettier-ignore
  pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N>(a: (input: this) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D, e: (input: D) => E, f: (input: E) => F, g: (input: F) => G, h: (input: G) => H, i: (input: H) => I, j: (input: I) => J, k: (input: J) => K, l: (input: K) => L, m: (input: L) => M, n: (input: M) => N): N;
  /** @hidden */
  // prettier-ignore
  pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N, O>(a: (input: this) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D, e: (input: D) => E, f: (input: E) => F, g: (input: F) => G, h: (input: G) => H, i: (input: H) => I, j: (input: I) => J, k: (input: J) => K, l: (input: K) => L, m: (input: L) => M, n: (input: M) => N, o: (input: N) => O): O;
  /** @hidden */
  // prettier-ignore
  pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P>(a: (input: this) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D, e: (input: D) => E, f: (input: E) => F, g: (input: F) => G, h: (input: G) => H, i: (input: H) => I, j: (input: I) => J, k: (input: J) => K, l: (input: K) => L, m: (input: L) => M, n: (input: M) => N, o: (input: N) => O, p: (input: O) => P): P;
  /** @hidden */
  // prettier-ignore
  pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q>(a: (input: this) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D, e: (input: D) => E, f: (input: E) => F, g: (input: F) => G, h: (input: G) => H, i: (input: H) => I, j: (input: I) => J, k: (input: J) => K, l: (input: K) => L, m: (input: L) => M, n: (input: M) => N, o: (input: N) => O, p: (input: O) => P, q: (input: P) => Q): Q;
  /** @hidden */
  // prettier-ignore
  pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R>(a: (input: this) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D, e: (input: D) => E, f: (input: E) => F, g: (input: F) => G, h: (input: G) => H, i: (input: H) => I, j: (input: I) => J, k: (input: J) => K, l: (input: K) => L, m: (input: L) => M, n: (input: M) => N, o: (input: N) => O, p: (input: O) => P, q: (input: P) => Q, r: (input: Q) => R): R;
  /** @hidden */
  // prettier-ignore
  pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S>(a: (input: this) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D, e: (input: D) => E, f: (input: E) => F, g: (input: F) => G, h: (input: G) => H, i: (input: H) => I, j: (input: I) => J, k: (input: J) => K, l: (input: K) => L, m: (input: L) => M, n: (input: M) => N, o: (input: N) => O, p: (input: O) => P, q: (input: P) => Q, r: (input: Q) => R, s: (input: R) => S): S;
  /** @hidden */
  // prettier-ignore
  pipe<A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S, T>(a: (input: this) => A, b: (input: A) => B, c: (input: B) => C, d: (input: C) => D, e: (input: D) => E, f: (input: E) => F, g: (input: F) => G, h: (input: G) => H, i: (input: H) => I, j: (input: I) => J, k: (input: J) => K, l: (input: K) => L, m: (input: L) => M, n: (input: M) => N, o: (input: N) => O, p: (input: O) => P, q: (input: P) => Q, r: (input: Q) => R, s: (input: R) => S, t: (input: S) => T): T;
}
