let asyncHooks: typeof import('node:async_hooks') | undefined;

/** Makes `work` see the `AsyncLocalStorage` store of the present caller, whoever calls it later. */
export function inCallersScope(work: () => void): () => void {
  // Looked up, not imported, so that this loads where there is no Node.
  asyncHooks ??= globalThis.process?.getBuiltinModule?.('node:async_hooks');
  if (asyncHooks === undefined) return work;
  const scope = new asyncHooks.AsyncResource('sendrx');
  return () => scope.runInAsyncScope(work);
}
