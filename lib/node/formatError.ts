import { inspect, types } from 'node:util';

/** These usually mean a bug, whose place matters more than its message. */
const BUGS: readonly string[] = ['TypeError', 'RangeError', 'ReferenceError', 'SyntaxError'];
const MOST_ERRORS: number = 32;

/** An error, and indented below it whatever led to it. With `stack` unset, only likely bugs show their stacks. */
export function formatError(error: unknown, stack: boolean | undefined): string {
  const seen = new Set<unknown>();
  const format = (each: unknown): string => {
    if (!isError(each)) return typeof each === 'string' ? each : inspect(each);
    if (seen.has(each)) return `${each.name} (see above)`;
    if (seen.size >= MOST_ERRORS) return '…';
    seen.add(each);
    const own = headline(each) + ((stack ?? BUGS.includes(each.name)) ? framesOf(each) : '');
    const causes = causesOf(each).map((cause) => `caused by: ${format(cause)}`.replace(/^/gm, '  '));
    return [own, ...causes].join('\n');
  };
  return format(error);
}

function isError(value: unknown): value is Error {
  return value instanceof Error || types.isNativeError(value);
}

function headline({ name, message }: Error): string {
  return message ? `${name}: ${message}` : name;
}

// Not the whole stack, whose first line dates from before a subclass set its name.
function framesOf({ stack, message }: Error): string {
  // A message may quote another stack, such as a child process's.
  const own = String(stack).replace(`: ${message}`, '');
  return /\n {4}at [^]*/.exec(own)?.[0] ?? '';
}

/** The members of an `AggregateError`, the two halves of a `SuppressedError`, and the `cause` of any error. */
function causesOf(error: Error & { errors?: unknown; error?: unknown; suppressed?: unknown }): unknown[] {
  const causes: unknown[] = Array.isArray(error.errors) ? error.errors.slice(0, MOST_ERRORS + 1) : [];
  if ('suppressed' in error) causes.push(error.error, error.suppressed);
  if (error.cause !== undefined) causes.push(error.cause);
  return causes;
}
