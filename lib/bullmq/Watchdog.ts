import type { Connection } from './Connection.js';

/** It counts beats, not time, so that a pause of our own event loop is not taken for silence on Redis's part. */
const BEATS_PER_TIMEOUT: number = 10;

/** What a watchdog guards. */
export interface Watched {
  /** It is pinged. */
  readonly commands: Connection;
  /** It is blocked in a read, so it can only be seen to be connected. */
  readonly reader: Connection;
  /** Sends a command that only a server which can take writes accepts. */
  ping(): Promise<unknown>;
  /** Redis has accepted a ping. */
  answered(): void;
  unreachable(error: Error): void;
}

/** Notices when Redis has been out of reach, or unable to write, for too long. While it is on, it also keeps the process alive. */
export class Watchdog {
  private timer: NodeJS.Timeout | undefined = undefined;
  private isPinging: boolean = false;
  /** Why the last ping failed. */
  private refusal: unknown = undefined;
  private silentBeats: number = 0;
  private readerlessBeats: number = 0;
  /** How far the connection for commands had been read at the last beat, if it was ready. */
  private mark: { readonly stream: object; readonly bytesRead: number } | undefined = undefined;

  constructor(
    private readonly timeout: number,
    private readonly watched: Watched,
  ) {}

  start(): void {
    if (this.timer !== undefined) return;
    this.silentBeats = this.readerlessBeats = 0;
    this.refusal = undefined;
    this.timer = setInterval(() => this.beat(), this.timeout / BEATS_PER_TIMEOUT);
  }

  stop(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private beat(): void {
    const { commands, reader } = this.watched;
    // On a slow link a ping can wait long behind large jobs, whose answers show that Redis is there.
    if (this.hasReadMore() && this.isPinging) this.silentBeats = 0;
    this.readerlessBeats = reader.redis.status === 'ready' ? 0 : this.readerlessBeats + 1;
    if (++this.silentBeats >= BEATS_PER_TIMEOUT)
      return this.watched.unreachable(commands.unreachable(this.refusal));
    if (this.readerlessBeats >= BEATS_PER_TIMEOUT) return this.watched.unreachable(reader.unreachable());
    // A connection that has died without a word is as good as new to the system: so try fresh ones.
    if (this.silentBeats === BEATS_PER_TIMEOUT / 2) {
      for (const connection of [commands, reader]) connection.renew();
    }
    if (!this.isPinging) void this.ping();
  }

  private hasReadMore(): boolean {
    const { stream, status } = this.watched.commands.redis;
    const last = this.mark;
    this.mark = status === 'ready' ? { stream, bytesRead: stream.bytesRead } : undefined;
    return last !== undefined && last.stream === stream && stream.bytesRead > last.bytesRead;
  }

  private async ping(): Promise<void> {
    this.isPinging = true;
    try {
      await this.watched.ping();
      this.silentBeats = 0;
      this.refusal = undefined;
      this.watched.answered();
    } catch (error) {
      // A refusal, as from a server that is still loading its data, counts as silence.
      this.refusal = error;
    }
    this.isPinging = false;
  }
}
