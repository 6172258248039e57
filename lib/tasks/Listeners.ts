import { checkFunction } from '../errors/arguments.js';
import { inline } from '../index.js';

/** Users' callbacks for one kind of event. What one throws is unhandled, and costs the others nothing. */
export class Listeners<Event> {
  // Each is boxed, so that a function added twice is also removed twice. The list is replaced, never changed.
  private entries: readonly { readonly callback: (event: Event) => void }[] = [];

  /** @param caller The method that users add them with. */
  constructor(private readonly caller: string) {}

  get any(): boolean {
    return this.entries.length > 0;
  }

  /** Returns a function that removes the callback. */
  add(callback: (event: Event) => void): () => void {
    checkFunction(this.caller, 'callback', callback);
    const entry = { callback };
    this.entries = [...this.entries, entry];
    return () => void (this.entries = this.entries.filter((other) => other !== entry));
  }

  tell(event: Event): void {
    for (const { callback } of this.entries) inline.execute(() => callback(event));
  }
}
