// A sender, an operator and an executor of your own. Together they watch a page, and print it whenever it changes.
//
//   node build/samples/your-own/main.js <http url>
import http from 'node:http';
import { text } from 'node:stream/consumers';
import {
  concatMap,
  type Executor,
  forEach,
  on,
  operator,
  range,
  singleDeferred,
  type SingleSender,
} from 'sendrx';
import { runMain } from 'sendrx/node';

/** A sender says how to start, and returns how to clean up. `out` keeps the rules. */
function download(url: string): SingleSender<string> {
  return singleDeferred((out) => {
    const fail = (error: unknown): unknown => out.closed || out.error(error);
    const request = http.get(url, (response) => text(response).then(out.value, fail)).on('error', fail);
    return () => void request.destroy();
  });
}

/** An operator makes a receiver for each run. Demand, stops and the signals that it leaves out pass through. */
const changes = operator<string>((out) => {
  let previous: string | undefined;
  return {
    value(page) {
      if (page !== previous) out.value(page);
      previous = page;
    },
  };
});

/** An executor is any object with `execute`. This one runs work at the next quarter of a second. */
const onTheBeat: Executor = {
  execute(work) {
    const timer = setTimeout(work, 250 - (Date.now() % 250));
    return { cancel: () => clearTimeout(timer) };
  },
};

const [url = ''] = process.argv.slice(2);
if (!url.startsWith('http://')) {
  console.error('Usage: main.js <http url>');
  process.exit(2);
}

await runMain(
  range(0, Infinity).pipe(
    concatMap(() => download(url).pipe(on(onTheBeat))),
    changes,
    forEach((page) => console.log(page)),
  ),
);
