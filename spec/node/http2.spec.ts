import { once } from 'node:events';
import http2, { type Http2ServerRequest, type Http2ServerResponse } from 'node:http2';
import { text } from 'node:stream/consumers';
import { concat, empty, fail, first, from, get, just, map, never, range, settle, toArray } from 'sendrx';
import { fromReadable, writeTo } from 'sendrx/node';
import { probe } from 'sendrx/testing';
import { errorOf, resources } from '../support/run.js';
import { listen } from './fixtures.js';

const patiently = { stopGrace: Infinity };

async function exchange(method: string) {
  const server = http2.createServer();
  const session = http2.connect((await listen(server)).url).on('error', () => {});
  const client = session.request({ ':path': '/', ':method': method }).on('error', () => {});
  const status = new Promise((resolve) => client.on('response', (headers) => resolve(headers[':status'])));
  const [request, response] = (await once(server, 'request')) as [Http2ServerRequest, Http2ServerResponse];
  return { client, status, request, response };
}

describe.each([
  ['HEAD', 200],
  ['GET', 204],
  ['GET', 304],
])('a response to %s with the status %d, which can have no body,', (method, code) => {
  describe.each<[string, (response: Http2ServerResponse) => NodeJS.WritableStream]>([
    ['whose headers are unsent', (response) => Object.assign(response, { statusCode: code })],
    ['whose headers are sent', (response) => response.writeHead(code)],
    ['as a bare stream', ({ stream }) => (stream.respond({ ':status': code }), stream)],
  ])('%s', (_, prepare) => {
    it.each([
      ['no values', empty()],
      ['endless values', range(0, Infinity).pipe(map(String))],
    ])('is done and sent, given %s', async (_, body) => {
      const { client, status, response } = await exchange(method);
      const outcome = await settle(body.pipe(writeTo(prepare(response) as never)));
      expect([outcome, await status, await text(client)]).toEqual([{ kind: 'empty' }, code, '']);
    });
  });

  it('stops a source that is idle once the headers have gone', async () => {
    const [{ response }, { around, isCleanedUp }] = [await exchange(method), resources()];
    const probed = probe(around('source', never()).pipe(writeTo(response.writeHead(code))), { isCleanedUp });
    expect(await probed.finished).toEqual({ kind: 'done' });
  });

  it('still fails with its source', async () => {
    const [{ response }, error] = [await exchange(method), new Error('broken')];
    response.statusCode = code;
    expect(await errorOf(fail(error).pipe(writeTo(response, patiently)))).toBe(error);
  });
});

it('reads a request and writes a long response', async () => {
  const { client, request, response } = await exchange('POST');
  const body = 'x'.repeat(1_000_000);
  const echo = text(client.end(body));
  await fromReadable(request).pipe(writeTo(response), get);
  expect((await echo) === body).toBe(true);
});

it('answers with end: false', async () => {
  const { client, response } = await exchange('GET');
  await from(['a', 'b']).pipe(writeTo(response, { end: false }), get);
  response.end('c');
  expect(await text(client)).toBe('abc');
});

it.each(['GET', 'HEAD'])('stops a response to %s', async (method) => {
  const { response } = await exchange(method);
  const probed = probe(never().pipe(writeTo(response, patiently)));
  probed.stop();
  expect([await probed.finished, response.stream.destroyed]).toEqual([{ kind: 'stopped' }, true]);
});

it('stops a request', async () => {
  const { client, request } = await exchange('POST');
  client.write('a');
  expect(String(await fromReadable(request, patiently).pipe(first(), get))).toBe('a');
});

describe('a client that leaves', () => {
  it.each([
    ['an idle source', concat([just('a'), never()])],
    ['an endless source', range(0, Infinity).pipe(map(() => Buffer.alloc(65_536)))],
    ['a last value that is not flushed', just(Buffer.alloc(10_000_000))],
  ])('fails the response of %s', async (_, body) => {
    const { client, status, response } = await exchange('GET');
    const outcome = settle(body.pipe(writeTo(response)));
    await status;
    client.close(http2.constants.NGHTTP2_CANCEL);
    expect((await outcome).kind).toBe('error');
  });

  it.each(['GET', 'HEAD'])('before the run fails the response to %s', async (method) => {
    const { client, response } = await exchange(method);
    client.close(http2.constants.NGHTTP2_CANCEL);
    await once(response.stream, 'close');
    expect((await settle(just('a').pipe(writeTo(response)))).kind).toBe('error');
  });

  it('fails the reading of its request', async () => {
    const { client, request } = await exchange('POST');
    const outcome = settle(fromReadable(request).pipe(toArray()));
    client.write('a', () => client.session!.destroy());
    expect((await outcome).kind).toBe('error');
  });
});
