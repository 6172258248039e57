const LONGEST: number = 120;
const MOST_ITEMS: number = 8;
const DEEPEST: number = 3;
const HUGE: bigint = 10n ** 100n;

/** Cuts `text` to what an event may hold. The result is a copy: a slice would keep the whole original alive. */
export function clip(text: string): string {
  const chars = Array.from(text.slice(0, 2 * LONGEST + 1));
  return chars.length > LONGEST ? `${chars.slice(0, LONGEST - 1).join('')}…` : chars.join('');
}

/** A short text for any value, as it is now. It calls none of the value's getters or methods, and never throws. */
export function snapshot(value: unknown): string {
  return clip(typeof value === 'string' && value !== '' ? value : show(value, []));
}

function show(value: unknown, parents: readonly object[]): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, LONGEST));
  if (typeof value === 'bigint') return -HUGE < value && value < HUGE ? `${value}n` : '[huge BigInt]';
  if (typeof value === 'function') return '[function]';
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
  if (parents.includes(value)) return '[circular]';
  try {
    return showObject(value, [...parents, value]);
  } catch {
    // A revoked proxy, or one whose traps throw.
    return '[unreadable]';
  }
}

function showObject(object: object, path: readonly object[]): string {
  const isTooDeep = path.length > DEEPEST;
  const field = (key: PropertyKey): string => {
    const descriptor = Object.getOwnPropertyDescriptor(object, key);
    return descriptor?.get ? '[getter]' : show(descriptor?.value, path);
  };
  if (Array.isArray(object)) return `[${isTooDeep ? '…' : list(object.length, field)}]`;

  const type = typeOf(object);
  if (isA('Error', object)) return showError(object, type);
  const builtIn = type === 'Object' ? undefined : showBuiltIn(object, type);
  if (builtIn !== undefined) return builtIn;
  if (ArrayBuffer.isView(object)) return `${type}(${object.byteLength} bytes)`;

  const keys = Object.keys(object);
  const fields = isTooDeep ? '…' : list(keys.length, (index) => `${keys[index]}: ${field(keys[index]!)}`);
  return `${type === 'Object' ? '' : `${type} `}{${fields}}`;
}

function showBuiltIn(object: object, type: string): string | undefined {
  try {
    if (isA('Date', object)) return new Date(Date.prototype.getTime.call(object)).toJSON() ?? 'Invalid Date';
    const collection = [Map, Set].find(({ name }) => isA(name, object));
    return collection && `${type}(${Reflect.get(collection.prototype, 'size', object)})`;
  } catch {
    // A class of the user's that only has the same name.
    return undefined;
  }
}

function showError(error: object, type: string): string {
  const message = dataOf(error, 'message');
  const name = dataOf(error, 'name');
  if (type === 'DOMException') return showPlatformError(error);
  const title = typeof name === 'string' && name !== 'Error' ? name : type;
  return typeof message === 'string' && message !== '' ? `${title}: ${message}` : title;
}

// Its name and message are the platform's own getters.
function showPlatformError(error: object): string {
  const read = (key: string): unknown => Reflect.get(DOMException.prototype, key, error);
  return `${String(read('name'))}: ${String(read('message'))}`;
}

function list(length: number, item: (index: number) => string): string {
  const shown = Array.from({ length: Math.min(length, MOST_ITEMS) }, (_, index) => item(index));
  return [...shown, ...(length > MOST_ITEMS ? [`… ${length - MOST_ITEMS} more`] : [])].join(', ');
}

/** `object` and its prototypes. A proxy can make the chain endless. */
function* chainOf(object: object): Generator<object> {
  for (let link = object, left = 32; link !== null && left > 0; link = Object.getPrototypeOf(link), left--)
    yield link;
}

/** The value of a property, own or inherited, unless a getter gives it. */
function dataOf(object: object, key: string): unknown {
  for (const link of chainOf(object)) {
    const descriptor = Object.getOwnPropertyDescriptor(link, key);
    if (descriptor !== undefined) return descriptor.value;
  }
  return undefined;
}

// By the name of the class, which unlike instanceof holds across realms.
function typeOf(object: object): string {
  const constructor = dataOf(object, 'constructor');
  const name = typeof constructor === 'function' ? dataOf(constructor, 'name') : undefined;
  return typeof name === 'string' && name !== '' ? name : 'Object';
}

function isA(type: string, object: object): boolean {
  return [...chainOf(object)].some((link) => typeOf(link) === type);
}
