import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import path from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { concat, first, get, ignoreElements, just, take, toArray } from 'sendrx';
import { fromReadable, writeTo } from 'sendrx/node';
import { type Probe, probe } from 'sendrx/testing';
import { errorOf, promisesSettled, run, valuesOf } from '../support/run.js';
import { listen, scratchDirectory, slowDestroy } from './fixtures.js';

const stalled = (options = {}) => new Readable({ read() {}, destroy: slowDestroy(), ...options });

function numbers() {
  const source = { reads: 0, stream: new Readable({ objectMode: true, highWaterMark: 2 }) };
  source.stream._read = () => source.stream.push(source.reads++);
  return source;
}

it('opens a new stream for each run, and none before', async () => {
  const open = jest.fn(() => Readable.from([1, 0, undefined, '']));
  const sender = fromReadable(open);
  expect(open).not.toHaveBeenCalled();
  expect(await valuesOf(sender)).toEqual([1, 0, undefined, '']);
  expect(open).toHaveBeenCalledTimes(2);
});

it('reads a file whole, and has closed it by the ending', async () => {
  const stream = fs.createReadStream(__filename, { highWaterMark: 100 });
  const { values } = await run(fromReadable(stream), { isCleanedUp: () => stream.closed });
  expect(Buffer.concat(values).toString()).toBe(fs.readFileSync(__filename, 'utf8'));
});

it('reads nothing without demand, and then no further ahead than the stream buffers', async () => {
  const source = numbers();
  const probed = probe(fromReadable(source.stream));
  await promisesSettled();
  expect(source.reads).toBe(0);
  probed.request(3);
  await promisesSettled();
  expect(probed.values).toEqual([0, 1, 2]);
  expect(source.reads).toBeLessThanOrEqual(3 + 2);
  probed.stop();
  await probed.finished;
});

it('needs no demand for an end that comes after the last chunk', async () => {
  const stream = new PassThrough();
  stream.write('a');
  const probed = probe(fromReadable(stream), { request: 1 });
  await promisesSettled();
  stream.end();
  expect(await probed.finished).toEqual({ kind: 'done' });
});

it('takes over a stream that is flowing or paused', async () => {
  for (const stream of [Readable.from([1, 2]).resume(), Readable.from([1, 2]).pause()]) {
    expect(await fromReadable(stream).pipe(toArray(), get)).toEqual([1, 2]);
  }
});

it.each([
  ['before', (stream: Readable) => probe(fromReadable(stream.resume()))],
  ['after', (stream: Readable) => [probe(fromReadable(stream)), stream.resume()][0] as Probe<Buffer>],
])(
  'loses nothing of a stream that is set flowing %s the start, while there is no demand',
  async (_, start) => {
    const probed = start(Readable.from([1, 2]));
    await promisesSettled();
    probed.request(Infinity);
    expect([await probed.finished, probed.values]).toEqual([{ kind: 'done' }, [1, 2]]);
  },
);

it('keeps the output of a program that exits before the first request', async () => {
  const child = spawn(process.execPath, ['-p', '42']);
  const probed = probe(fromReadable(child.stdout));
  await once(child, 'exit');
  await promisesSettled();
  probed.request(Infinity);
  await probed.finished;
  expect(probed.values.join('')).toBe('42\n');
});

describe('failure', () => {
  it.each([true, false])(
    'comes after the chunks before it, once closed (autoDestroy: %s)',
    async (autoDestroy) => {
      const [stream, error] = [stalled({ objectMode: true, autoDestroy }), new Error('broken')];
      const probed = probe(fromReadable(stream), { request: 5, isCleanedUp: () => stream.closed });
      stream.push('a');
      stream.emit('error', error);
      expect(await probed.finished).toEqual({ kind: 'error', error });
      expect(probed.values).toEqual(['a']);
    },
  );

  it('of opening is the run’s', async () => {
    const missing = path.join(scratchDirectory(), 'missing');
    expect(await errorOf(fromReadable(() => fs.createReadStream(missing)))).toMatchObject({ code: 'ENOENT' });
  });

  it('includes being destroyed by somebody else, before or during the run', async () => {
    const stream = stalled();
    const during = errorOf(fromReadable(stream));
    stream.destroy();
    expect(await during).toMatchObject({ code: 'ERR_STREAM_PREMATURE_CLOSE' });
    expect(await errorOf(fromReadable(stream))).toMatchObject({ code: 'ERR_STREAM_PREMATURE_CLOSE' });
  });

  it('includes a response that is cut off', async () => {
    const { url } = await listen(
      http.createServer((_, response) => response.write('a', () => response.destroy())),
    );
    const [response] = await once(http.get(url), 'response');
    expect(await errorOf(fromReadable(response))).toMatchObject({ code: 'ECONNRESET' });
  });
});

describe('a stop', () => {
  it.each([true, false])('destroys a stalled stream and waits for it (emitClose: %s)', async (emitClose) => {
    const stream = stalled({ emitClose });
    const probed = probe(fromReadable(stream), { request: 1, isCleanedUp: () => stream.closed });
    probed.stop();
    expect(await probed.finished).toEqual({ kind: 'stopped' });
  });

  it('works in the middle of a synchronous endless stream', async () => {
    const { stream } = numbers();
    const probed = await run(fromReadable(stream), {
      onValue: (value, up) => value === (500 as never) && up.stop(),
    });
    expect([probed.values.length, probed.ending, stream.closed]).toEqual([501, { kind: 'stopped' }, true]);
  });

  it.each([true, false])('becomes an error if closing fails (emitClose: %s)', async (emitClose) => {
    const error = new Error('cannot close');
    const probed = probe(fromReadable(stalled({ emitClose, destroy: slowDestroy(error) })));
    probed.stop();
    expect(await probed.finished).toEqual({ kind: 'error', error });
  });

  it('hangs up on a server that has gone quiet', async () => {
    const server = http.createServer((_, response) => response.write('a'));
    const hungUp = once(server, 'connection').then(([socket]) => once(socket, 'close'));
    const [response] = await once(http.get((await listen(server)).url), 'response');
    expect(String(await fromReadable(response).pipe(first(), get))).toBe('a');
    expect(response.closed).toBe(true);
    await hungUp;
  });

  it('with destroy: false leaves the rest to be read, and no listener', async () => {
    const stream = Readable.from(['a', 'b', 'c']);
    const listeners = stream.eventNames();
    expect(await fromReadable(stream, { destroy: false }).pipe(take(1), toArray(), get)).toEqual(['a']);
    expect(stream.eventNames()).toEqual(listeners);
    expect(await text(stream)).toBe('bc');
  });
});

it('leaves the writing side of a socket open when the reading side ends', async () => {
  const server = net.createServer({ allowHalfOpen: true }, (socket) => {
    concat([fromReadable(socket).pipe(ignoreElements()), just('heard')])
      .pipe(writeTo(socket))
      .submit();
  });
  const { port } = await listen(server);
  expect(await text(net.connect(port, '127.0.0.1').end('hello'))).toBe('heard');
});

it('refuses what is not a readable stream', async () => {
  expect(() => fromReadable('file.txt' as never)).toThrow(
    'fromReadable: readable must be a readable Node stream, but got "file.txt"',
  );
  expect(() => fromReadable(stalled(), { destroy: 0 as never })).toThrow('destroy must be true or false');
  expect(String(await errorOf(fromReadable(() => 7 as never)))).toContain('the result of readable must be');
});
