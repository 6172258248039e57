import { Readable } from 'node:stream';
import {
  badArgument,
  checkClock,
  checkIsSender,
  checkNumber,
  checkObject,
  hasMethod,
} from '../errors/arguments.js';
import { warnOfUnknownOptions } from '../errors/warnings.js';
import {
  type Ending,
  type Sender,
  SendrxError,
  StoppedError,
  type TimeExecutor,
  type Upstream,
} from '../index.js';
import { reportDropped } from '../tasks/reportDropped.js';
import { checkFlag } from './checks.js';

/** Options of {@link toReadable}. */
export interface ToReadableOptions {
  /** The default, `true`, keeps each value as it is. With `false`, strings and byte arrays make a stream of bytes. */
  readonly objectMode?: boolean | undefined;
  /** How far the stream reads ahead, in values or bytes. The default is Node's. */
  readonly highWaterMark?: number | undefined;
  /** Destroys the stream with an `AbortError`, as it does any Node stream. */
  readonly signal?: AbortSignal | undefined;
  /** The clock of the run. The default is `realTime`. */
  readonly clock?: TimeExecutor | undefined;
}

class SenderStream extends Readable {
  private up: Upstream | undefined = undefined;
  private asked: boolean = false;
  private running: Promise<Ending> | undefined = undefined;
  /** Why the run fell short. It waits here until the values before it have been read. */
  private failure: Error | undefined = undefined;
  private readonly clock: TimeExecutor | undefined;

  constructor(
    private readonly sender: Sender<unknown, unknown>,
    { objectMode = true, highWaterMark, signal, clock }: ToReadableOptions,
  ) {
    super({ objectMode, highWaterMark, signal });
    this.clock = clock;
  }

  override _read(): void {
    if (this.up !== undefined) return this.ask();
    this.running = this.sender.submit(
      {
        starting: (up) => {
          this.up = up;
          this.ask();
        },
        value: (value) => this.receive(value),
        done: () => this.destroyed || this.push(null),
        error: (error) => this.failInTurn((error as Error) || falsyFailure(error)),
        stopped: () => this.destroyed || this.failInTurn(new StoppedError()),
      },
      { clock: this.clock },
    ).finished;
  }

  override read(size?: number): unknown {
    const chunk: unknown = super.read(size);
    const exhausted = this.readableLength === 0 || (chunk === null && size !== 0);
    if (this.failure !== undefined && exhausted) this.destroy(this.failure);
    return chunk;
  }

  override _destroy(reason: Error | null, callback: (error: Error | null) => void): void {
    this.up?.stop();
    // A turn later, because the stream can be destroyed from inside `submit`.
    queueMicrotask(async () => {
      await this.running;
      if (reason && this.failure && reason !== this.failure) reportDropped(this.failure);
      callback(reason ?? this.failure ?? null);
    });
  }

  private ask(): void {
    if (this.asked) return;
    this.asked = true;
    this.up!.request(1);
  }

  private receive(value: unknown): void {
    this.asked = false;
    // A stream takes null for its end, and a stream of bytes ignores undefined.
    if (value === null || (value === undefined && !this.readableObjectMode)) {
      this.failInTurn(badArgument('toReadable', 'each value', 'something that a stream can carry', value));
      this.up!.stop();
    } else {
      const buffered = this.readableLength;
      const hasRoom = this.push(value);
      // Node may never read again after a chunk that adds nothing: an empty one, or part of a character.
      if (hasRoom && !this.readableObjectMode && this.readableLength === buffered) this.ask();
    }
  }

  private failInTurn(error: Error): void {
    if (this.failure === undefined) this.failure = error;
    else if (!(error instanceof StoppedError)) reportDropped(error);
    if (this.readableLength === 0) this.destroy(this.failure);
    // Wakes a reader that is waiting for more bytes than are left.
    else process.nextTick(() => this.destroyed || this.emit('readable'));
  }
}

// A stream takes a falsy error for none.
function falsyFailure(error: unknown): Error {
  return new SendrxError(`toReadable: the sender failed with ${String(error) || '""'}`, { cause: error });
}

/**
 * A Node stream of a sender's values. The run starts at the first read, and goes at the reader's pace. Destroying the
 * stream stops the run, and `'close'` comes after its clean-up.
 *
 * @example
 * ```ts
 * import { text } from 'node:stream/consumers';
 *
 * await text(toReadable(range(1, 3).pipe(map(String)))); // => '123'
 * ```
 */
export function toReadable(sender: Sender<unknown, unknown>, options: ToReadableOptions = {}): Readable {
  checkIsSender('toReadable', 'sender', sender);
  checkObject('toReadable', 'options', options);
  const { objectMode, highWaterMark = 0, signal, clock } = options;
  checkFlag('toReadable', 'objectMode', objectMode);
  const isSize = (size: number): boolean => Number.isInteger(size) && size >= 0;
  checkNumber('toReadable', 'highWaterMark', highWaterMark, 'an integer of at least 0', isSize);
  if (clock !== undefined) checkClock('toReadable', 'clock', clock);
  if (signal !== undefined && !hasMethod(signal, 'addEventListener')) {
    throw badArgument('toReadable', 'signal', 'an AbortSignal', signal);
  }
  warnOfUnknownOptions('toReadable', options, ['objectMode', 'highWaterMark', 'signal', 'clock']);
  return new SenderStream(sender, options);
}
