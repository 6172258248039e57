import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { PassThrough, Writable, type WritableOptions } from 'node:stream';
import { text } from 'node:stream/consumers';
import { createGzip, gunzipSync } from 'node:zlib';
import { concat, empty, fail, from, get, just, map, never, range, stopped, whenAll } from 'sendrx';
import { fromReadable, writeTo } from 'sendrx/node';
import { probe } from 'sendrx/testing';
import { runModule } from '../support/programs.js';
import { counted, errorOf, promisesSettled, resources, run } from '../support/run.js';
import { listen, scratchDirectory, slowDestroy } from './fixtures.js';
import { start } from './started.js';

function sink(options: WritableOptions = {}) {
  const written: unknown[] = [];
  const write = (chunk: unknown, _: unknown, callback: () => void) =>
    void setImmediate(() => (written.push(chunk), callback()));
  const stream = new Writable({
    objectMode: true,
    highWaterMark: 2,
    write,
    destroy: slowDestroy(),
    ...options,
  });
  return Object.assign(stream, { written });
}

it('is a None that needs no demand, and is done once all is written and the stream has closed', async () => {
  const stream = sink();
  const writing = range(0, 5).pipe(writeTo(stream));
  const { ending } = await run(writing, { request: 0, isCleanedUp: () => stream.closed });
  expect([writing.cardinality, ending, stream.written]).toEqual(['none', { kind: 'done' }, [0, 1, 2, 3, 4]]);
});

it('opens a new stream for each run, and none before', async () => {
  const file = path.join(scratchDirectory(), 'out');
  const append = just('a').pipe(writeTo(() => fs.createWriteStream(file, { flags: 'a' })));
  expect(fs.existsSync(file)).toBe(false);
  await get(append);
  await get(append);
  expect(fs.readFileSync(file, 'utf8')).toBe('aa');
});

it('ends a stream that got nothing', async () => {
  const stream = sink();
  await empty().pipe(writeTo(stream), get);
  expect(stream.writableFinished).toBe(true);
});

it('takes a million synchronous values on a bounded stack', async () => {
  let sum = 0;
  const stream = sink({ write: (n, _, callback) => ((sum += n), callback()) });
  await range(1, 1_000_000).pipe(writeTo(stream), get);
  expect(sum).toBe(500_000_500_000);
});

it('writes to one side of a transform while the other is read', async () => {
  const [gzip, file] = [createGzip(), path.join(scratchDirectory(), 'out.gz')];
  const rows = range(0, 20_000).pipe(map((n) => `${n}\n`));
  await get(
    whenAll([rows.pipe(writeTo(gzip)), fromReadable(gzip).pipe(writeTo(fs.createWriteStream(file)))]),
  );
  expect(gunzipSync(fs.readFileSync(file)).toString().split('\n')).toHaveLength(20_001);
});

describe('a stop', () => {
  it('destroys a stalled stream, which was given only what it has room for', async () => {
    const [source, stream] = [counted(), sink({ write() {} })];
    const isCleanedUp = () => stream.closed && source.closed;
    const probed = probe(from(source.numbers()).pipe(writeTo(stream)), { isCleanedUp });
    await promisesSettled();
    expect(source.reads).toBe(2);
    probed.stop();
    expect(await probed.finished).toEqual({ kind: 'stopped' });
  });

  it('destroys a stream that has stalled while flushing', async () => {
    const stream = sink({ final() {} });
    const probed = probe(empty().pipe(writeTo(stream)), { isCleanedUp: () => stream.closed });
    await promisesSettled();
    probed.stop();
    expect(await probed.finished).toEqual({ kind: 'stopped' });
  });

  it('of the source does not pass for the end of the data', async () => {
    const stream = sink();
    expect((await run(stopped().pipe(writeTo(stream)))).ending).toEqual({ kind: 'stopped' });
    expect([stream.closed, stream.writableEnded]).toEqual([true, false]);
  });

  it('abandons an HTTP request without an error', async () => {
    const server = http.createServer();
    const request = http.request((await listen(server)).url, { method: 'POST' });
    const probed = probe(concat([just('a'), never()]).pipe(writeTo(request)));
    await once(server, 'request');
    probed.stop();
    expect(await probed.finished).toEqual({ kind: 'stopped' });
  });
});

