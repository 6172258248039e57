import { contentsOf, isError, isPlainObject } from './isEqual.js';

const DEEPEST: number = 4;
const MOST_ITEMS: number = 20;

/** Any value on one line, for a failure message. */
export function show(value: unknown, depth: number = 0): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return `function ${value.name}`;
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
  if (isError(value)) return `[${value.name}: ${value.message}]`;
  if (depth === DEEPEST) return '…';
  const list = <T>(items: readonly T[], showItem: (item: T) => string): string =>
    [...items.slice(0, MOST_ITEMS).map(showItem), ...(items.length > MOST_ITEMS ? ['…'] : [])].join(', ');
  if (Array.isArray(value)) return `[${list(value, (item) => show(item, depth + 1))}]`;
  const name = isPlainObject(value) ? '' : `${value.constructor?.name} `;
  const contents = contentsOf(value);
  if (contents !== undefined) return name + show(contents, depth);
  return `${name}{ ${list(Object.entries(value), ([key, item]) => `${key}: ${show(item, depth + 1)}`)} }`;
}
