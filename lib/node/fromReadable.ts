import type { Readable } from 'node:stream';
import { checkObject } from '../errors/arguments.js';
import { flowDeferred, type ManySender } from '../index.js';
import { checkFlag, streamOpener } from './checks.js';
import { Custody } from './Custody.js';

/** Options of {@link fromReadable}. */
export interface FromReadableOptions {
  /** Whether a stop destroys the stream. The default is `true`; with `false` the rest of it can still be read. */
  readonly destroy?: boolean | undefined;
}

/**
 * Sends the chunks of a Node stream as they are requested. A stop destroys the stream, even a stalled one, and waits
 * for it to close. A stream can be read once: pass a function to open a new one for each run.
 *
 * @example
 * ```ts
 * import { Readable } from 'node:stream';
 *
 * await fromReadable<string>(() => Readable.from(['a', 'b'])).pipe(toArray(), get); // => ['a', 'b']
 * ```
 */
export function fromReadable<T = Buffer>(
  readable: Readable | (() => Readable),
  options: FromReadableOptions = {},
): ManySender<T> {
  const open = streamOpener('fromReadable', 'read', readable);
  checkObject('fromReadable', 'options', options);
  checkFlag('fromReadable', 'destroy', options.destroy);
  const { destroy = true } = options;

  return flowDeferred<T>((out) => {
    const stream = open();
    const custody = new Custody(stream, destroy);
    let wanted = 0;
    let listening = false;

    const pump = (): void => {
      while (wanted > 0 && !out.closed) {
        const chunk = stream.read() as T | null;
        if (chunk === null) return;
        wanted--;
        out.value(chunk);
      }
      // A stream notices its end only when it is read, and an ending needs no demand.
      if (!out.closed && stream.readableLength === 0) stream.read(0);
    };

    custody.watch('readable', (error) => {
      if (error === undefined) return out.done();
      pump();
      out.error(error);
    });

    // The listener makes the stream fill its buffer, so it waits for demand. But it is also what keeps a stream from
    // flowing away unread, as the pipes of a child process do once that has exited.
    const takeOver = (): void => {
      if (!listening) custody.listen('readable', pump);
      listening = true;
    };
    if (stream.readableFlowing) takeOver();
    else custody.listen('resume', takeOver);

    return {
      request(count) {
        wanted += count;
        takeOver();
        pump();
      },
      cleanup: () => custody.release(),
    };
  });
}
