import type { Outcome } from '../concepts/ending.js';
import { isThenable } from '../concepts/input.js';
import type { ResultOf, Sender, SingleSender } from '../concepts/sender.js';
import { badArgument } from '../errors/arguments.js';
import { BaseSender, checkSingle, expose } from '../senders/BaseSender.js';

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
export type Joined<Shape, Settled extends boolean = false> = Shape extends
  Sender<unknown, unknown> | PromiseLike<unknown> | Opaque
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

/** The union of the leaves of a shape. */
export type LeavesOf<Shape> = Shape extends Sender<unknown, unknown> | PromiseLike<unknown> | Opaque
  ? Shape
  : Shape extends ReadonlyMap<unknown, infer Item> | readonly (infer Item)[]
    ? LeavesOf<Item>
    : Shape extends object
      ? { [Key in keyof Shape]-?: LeavesOf<Shape[Key]> }[keyof Shape]
      : Shape;

/** Refuses a shape that holds a Many. */
export type Joinable<Shape> = [
  Exclude<Extract<LeavesOf<Shape>, Sender<unknown, unknown>>, SingleSender<unknown, unknown>>,
] extends [never]
  ? unknown
  : { 'a shape cannot hold a Many': never };

const DEEPEST: number = 500;

/** The leaves of a shape in order, and the means to put results in their places. */
export class ShapePlan {
  readonly leaves: unknown[] = [];
  private readonly snapshot: unknown;

  constructor(
    readonly caller: string,
    shape: unknown,
  ) {
    if (kindOf(shape) === 'leaf')
      throw badArgument(caller, 'shape', 'an array, a plain object or a Map', shape);
    this.snapshot = this.rebuild(shape, [], (leaf) => {
      if (leaf instanceof BaseSender) checkSingle(caller, 'each sender', expose(leaf));
      this.leaves.push(leaf);
      return undefined;
    });
  }

  /** A new shape of the same form, with `results` for its leaves. */
  fill(results: readonly unknown[]): unknown {
    let index = 0;
    return this.rebuild(this.snapshot, [], () => results[index++]);
  }

  private rebuild(node: unknown, ancestors: unknown[], replace: (leaf: unknown) => unknown): unknown {
    const kind = kindOf(node);
    if (kind === 'leaf') return replace(node);
    if (ancestors.includes(node)) throw new TypeError(`${this.caller}: the shape contains itself`);
    if (ancestors.push(node) > DEEPEST)
      throw new RangeError(`${this.caller}: the shape is more than ${DEEPEST} levels deep`);
    const visit = (item: unknown): unknown => this.rebuild(item, ancestors, replace);
    const visitEntry = ([key, item]: [unknown, unknown]): [unknown, unknown] => [key, visit(item)];
    let copy: unknown;
    if (kind === 'array') copy = [...(node as unknown[])].map(visit);
    else if (kind === 'map') copy = new Map(Array.from(node as Map<unknown, unknown>, visitEntry));
    else copy = Object.fromEntries(entriesOf(node as object).map(visitEntry));
    ancestors.pop();
    return copy;
  }
}

// Without instanceof, which fails for objects of another realm, as it does inside jest.
function kindOf(node: unknown): 'array' | 'map' | 'object' | 'leaf' {
  if (typeof node !== 'object' || node === null || node instanceof BaseSender || isThenable(node))
    return 'leaf';
  if (Array.isArray(node)) return 'array';
  if (Object.prototype.toString.call(node) === '[object Map]') return 'map';
  const prototype: unknown = Object.getPrototypeOf(node);
  return prototype === null || Object.getPrototypeOf(prototype) === null ? 'object' : 'leaf';
}

function entriesOf(node: object): [PropertyKey, unknown][] {
  const copy: Record<PropertyKey, unknown> = { ...node };
  return Reflect.ownKeys(copy).map((key) => [key, copy[key]]);
}
