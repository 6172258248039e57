import { badArgument, hasMethod } from '../errors/arguments.js';

/** Throws unless `value` is a boolean or `undefined`. */
export function checkFlag(caller: string, parameter: string, value: unknown): void {
  if (value === undefined || typeof value === 'boolean') return;
  throw badArgument(caller, parameter, 'true or false', value);
}

/** Checks a stream, or a function that makes one, and returns a function that gives the stream of a run. */
export function streamOpener<S>(caller: string, method: 'read' | 'write', input: S | (() => S)): () => S {
  const kind = method === 'read' ? 'readable' : 'writable';
  const checked = (parameter: string, stream: unknown): S => {
    if ([method, 'on', 'destroy'].every((name) => hasMethod(stream, name))) return stream as S;
    throw badArgument(caller, parameter, `a ${kind} Node stream`, stream);
  };
  if (typeof input === 'function') return () => checked(`the result of ${kind}`, (input as () => S)());
  const stream = checked(kind, input);
  return () => stream;
}
