import { inspect, types } from 'node:util';

/** What a structured clone would lose of an error. */
export interface ErrorFacts {
  /** The names of its class and of that one's ancestors, the most derived first. */
  readonly classes: readonly string[];
  readonly fields: readonly (readonly [key: string, value: unknown, enumerable: boolean])[];
}

/**
 * A thrown value in a form that can always be cloned. Each error in it has become a blank one. A clone keeps
 * identities, so the other side can look up each blank and fill it in, through cycles too.
 */
export interface PackedError {
  readonly thrown: unknown;
  readonly blanks: ReadonlyMap<Error, ErrorFacts>;
}

/** Keeps a chain of causes within what the other side's stack can read back. */
const MAX_DEPTH: number = 200;
/** These count even when they are inherited, as all of a `DOMException`'s are. */
const ESSENTIALS: readonly string[] = ['name', 'message', 'stack', 'code'];

/** The classes that unpacked errors had, in case they are passed on to a side that knows more of them. */
export const originalClasses: WeakMap<object, readonly string[]> = new WeakMap();

/** Packs whatever was thrown. A part that `clone` refuses, such as a function, is replaced by a description. */
export function packError(error: unknown, clone: (value: unknown) => unknown = structuredClone): PackedError {
  const blanks = new Map<Error, ErrorFacts>();
  const copies = new Map<unknown, unknown>();

  function packField(owner: object, key: string, depth: number): unknown {
    try {
      return pack(Reflect.get(owner, key), depth + 1);
    } catch {
      return '[unreadable]';
    }
  }

  function pack(value: unknown, depth: number): unknown {
    if (copies.has(value)) return copies.get(value);
    if (depth > MAX_DEPTH) return '[nested too deeply]';
    if (types.isNativeError(value) || value instanceof Error) {
      const blank = Object.assign(new Error(), { stack: '' });
      copies.set(value, blank);
      const keys = new Set([
        ...Object.getOwnPropertyNames(value),
        ...ESSENTIALS.filter((key) => key in value),
      ]);
      const isEnumerable = (key: string): boolean => Object.prototype.propertyIsEnumerable.call(value, key);
      const fields = [...keys].map((key) => [key, packField(value, key, depth), isEnumerable(key)] as const);
      blanks.set(blank, { classes: originalClasses.get(value) ?? classesOf(value), fields });
      return blank;
    }
    if (isPlainContainer(value)) {
      const copy = Array.isArray(value) ? new Array<unknown>(value.length) : {};
      copies.set(value, copy);
      for (const key of Object.keys(value)) defineField(copy, key, packField(value, key, depth), true);
      return copy;
    }
    try {
      clone(value);
      return value;
    } catch {
      return inspect(value, { customInspect: false });
    }
  }

  return { thrown: packField({ error }, 'error', 0), blanks };
}

/** Defined, not assigned: a field called `__proto__` must stay a field, and no setter may run. */
export function defineField(owner: object, key: string, value: unknown, enumerable: boolean): void {
  Object.defineProperty(owner, key, { value, enumerable, writable: true, configurable: true });
}

function isPlainContainer(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return Array.isArray(value) || [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

function classesOf(error: object): string[] {
  const names: string[] = [];
  for (let level = Object.getPrototypeOf(error); level !== null; level = Object.getPrototypeOf(level)) {
    if (typeof level.constructor?.name === 'string') names.push(level.constructor.name);
  }
  return names;
}