describe('failure', () => {
  it.each([new Error('broken'), 'text', undefined])(
    'of the source, %s, destroys the stream with it',
    async (error) => {
      const stream = sink();
      const { ending } = await run(fail(error).pipe(writeTo(stream)), { isCleanedUp: () => stream.closed });
      expect(ending).toEqual({ kind: 'error', error });
      expect([stream.errored ?? undefined, stream.writableEnded]).toEqual([error, false]);
    },
  );

  it.each(['write', 'final', 'destroy'])('of the stream’s %s is the run’s', async (step) => {
    const error = new Error('full');
    const stream = sink({
      [step]: (...args: ((error: Error) => void)[]) => setImmediate(args.at(-1)!, error),
    });
    expect(await errorOf(range(0, 5).pipe(writeTo(stream)))).toBe(error);
    expect(stream.closed).toBe(true);
  });

  it.each([
    ['destroy', 'Premature close'],
    ['end', 'the stream was closed before all was written'],
  ] as const)('by somebody else’s %s stops an idle source', async (method, message) => {
    const [stream, { around, isCleanedUp }] = [sink(), resources()];
    const probed = probe(around('source', never()).pipe(writeTo(stream)), { isCleanedUp });
    stream[method]();
    expect(await probed.finished).toMatchObject({ error: { message: expect.stringContaining(message) } });
  });

  it.each([
    ['destroy', true],
    ['destroy', false],
    ['end', true],
    ['end', false],
  ] as const)('comes of a stream that had its %s before the run (end: %s)', async (method, end) => {
    const stream = sink();
    await once(stream[method](), 'close');
    expect((await run(just(1).pipe(writeTo(stream, { end })))).ending?.kind).toBe('error');
  });

  it('comes of a stream that is destroyed while it is flushing', async () => {
    const stream = sink({ final: () => void setImmediate(() => stream.destroy()) });
    expect(String(await errorOf(just(1).pipe(writeTo(stream))))).toContain('closed before all was written');
  });

  it('is not what a whole HTTP request ends with', async () => {
    const server = http.createServer((request, response) => request.pipe(response));
    const request = http.request((await listen(server)).url, { method: 'POST' });
    const echo = once(request, 'response').then(([body]) => text(body));
    await from(['a', 'b']).pipe(writeTo(request), get);
    expect(await echo).toBe('ab');
  });

  it('comes of a value that the stream cannot take', async () => {
    const stream = new PassThrough();
    expect(await errorOf(just(42).pipe(writeTo(stream)))).toMatchObject({ code: 'ERR_INVALID_ARG_TYPE' });
    expect(stream.closed).toBe(true);
  });

  it('stops the source when an HTTP client leaves', async () => {
    const [server, source] = [http.createServer(), counted()];
    const request = http.get((await listen(server)).url, () => request.destroy());
    const [, response] = await once(server, 'request');
    const body = from(source.asyncNumbers()).pipe(map(() => Buffer.alloc(65_536)));
    expect((await probe(body.pipe(writeTo(response))).finished).kind).toBe('error');
    expect(source.closed).toBe(true);
  });
});

it('answers an HTTP request', async () => {
  const server = http.createServer();
  const answer = once(http.get((await listen(server)).url), 'response').then(([body]) => text(body));
  const [, response] = await once(server, 'request');
  await from(['a', 'b']).pipe(writeTo(response), get);
  expect(await answer).toBe('ab');
});

describe('end: false', () => {
  it('waits for its writes, and leaves the stream open and as it was, however the run ends', async () => {
    const stream = sink();
    const listeners = stream.eventNames();
    await range(0, 3).pipe(writeTo(stream, { end: false }), get);
    expect(stream.written).toEqual([0, 1, 2]);
    expect(await errorOf(fail('broken').pipe(writeTo(stream, { end: false })))).toBe('broken');
    expect([stream.writable, stream.eventNames()]).toEqual([true, listeners]);
  });

  it('fails if the last write does', async () => {
    const error = new Error('full');
    const stream = sink({ write: (_chunk, _encoding, callback) => void setImmediate(callback, error) });
    expect(await errorOf(just(1).pipe(writeTo(stream, { end: false })))).toBe(error);
  });

  const imports = `import { get, just, map, range } from 'sendrx'; import { runMain, writeTo } from 'sendrx/node';`;

  it('is the default for the standard output', async () => {
    const program = `${imports} for (const text of 'ab') await just(text).pipe(writeTo(process.stdout), get);`;
    expect(await runModule(program)).toEqual({ code: 0, stdout: 'ab', stderr: '' });
  });

  it('lets runMain leave quietly when the reader of the standard output has', async () => {
    const program = `${imports} runMain(range(0, Infinity).pipe(map(() => 'y\\n'), writeTo(process.stdout)));`;
    const { child, printed, ended } = start(process.execPath, ['--input-type=module', '-e', program]);
    await printed('y');
    child.stdout.destroy();
    expect(await ended).toMatchObject({ code: 141, stderr: '' });
  });
});

it('refuses bad arguments at the call', () => {
  expect(() => writeTo('out.txt' as never)).toThrow('writeTo: writable must be a writable Node stream');
  expect(() => writeTo(sink(), { end: 'no' as never })).toThrow('writeTo: end must be true or false');
  expect(() => writeTo(sink())([1] as never)).toThrow('writeTo: source must be a sender, but got an array');
});
