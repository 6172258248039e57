// Searches as you type. The server answers `<url>?q=text` with a JSON array of strings. Ctrl-D leaves.
//
//   node build/samples/type-ahead/main.js <url>
import { clearLine, createInterface, cursorTo } from 'node:readline';
import * as rx from 'rxjs';
import {
  catchError,
  checkStatus,
  finalize,
  forEach,
  just,
  map,
  type SingleSender,
  switchMap,
  task,
  timeout,
} from 'sendrx';
import { runMain } from 'sendrx/node';
import { fromObservable } from 'sendrx/rxjs';

const [endpoint = ''] = process.argv.slice(2);
if (!URL.canParse(endpoint)) {
  console.error('Usage: main.js <url>');
  process.exit(2);
}

const box = createInterface({
  input: process.stdin,
  output: process.stderr,
  terminal: true,
  prompt: 'search> ',
});
// The box takes Ctrl-C for itself, as a key.
box.on('SIGINT', () => process.kill(process.pid, 'SIGINT')).prompt();

// The keyboard, in plain RxJS.
const queries = rx.fromEvent(process.stdin, 'keypress').pipe(
  rx.map(() => box.line.trim()),
  rx.takeUntil(rx.fromEvent(box, 'close')),
  rx.debounceTime(150),
  rx.distinctUntilChanged(),
  rx.filter((query) => query !== ''),
);

// The network, as a sender: stopping it aborts the request.
function search(query: string): SingleSender<string> {
  const url = new URL(endpoint);
  url.searchParams.set('q', query);
  return task(async (signal) => {
    const response = await fetch(url, { signal });
    return { response, body: await response.text() };
  }).pipe(
    timeout(10_000),
    checkStatus(({ response }) => (response.ok ? undefined : new Error(`status ${response.status}`))),
    map(({ body }) => `${query}: ${JSON.stringify(JSON.parse(body))}`),
    // Caught in here, so that one failed search does not end them all.
    catchError((error) => just(`${query}: ${error}`)),
  );
}

function eraseBox(): void {
  cursorTo(process.stderr, 0);
  clearLine(process.stderr, 0);
}

function show(result: string): void {
  eraseBox();
  console.log(result);
  // A box that has closed has paused its input.
  if (process.stdin.readableFlowing) box.prompt(true);
}

await runMain(
  // A keyboard cannot be paused, and only the newest query matters.
  fromObservable(queries, { limit: 1, overflow: 'dropOldest' }).pipe(
    switchMap(search),
    forEach(show),
    finalize(() => box.close()),
    finalize(eraseBox),
  ),
);
