/** The `AsyncLocalStorage` stores of one moment. */
export interface AsyncScope {
  runInAsyncScope(work: () => void): void;
}

// Looked up, not imported, so that this loads where there is no Node.
let AsyncResource: (new (type: string) => AsyncScope) | null | undefined;

/** The stores of the present caller, where the platform has such a thing. */
export function captureScope(): AsyncScope | undefined {
  if (AsyncResource === undefined) {
    AsyncResource = globalThis.process?.getBuiltinModule?.('node:async_hooks')?.AsyncResource ?? null;
  }
  return AsyncResource === null ? undefined : new AsyncResource('sendrx');
}

/** Makes `work` see the stores of the present caller, whoever calls it later. */
export function inCallersScope(work: () => void): () => void {
  const scope = captureScope();
  return scope === undefined ? work : () => scope.runInAsyncScope(work);
}
