// Prints every item of a paginated API: each page is a JSON array, and a `Link: <…>; rel="next"` header leads on.
//
//   node build/samples/api-client/main.js <url> [--per-second 5] [--timeout 10000]
import { parseArgs } from 'node:util';
import { catchEach, count, empty, fail, settle, tap } from 'sendrx';
import { match } from 'ts-pattern';
import { listAll } from './client.js';

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { 'per-second': { type: 'string', default: '5' }, timeout: { type: 'string', default: '10000' } },
});
const [url = ''] = positionals;
if (!URL.canParse(url)) {
  console.error('Usage: main.js <url> [--per-second 5] [--timeout 10000]');
  process.exit(2);
}

const printed = listAll(url, {
  perSecond: Number(values['per-second']),
  timeoutMs: Number(values.timeout),
}).pipe(
  tap((item) => console.log(JSON.stringify(item))),
  count(),
  catchEach({
    NotFound: () => empty(),
    Refused: ({ status }) => fail(`the server refused, with status ${status}`),
    Busy: ({ status }) => fail(`the server kept answering with status ${status}`),
    Offline: ({ url }) => fail(`there is no connection to ${url}`),
    TimeoutError: ({ ms }) => fail(`the server kept taking more than ${ms} ms`),
  }),
);

const interrupt = new AbortController();
process.once('SIGINT', () => interrupt.abort());

const { message, exitCode } = match(await settle(printed, { signal: interrupt.signal }))
  .with({ kind: 'value' }, ({ value }) => ({ message: `${value} items`, exitCode: 0 }))
  .with({ kind: 'empty' }, () => ({ message: 'No such page', exitCode: 1 }))
  .with({ kind: 'error' }, ({ error }) => ({ message: `Gave up: ${error}`, exitCode: 1 }))
  .with({ kind: 'stopped' }, () => ({ message: 'Interrupted', exitCode: 130 }))
  .exhaustive();
console.error(message);
process.exitCode = exitCode;
