import { checkFunction } from './arguments.js';

/** Takes an error that no receiver got. */
export type ErrorHook = (error: unknown) => void;

// Each entry is boxed, so that a function added twice is also removed twice.
type Hooks = Set<{ readonly hook: ErrorHook }>;

const unhandledHooks: Hooks = /* @__PURE__ */ new Set();
const droppedHooks: Hooks = /* @__PURE__ */ new Set();

/**
 * Hears of errors that reach a receiver with no `error` handler, or that a final receiver or an executor's work
 * throws. With no hook they are thrown from a fresh task. Returns a function that removes the hook.
 *
 * @example
 * ```ts
 * const errors: unknown[] = [];
 * const remove = onUnhandledError((error) => errors.push(error));
 * fail('lost').submit();
 * remove();
 * errors; // => ['lost']
 * ```
 */
export function onUnhandledError(hook: ErrorHook): () => void {
  return addHook('onUnhandledError', unhandledHooks, hook);
}

/**
 * Hears of errors that came too late to deliver, such as the second of two failures. With no hook they go to
 * `console.error`. Returns a function that removes the hook.
 */
export function onDroppedError(hook: ErrorHook): () => void {
  return addHook('onDroppedError', droppedHooks, hook);
}

/** Hands over an error that nobody handles. */
export function reportUnhandled(error: unknown): void {
  report(unhandledHooks, error, throwFromFreshTask);
}

/** Hands over an error that came too late to deliver. */
export function reportDropped(error: unknown): void {
  report(droppedHooks, error, console.error);
}

function addHook(caller: string, hooks: Hooks, hook: ErrorHook): () => void {
  checkFunction(caller, 'hook', hook);
  const entry = { hook };
  hooks.add(entry);
  return () => void hooks.delete(entry);
}

function report(hooks: Hooks, error: unknown, fallback: ErrorHook): void {
  if (hooks.size === 0) fallback(error);
  for (const { hook } of [...hooks]) {
    try {
      hook(error);
    } catch (hookError) {
      throwFromFreshTask(hookError);
    }
  }
}

function throwFromFreshTask(error: unknown): void {
  setTimeout(() => {
    throw error;
  });
}
