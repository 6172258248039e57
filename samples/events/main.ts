// Works through a JSON Lines file of events, each with a `user`. It posts every event to <url>events, one user's
// strictly in order, and the answers in batches to <url>results. Memory stays flat however long the file is.
//
//   node build/samples/events/main.js <file> <url> [--skip 0]
//
// Ctrl-C stops the reading, finishes what was read, and says how to go on. A second one ends the program at once.
import { createReadStream } from 'node:fs';
import { parseArgs } from 'node:util';
import { ignoreElements, interval, map, scoped, settle, singleSubject, skip, takeUntil, tap } from 'sendrx';
import { fromReadable, lines } from 'sendrx/node';
import { match } from 'ts-pattern';
import { handleEvents } from './job.js';

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { skip: { type: 'string', default: '0' } },
});
const [file, url = ''] = positionals;
if (file === undefined || !URL.canParse(url) || !/^\d+$/.test(values.skip)) {
  console.error('Usage: main.js <file> <url> [--skip 0]');
  process.exit(2);
}

const progress = { read: Number(values.skip), stored: 0, isInterrupted: false };
const summary = (): string => `${progress.read} lines read, ${progress.stored} results stored`;
// A terminal gets one line that changes, and a log a line each time.
const [LINE_START, LINE_END] = process.stderr.isTTY ? ['\r\x1b[K', ''] : ['', '\n'];

const interrupted = singleSubject<void>();
process.once('SIGINT', () => {
  progress.isInterrupted = true;
  interrupted.value();
});

const numbered = fromReadable(() => createReadStream(file)).pipe(
  lines(),
  map((text, index) => ({ number: index + 1, text })),
  skip(progress.read),
  takeUntil(interrupted), // Only the reading ends here. What comes after it finishes.
  tap(({ number }) => (progress.read = number)),
);

const job = scoped((scope) => {
  scope.spawn(interval(500).pipe(tap(() => process.stderr.write(LINE_START + summary() + LINE_END))));
  scope.defer(() => process.stderr.write(LINE_START));
  return handleEvents(numbered, new URL(url)).pipe(
    tap((count) => (progress.stored += count)),
    ignoreElements(),
  );
});

const { message, exitCode } = match({ outcome: await settle(job), ...progress })
  .with({ outcome: { kind: 'error' } }, ({ outcome }) => ({
    message: `Gave up. ${outcome.error}`,
    exitCode: 1,
  }))
  .with({ isInterrupted: true }, ({ read }) => ({
    message: `Interrupted. Go on with --skip ${read}`,
    exitCode: 130,
  }))
  .otherwise(() => ({ message: 'Done', exitCode: 0 }));
console.error(`${summary()}. ${message}`);
process.exitCode = exitCode;
