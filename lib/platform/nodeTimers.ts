/** Node's own timers, where there are any. Unlike the global ones, a test's fake timers leave them alone. */
export function nodeTimers(): Pick<typeof globalThis, 'setTimeout' | 'setImmediate'> | undefined {
  return globalThis.process?.getBuiltinModule?.('node:timers');
}
