// Tags and not `instanceof`, which fails for objects of another realm, such as Node's own inside jest.
const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice('[object '.length, -1);

/** Whether `value` is an error of any realm. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || ['Error', 'DOMException'].includes(tagOf(value));
}

/** Whether `value` is an object of no class, from any realm. */
export function isPlainObject(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** What a built-in object holds beside its enumerable properties. */
export function contentsOf(value: object): unknown {
  if (isError(value)) return `${value.name}: ${value.message}`;
  switch (tagOf(value)) {
    case 'Array':
      return (value as unknown[]).length;
    case 'Map':
    case 'Set':
    case 'Headers':
      return [...(value as Iterable<unknown>)];
    case 'Date':
    case 'Number':
    case 'Boolean':
      return value.valueOf();
    case 'RegExp':
    case 'URL':
    case 'URLSearchParams':
      return String(value);
    case 'ArrayBuffer':
      return [...new Uint8Array(value as ArrayBuffer)];
    default:
      return undefined;
  }
}

/** Whether two values have the same class name, properties and contents. Maps and sets are compared in order. */
export function isEqual(a: unknown, b: unknown, comparing: [object, object][] = []): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (tagOf(a) !== tagOf(b) || classNameOf(a) !== classNameOf(b)) return false;
  // Nothing in these can be read, so only the same one is equal.
  if (['Promise', 'WeakMap', 'WeakSet', 'WeakRef', 'DataView', 'Blob'].includes(tagOf(a))) return false;
  if (comparing.some(([left, right]) => left === a && right === b)) return true;
  const deeper: [object, object][] = [...comparing, [a, b]];
  const keys = keysOf(a);
  return (
    keys.length === keysOf(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && isEqual(Reflect.get(a, key), Reflect.get(b, key), deeper)) &&
    isEqual(contentsOf(a), contentsOf(b), deeper)
  );
}

function classNameOf(value: object): unknown {
  return isPlainObject(value) ? 'Object' : (Object.getPrototypeOf(value) as object).constructor?.name;
}

function keysOf(value: object): PropertyKey[] {
  return Reflect.ownKeys(value).filter((key) => Object.prototype.propertyIsEnumerable.call(value, key));
}
