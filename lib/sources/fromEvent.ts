import type { BufferOptions, ManySender } from '../concepts/sender.js';
import { badArgument, hasMethod } from '../errors/arguments.js';
import { bufferPolicy } from '../senders/buffering.js';
import { liveDeferred } from '../senders/deferred.js';

/** A DOM `EventTarget`, or anything of its shape. */
export interface EventTargetLike<T> {
  /** Adds a listener. */
  addEventListener(name: string, listener: (event: T) => void, options?: never): unknown;
  /** Removes it. */
  removeEventListener(name: string, listener: (event: T) => void, options?: never): unknown;
}

/** A Node `EventEmitter`, or anything of its shape. */
export interface EventEmitterLike {
  /** Adds a listener. */
  on(name: never, listener: () => void): unknown;
  /** Removes it. */
  off(name: never, listener: () => void): unknown;
}

/** Options of {@link fromEvent}. */
export interface FromEventOptions extends BufferOptions {
  /** Passed to `addEventListener`. */
  readonly capture?: boolean | undefined;
  /** Passed to `addEventListener`. */
  readonly passive?: boolean | undefined;
}

type Listen = (name: string | symbol, listener: (...args: unknown[]) => void, options?: object) => void;

/**
 * Sends the events of a DOM target or a Node emitter, listening only while a run lasts. An event with several
 * arguments is sent as an array.
 *
 * @example
 * ```ts
 * const target = new EventTarget();
 * const ping = fromEvent(target, 'ping').pipe(first(), get);
 * target.dispatchEvent(new Event('ping'));
 * (await ping).type; // => 'ping'
 * ```
 */
export function fromEvent<T = Event>(
  target: EventTargetLike<NoInfer<T>> | EventTarget,
  name: string,
  options?: FromEventOptions,
): ManySender<T>;
/** Sends the events of a Node emitter. */
export function fromEvent<T = unknown>(
  target: EventEmitterLike,
  name: string | symbol,
  options?: BufferOptions,
): ManySender<T>;
export function fromEvent<T>(
  target: object,
  name: string | symbol,
  options?: FromEventOptions,
): ManySender<T> {
  const isDom = hasMethod(target, 'addEventListener');
  const [add, remove] = isDom ? ['addEventListener', 'removeEventListener'] : ['on', 'off'];
  if (!hasMethod(target, add) || !hasMethod(target, remove)) {
    throw badArgument('fromEvent', 'target', 'an EventTarget or an EventEmitter', target);
  }
  if (typeof name !== 'string' && typeof name !== 'symbol') {
    throw badArgument('fromEvent', 'name', 'a string or a symbol', name);
  }
  const policy = bufferPolicy('fromEvent', options);
  const listenerOptions = isDom
    ? { capture: options?.capture ?? false, passive: options?.passive }
    : undefined;
  const methods = target as Record<string, Listen>;
  return liveDeferred<T>(
    (out) => {
      const listener = (...args: unknown[]): void => out.value((args.length > 1 ? args : args[0]) as T);
      methods[add]!(name, listener, listenerOptions);
      return () => void methods[remove]!(name, listener, listenerOptions);
    },
    policy,
    'hot',
  );
}
