import type { Cancellable } from '../concepts/executor.js';
import { checkFunction } from '../errors/arguments.js';
import { reportUnhandled } from '../errors/hooks.js';

interface AsyncScope {
  runInAsyncScope(work: () => void): void;
}

// Looked up, not imported, so that the core loads where there is no Node.
let AsyncResource: (new (type: string) => AsyncScope) | null | undefined;

function captureScope(): AsyncScope | undefined {
  if (AsyncResource === undefined) {
    AsyncResource = globalThis.process?.getBuiltinModule?.('node:async_hooks')?.AsyncResource ?? null;
  }
  return AsyncResource === null ? undefined : new AsyncResource('sendrx');
}

/** The handle of work that is already over, or that will never run. */
export const NOTHING_TO_CANCEL: Cancellable = { cancel(): void {} };

/** Runs `work`, so that what it throws costs nobody else a turn. */
export function runGuarded(work: () => void): void {
  try {
    work();
  } catch (error) {
    reportUnhandled(error);
  }
}

/** Work that waits its turn. It runs at most once, with the `AsyncLocalStorage` store of whoever scheduled it. */
export class Job implements Cancellable {
  private work: (() => void) | undefined;
  private scope: AsyncScope | undefined;

  constructor(work: () => void) {
    checkFunction('execute', 'work', work);
    this.work = work;
    this.scope = captureScope();
  }

  get waiting(): boolean {
    return this.work !== undefined;
  }

  run(): void {
    const { work, scope } = this;
    if (work === undefined) return;
    this.work = this.scope = undefined;
    try {
      if (scope === undefined) work();
      else scope.runInAsyncScope(work);
    } catch (error) {
      reportUnhandled(error);
    }
  }

  cancel(): void {
    this.work = this.scope = undefined;
  }
}
