import type { Outcome } from '../concepts/ending.js';
import type { ResultOf, Sender, SingleSender } from '../concepts/sender.js';

/** Objects that a shape holds as plain values, though their types have keys. */
export type Opaque =
  | ((...args: never[]) => unknown)
  | Date
  | RegExp
  | Error
  | Set<unknown>
  | ArrayBuffer
  | ArrayBufferView
  | URL;

/** What a leaf of a shape comes to: the result of a sender or a promise, or else the leaf itself. */
export type LeafResult<Leaf> =
  Leaf extends Sender<infer T, unknown, infer C> ? ResultOf<T, C> : Awaited<Leaf>;

/** A shape with each leaf replaced by its result, or by its {@link Outcome} if `Settled`. */
export type Joined<Shape, Settled extends boolean = false> = unknown extends Shape
  ? Settled extends true
    ? unknown
    : Shape
  : Shape extends Sender<unknown, unknown> | PromiseLike<unknown> | Opaque
    ? JoinedLeaf<Shape, Settled>
    : Shape extends ReadonlyMap<infer Key, infer Item>
      ? Map<Key, Joined<Item, Settled>>
      : Shape extends object
        ? { -readonly [Key in keyof Shape]: Joined<Shape[Key], Settled> }
        : JoinedLeaf<Shape, Settled>;

/** One leaf of {@link Joined}. */
export type JoinedLeaf<Leaf, Settled extends boolean> = Settled extends true
  ? Outcome<Leaf extends Sender<infer T, unknown> ? T : Awaited<Leaf>>
  : LeafResult<Leaf>;

/** The union of the leaves of a shape, down to ten levels, which keeps a recursive type finite. */
export type LeavesOf<Shape, Depth extends unknown[] = []> = unknown extends Shape
  ? never
  : Shape extends Sender<unknown, unknown> | PromiseLike<unknown> | Opaque
    ? Shape
    : Depth['length'] extends 10
      ? never
      : Shape extends ReadonlyMap<unknown, infer Item> | readonly (infer Item)[]
        ? LeavesOf<Item, [...Depth, 0]>
        : Shape extends object
          ? { [Key in keyof Shape]-?: LeavesOf<Shape[Key], [...Depth, 0]> }[keyof Shape]
          : Shape;

/** Refuses a shape that holds a Many. */
export type Joinable<Shape> = [
  Exclude<Extract<LeavesOf<Shape>, Sender<unknown, unknown>>, SingleSender<unknown, unknown>>,
] extends [never]
  ? unknown
  : { 'a shape cannot hold a Many': never };
