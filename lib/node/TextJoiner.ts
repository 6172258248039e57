import type { Writable } from 'node:stream';

const GUARDED = ['write', 'end'] as const;

/** Joins the strings that come in one tick, since one long write costs a stream far less than many short ones. */
export class TextJoiner {
  private readonly guards: Set<unknown> = new Set();
  private text: string = '';
  private willFlush: boolean = false;

  /** @param write Takes the text that is left at the end of the tick, or at a `flush`. */
  constructor(
    private readonly stream: Writable,
    private readonly write: (text: string) => void,
  ) {
    // Whoever else writes to the stream, or ends it, must not overtake the text that is held here.
    const inherited = Object.getPrototypeOf(stream) as Record<'write' | 'end', (...args: unknown[]) => never>;
    for (const name of GUARDED) {
      stream[name] = (chunk?: unknown, encoding?: unknown, callback?: unknown) => {
        this.flush();
        return inherited[name].call(stream, chunk, encoding, callback);
      };
      this.guards.add(stream[name]);
    }
  }

  /** Adds `piece`. If the text cannot take any more then, it is returned, for the caller to write. */
  add(piece: string): string | undefined {
    const room = this.stream.writableHighWaterMark - this.stream.writableLength;
    this.text += piece;
    // Half a character must not meet its other half, or the bytes would depend on when each came.
    if (this.text.length >= room || endsInHalfCharacter(piece)) return this.take();
    if (!this.willFlush) queueMicrotask(() => this.flushAtEndOfTick());
    this.willFlush = true;
    return undefined;
  }

  flush(): void {
    if (this.text !== '') this.write(this.take());
  }

  /** Writes what is left, and gives the stream its own methods back. */
  release(): void {
    this.flush();
    for (const name of GUARDED)
      if (this.guards.has(this.stream[name])) Reflect.deleteProperty(this.stream, name);
  }

  private flushAtEndOfTick(): void {
    this.willFlush = false;
    this.flush();
  }

  private take(): string {
    const { text } = this;
    this.text = '';
    return text;
  }
}

function endsInHalfCharacter(text: string): boolean {
  const unit = text.charCodeAt(text.length - 1);
  return unit >= 0xd800 && unit < 0xdc00;
}
