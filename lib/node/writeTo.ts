import type { Writable } from 'node:stream';
import { located } from '../concepts/watcher.js';
import { checkIsSender, checkObject } from '../errors/arguments.js';
import {
  type FixedOperator,
  type FullReceiver,
  type Handlers,
  ignoreElements,
  type None,
  operator,
  SendrxError,
  type Upstream,
  using,
} from '../index.js';
import { checkFlag, streamOpener } from './checks.js';
import { Custody } from './Custody.js';

/** Options of {@link writeTo}. */
export interface WriteToOptions {
  /**
   * Whether the stream ends with the run. With `false` it is neither ended nor destroyed. The default is `true`,
   * except for `process.stdout` and `process.stderr`.
   */
  readonly end?: boolean | undefined;
}

/** The receiver that writes one run's values. */
class Writer implements Handlers<unknown> {
  private readonly custody: Custody<Writable>;
  private readonly ends: boolean;
  private out: FullReceiver<never> = undefined as never;
  private up: Upstream = undefined as never;
  private full: boolean = false;
  private unconfirmedWrites: number = 0;
  private refusedValue: boolean = false;
  private sourceDone: boolean = false;
  private sourceError: unknown = undefined;

  constructor(
    private readonly stream: Writable,
    end: boolean | undefined,
  ) {
    this.ends = end ?? (stream !== process.stdout && stream !== process.stderr);
    this.custody = new Custody(stream, this.ends);
  }

  attach(out: FullReceiver<never>): this {
    this.out = out;
    this.custody.listen('drain', () => this.drained());
    this.custody.watch('writable', (error) => {
      if (error !== undefined) out.error(error);
      // Node also reports success for a stream that was destroyed while it was flushing.
      else if (this.sourceDone && this.stream.writableFinished !== false) out.done();
      else out.error(new SendrxError('writeTo: the stream was closed before all was written'));
    });
    return this;
  }

  starting(up: Upstream): void {
    (this.up = up).request(1);
  }

  value(chunk: unknown): void {
    // Somebody else has shut the stream. Its ending is on the way, and will fail the run.
    this.refusedValue = this.stream.destroyed || this.stream.writableEnded;
    if (this.refusedValue) return;
    this.unconfirmedWrites++;
    if (this.stream.write(chunk, this.confirm)) this.up.request(1);
    else this.full = true;
  }

  done(): void {
    if (this.refusedValue || this.stream.destroyed) return;
    this.sourceDone = true;
    if (this.ends) this.stream.end();
    else if (this.unconfirmedWrites === 0) this.out.done();
  }

  error(error: unknown): void {
    this.sourceError = error;
    this.out.error(error);
  }

  release(): Promise<void> {
    return this.custody.release(this.sourceError);
  }

  private drained(): void {
    if (!this.full) return;
    this.full = false;
    this.up.request(1);
  }

  // A write that failed is reported by the stream's own ending.
  private readonly confirm = (error?: Error | null): void => {
    if (!error && --this.unconfirmedWrites === 0 && this.sourceDone && !this.ends) this.out.done();
  };
}

/**
 * A None that writes each value to a Node stream, at that stream's pace, and is done when all is flushed. An error or
 * a stop on either side ends the other: the stream is destroyed, and has closed before the ending comes.
 *
 * @example
 * ```ts
 * import { createWriteStream, readFileSync } from 'node:fs';
 *
 * await from(['a', 'b']).pipe(writeTo(() => createWriteStream('letters.txt')), get);
 * readFileSync('letters.txt', 'utf8'); // => 'ab'
 * ```
 */
export function writeTo(
  writable: Writable | (() => Writable),
  options: WriteToOptions = {},
): FixedOperator<unknown, never, None> {
  const open = streamOpener('writeTo', 'write', writable);
  checkObject('writeTo', 'options', options);
  checkFlag('writeTo', 'end', options.end);
  const { end } = options;

  return located('writeTo', (source) => {
    checkIsSender('writeTo', 'source', source);
    return using(
      () => new Writer(open(), end),
      (writer) => source.pipe(operator((out) => writer.attach(out), { cardinality: 'none' })),
      (writer) => writer.release(),
    ).pipe(ignoreElements());
  });
}
