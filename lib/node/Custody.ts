import { Socket } from 'node:net';
import { finished, type Readable, type Writable } from 'node:stream';

/** What streams report only because they were destroyed. An HTTP request says that its socket hung up. */
const ECHOES_OF_DESTROY: readonly unknown[] = [
  'ABORT_ERR',
  'ECONNRESET',
  'ERR_STREAM_DESTROYED',
  'ERR_STREAM_PREMATURE_CLOSE',
];

/** One run's hold on one side of a stream: it hears how that side ends, and lets go of the stream afterwards. */
export class Custody<S extends Readable | Writable> {
  private readonly removers: (() => void)[] = [];
  private state: 'open' | 'complete' | 'failed' = 'open';
  private closed: boolean;
  private released: boolean = false;

  /** @param owned Whether to destroy the stream if the run ends before it does. */
  constructor(
    readonly stream: S,
    private readonly owned: boolean,
  ) {
    this.closed = stream.closed;
    this.listen('close', () => (this.closed = true));
  }

  /** Listens until the stream has been released. */
  listen(event: string, listener: (argument: never) => void): void {
    this.stream.on(event, listener as () => void);
    this.removers.push(() => this.stream.off(event, listener as () => void));
  }

  /** Calls `onEnd` when `side` has ended, with the error if it failed. */
  watch(side: 'readable' | 'writable', onEnd: (error: Error | undefined) => void): void {
    const options = side === 'readable' ? { writable: false } : { readable: false };
    const remove = finished(this.stream, options, (error) => {
      if (this.released) return;
      this.state = error ? 'failed' : 'complete';
      onEnd(error ?? undefined);
    });
    // A destroyed stream may have errors yet to emit, and those would crash a process that has no listener.
    this.removers.push(() => this.stream.destroyed || remove());
  }

  /** Destroys a stream that was cut short, with `reason` if there is one, and waits for it to close. */
  async release(reason?: unknown): Promise<void> {
    this.released = true;
    try {
      // A duplex whose one side is complete still has the other to see to.
      if (this.owned && this.state !== 'complete' && !this.closed) await this.destroy(reason);
    } finally {
      for (const remove of this.removers) remove();
    }
  }

  /** Rejects if closing fails. */
  private destroy(reason: unknown): Promise<void> {
    return new Promise((resolve, reject) => {
      let failure: Error | undefined;
      const note = (error: NodeJS.ErrnoException | null | undefined): void => {
        if (!error || error === reason || this.state === 'failed') return;
        if (!ECHOES_OF_DESTROY.includes(error.code)) failure ??= error;
      };
      const settle = (): void => (failure === undefined ? resolve() : reject(failure));
      this.listen('error', note);
      this.listen('close', settle);
      // For a stream that emits no 'close', this callback is the only sign.
      const destroy = this.stream.destroy as (reason: unknown, callback?: typeof note) => void;
      if (emitsClose(this.stream)) destroy.call(this.stream, reason);
      else destroy.call(this.stream, reason, (error) => (note(error), settle()));
    });
  }
}

// Node has no public way to ask. A socket turns the option off, and emits the event itself.
function emitsClose(stream: object): boolean {
  const states = stream as Partial<Record<'_readableState' | '_writableState', { emitClose?: boolean }>>;
  return stream instanceof Socket || (states._writableState ?? states._readableState)?.emitClose !== false;
}
