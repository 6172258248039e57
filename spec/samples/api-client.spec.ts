import { once } from 'node:events';
import http from 'node:http';
import { listen } from '../node/fixtures.js';
import { start } from '../node/started.js';

type Trouble = (response: http.ServerResponse, page: number, attempt: number) => unknown;

/** Runs the sample against a list of three pages. `trouble` returns something if it has taken the request over. */
async function client(trouble: Trouble, ...flags: string[]) {
  const requests: { page: number; time: number }[] = [];
  const server = http.createServer((request, response) => {
    const page = Number(request.url!.split('/').at(-1));
    requests.push({ page, time: performance.now() });
    if (trouble(response, page, requests.filter((each) => each.page === page).length)) return;
    if (page < 3) response.setHeader('link', `<1>; rel="first", <${page + 1}>; rel="next"`);
    response.end(JSON.stringify([`${page}a`, `${page}b`]));
  });
  const { url } = await listen(server);
  const program = start(process.execPath, ['build/samples/api-client/main.js', `${url}/list/1`, ...flags]);
  const pages = () => requests.map(({ page }) => page);
  const gap = (from: number, to: number) => requests[to]!.time - requests[from]!.time;
  return { ...program, server, pages, gap };
}

const complete = { code: 0, stdout: '"1a"\n"1b"\n"2a"\n"2b"\n"3a"\n"3b"\n', stderr: '6 items\n' };
const answer = (response: http.ServerResponse, status: number, headers = {}) =>
  response.writeHead(status, headers).end();

it('follows the pages, and keeps to the rate with retries counted', async () => {
  const { ended, pages, gap } = await client(
    (response, page, attempt) => page === 2 && attempt === 1 && answer(response, 503),
    '--per-second=1',
  );
  expect(await ended).toEqual(complete);
  expect(pages()).toEqual([1, 2, 2, 3]);
  // The second turn is given after the first request has arrived, and the fourth two seconds after that.
  expect(gap(0, 3)).toBeGreaterThanOrEqual(2000);
});

it('retries a dropped connection, and waits as long as a busy server asks', async () => {
  const { ended, pages, gap } = await client((response, page, attempt) => {
    if (attempt > 1 || page === 3) return false;
    return page === 1 ? answer(response, 429, { 'retry-after': '1' }) : response.destroy();
  });
  expect(await ended).toEqual(complete);
  expect(pages()).toEqual([1, 1, 2, 2, 3]);
  expect(gap(0, 1)).toBeGreaterThanOrEqual(1000);
});

it('aborts a body that stalls, and tries again', async () => {
  const { ended } = await client(
    (response, page, attempt) => page === 2 && attempt === 1 && response.write('['),
    '--timeout=2000',
  );
  // The stalled connection would keep the program alive, had it not been aborted.
  expect(await ended).toEqual(complete);
});

it('backs off further each time, and then gives up', async () => {
  const { ended, pages, gap } = await client((response) => answer(response, 500));
  expect(await ended).toEqual({
    code: 1,
    stdout: '',
    stderr: 'Gave up: the server kept answering with status 500\n',
  });
  expect(pages()).toEqual([1, 1, 1, 1]);
  for (const [index, least] of [80, 160, 320].entries())
    expect(gap(index, index + 1)).toBeGreaterThanOrEqual(least);
});

it.each<[string, Trouble, string[]]>([
  ['Gave up: the server kept taking more than 20 ms', () => true, ['--timeout=20']],
  ['Gave up: there is no connection to http://127.0.0.1:', (response) => response.destroy(), []],
])('ends with "%s"', async (message, trouble, flags) => {
  const { ended } = await client(trouble, ...flags);
  expect(await ended).toEqual({ code: 1, stdout: '', stderr: expect.stringContaining(message) });
});

it.each<[string, Trouble]>([
  ['No such page', (response) => answer(response, 404)],
  ['Gave up: the server refused, with status 403', (response) => answer(response, 403)],
  ['is not a JSON array', (response) => response.end('{}')],
])('does not retry, and ends with "%s"', async (message, trouble) => {
  const { ended, pages } = await client(trouble);
  expect(await ended).toEqual({ code: 1, stdout: '', stderr: expect.stringContaining(message) });
  expect(pages()).toEqual([1]);
});

it('aborts its request at Ctrl-C', async () => {
  const { child, ended, server } = await client(() => true, '--timeout=1e9');
  await once(server, 'request');
  child.kill('SIGINT');
  expect(await ended).toEqual({ code: 130, stdout: '', stderr: 'Interrupted\n' });
});
