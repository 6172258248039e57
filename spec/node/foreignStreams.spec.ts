// Streams that do not acknowledge what they are told, or not in the way that a plain Node stream does.
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import { createRequire } from 'node:module';
import path from 'node:path';
import * as streams from 'node:stream';
import { Duplex, PassThrough, Readable, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { createGzip, gunzipSync } from 'node:zlib';
import { Minipass } from 'minipass';
import { concat, fail, first, from, get, just, never, range, settle, toArray } from 'sendrx';
import { fromReadable, writeTo } from 'sendrx/node';
import { probe } from 'sendrx/testing';
import { takeDropped } from '../support/lostErrors.js';
import { errorOf, promisesSettled } from '../support/run.js';
import { listen, scratchDirectory, slowDestroy } from './fixtures.js';

const legacy = createRequire(__filename)('readable-stream2') as typeof streams;
const { compose } = streams as unknown as { compose(...parts: unknown[]): Duplex };
const [done, stopped] = [{ kind: 'done' }, { kind: 'stopped' }];
/** With this, a wait for something that never comes fails the test. */
const patiently = { stopGrace: Infinity };

describe.each<[string, () => Duplex]>([
  ['Minipass', () => new Minipass({ objectMode: true }) as never],
  ['an asynchronous Minipass', () => new Minipass({ objectMode: true, async: true }) as never],
  ['readable-stream 2', () => new legacy.PassThrough({ objectMode: true })],
  ['a stream with no close event', () => new PassThrough({ objectMode: true, emitClose: false })],
  ['a stream that does not destroy itself', () => new PassThrough({ objectMode: true, autoDestroy: false })],
])('%s', (kind, open) => {
  // Its `destroy` emits the ordinary end, so a reader cannot tell.
  const endOfCutRead = kind === 'readable-stream 2' ? 'done' : 'error';

  it('carries every value, in order', async () => {
    const stream = open();
    const read = fromReadable(stream).pipe(toArray(), get);
    await range(1, 100).pipe(writeTo(stream), get);
    expect(await read).toEqual(Array.from({ length: 100 }, (_, index) => index + 1));
  });

  it('gives a slow reader what it held when it was ended', async () => {
    const stream = open();
    for (const value of 'abc') stream.write(value);
    stream.end();
    const probed = probe(fromReadable(stream));
    for (let count = 0; count < 3; count++) await sleep(1, probed.request(1));
    expect([await probed.finished, probed.values]).toEqual([done, ['a', 'b', 'c']]);
  });

  it('is destroyed by a stop of its reader', async () => {
    const stream = open();
    stream.write('a');
    expect([await fromReadable(stream, patiently).pipe(first(), get), stream.destroyed]).toEqual(['a', true]);
  });

  it('is destroyed by a stop of its writer, and by a failure', async () => {
    const [stream, error] = [open(), new Error('broken')];
    const probed = probe(range(0, Infinity).pipe(writeTo(stream, patiently)));
    probed.stop();
    expect([await probed.finished, stream.destroyed]).toEqual([stopped, true]);
    expect(await errorOf(fail(error).pipe(writeTo(open, patiently)))).toBe(error);
  });

  async function endingsAfterDestroy(error?: Error) {
    const [read, written] = [open(), open()];
    const runs = [
      probe(fromReadable(read), { request: 1 }),
      probe(range(0, Infinity).pipe(writeTo(written))),
    ];
    await promisesSettled();
    read.destroy(error);
    written.destroy(error);
    return Promise.all(runs.map(({ finished }) => finished));
  }

  it('fails both with the error that somebody destroys it with', async () => {
    const error = new Error('broken');
    expect(await endingsAfterDestroy(error)).toEqual(Array(2).fill({ kind: 'error', error }));
  });

  it('ends both when somebody destroys it with none', async () => {
    expect(await endingsAfterDestroy()).toMatchObject([{ kind: endOfCutRead }, { kind: 'error' }]);
  });

  it('ends both if it was destroyed before the run', async () => {
    const destroyed = () => {
      const stream = open();
      stream.destroy();
      return stream;
    };
    expect((await probe(fromReadable(destroyed), { request: 1 }).finished).kind).toBe(endOfCutRead);
    expect((await settle(just(1).pipe(writeTo(destroyed)))).kind).toBe('error');
  });

  it('needs no demand for an end that comes after the last value', async () => {
    const stream = open();
    stream.write('a');
    const probed = probe(fromReadable(stream), { request: 1 });
    await promisesSettled();
    stream.end();
    expect(await probed.finished).toEqual(done);
  });

  it('can be left open', async () => {
    const stream = open().on('data', () => {});
    await range(1, 3).pipe(writeTo(stream, { end: false }), get);
    expect(stream.writable).toBe(true);
  });
});

describe('the one-sided streams of readable-stream 2', () => {
  it('are stopped', async () => {
    const reading = probe(fromReadable(new legacy.Readable({ read() {} }), patiently), { request: 1 });
    const writing = probe(just('a').pipe(writeTo(new legacy.Writable({ write() {} }), patiently)));
    reading.stop();
    writing.stop();
    expect([await reading.finished, await writing.finished]).toEqual([stopped, stopped]);
  });

  it('are read and written to the end', async () => {
    const written: string[] = [];
    const source = new legacy.Readable({ read: () => void (source.push('a'), source.push(null)) });
    const target = new legacy.Writable({
      write: (chunk, _, next) => void setImmediate(() => (written.push(String(chunk)), next())),
    });
    await fromReadable(source).pipe(writeTo(target), get);
    expect(written).toEqual(['a']);
  });
});

describe('a write has succeeded only when the stream has closed', () => {
  const error = new Error('full');
  const failingAt = (step: string) =>
    new Writable({
      write: (_chunk, _encoding, next) => next(),
      [step]: (...args: ((error: Error) => void)[]) => setImmediate(args.at(-1)!, error),
    });
  async function* passOn(chunks: AsyncIterable<unknown>) {
    yield* chunks;
  }

  describe.each<[string, (last: Writable) => Writable]>([
    ['behind gzip', (last) => compose(createGzip(), last)],
    ['behind a PassThrough', (last) => compose(new PassThrough(), last)],
    ['behind a generator', (last) => compose(passOn, last)],
    ['made a web stream and back', (last) => Writable.fromWeb(Writable.toWeb(last))],
  ])('%s', (_, wrap) => {
    it.each(['write', 'final', 'destroy'])('a failure of %s is the run’s', async (step) => {
      expect(await errorOf(just('a').pipe(writeTo(() => wrap(failingAt(step)))))).toBe(error);
    });
  });

  (fs.existsSync('/dev/full') ? it : it.skip)('so a full disk is reported', async () => {
    const open = () => compose(createGzip(), fs.createWriteStream('/dev/full'));
    expect(await errorOf(just('a').pipe(writeTo(open)))).toMatchObject({ code: 'ENOSPC' });
  });

  it('so a composed file is whole and closed at the ending', async () => {
    const file = fs.createWriteStream(path.join(scratchDirectory(), 'out.gz'));
    await from(['a', 'b']).pipe(writeTo(compose(createGzip(), file)), get);
    expect([file.closed, String(gunzipSync(fs.readFileSync(file.path)))]).toEqual([true, 'ab']);
  });

  it.each([true, false])('so a duplex that fails to close fails it (emitClose: %s)', async (emitClose) => {
    const stream = new Duplex({
      read() {},
      write: (_chunk, _encoding, next) => next(),
      destroy: slowDestroy(error),
      emitClose,
    });
    stream.push(null);
    await once(stream.resume(), 'end');
    expect(await errorOf(just('a').pipe(writeTo(stream)))).toBe(error);
  });

  it('however long that takes', async () => {
    const slow = new Writable({
      write: (_chunk, _encoding, next) => next(),
      destroy: (_, next) => void setTimeout(next, 30, error),
    });
    expect(await errorOf(just('a').pipe(writeTo(slow, { stopGrace: 0 })))).toBe(error);
  });
});

it('fails a read whose stream fails to close', async () => {
  const error = new Error('bad checksum');
  const stream = new Duplex({ read() {}, destroy: slowDestroy(error) });
  await once(stream.end(), 'finish');
  stream.push(null);
  expect(await errorOf(fromReadable(stream))).toBe(error);
});

describe('stopGrace', () => {
  it('ends the wait for a stream whose closing is stuck behind a read', async () => {
    async function* stuck() {
      yield 'a';
      await new Promise(() => {});
    }
    const probed = probe(fromReadable(Readable.from(stuck()), { stopGrace: 10 }), { request: 2 });
    await promisesSettled();
    probed.stop();
    expect([await probed.finished, probed.values]).toEqual([stopped, ['a']]);
  });

  it('is five seconds, and a failure to close after that is a dropped error', async () => {
    jest.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask', 'setImmediate'] });
    try {
      let close!: (error: Error) => void;
      const probed = probe(never().pipe(writeTo(new Writable({ destroy: (_, next) => (close = next) }))));
      probed.stop();
      await jest.advanceTimersByTimeAsync(4999);
      expect(probed.ending).toBeUndefined();
      await jest.advanceTimersByTimeAsync(2);
      expect(probed.ending).toEqual(stopped);
      close(new Error('late'));
      await promisesSettled();
      expect(takeDropped()).toEqual([new Error('late')]);
    } finally {
      jest.useRealTimers();
    }
  });

  it('must be a duration', () => {
    expect(() => fromReadable(new PassThrough(), { stopGrace: -1 })).toThrow('fromReadable: stopGrace');
    expect(() => writeTo(new PassThrough(), { stopGrace: NaN })).toThrow('writeTo: stopGrace');
  });
});

it('stops an HTTP request that is still waiting for a connection', async () => {
  const { url } = await listen(http.createServer());
  const agent = new http.Agent({ maxSockets: 1 });
  const ahead = http.get(url, { agent }).on('error', () => {});
  const request = http.request(url, { agent, method: 'POST' });
  const probed = probe(concat([just('a'), never()]).pipe(writeTo(request, patiently)));
  probed.stop();
  expect(await probed.finished).toEqual(stopped);
  ahead.destroy();
  await new Promise((resolve) => request.on('close', resolve));
});

describe('with end: false, a write that has been wrapped', () => {
  function wrapped(outcome?: Error) {
    const written: unknown[] = [];
    const stream = new Writable({
      objectMode: true,
      write: (chunk, _, next) => void setTimeout(() => (written.push(chunk), next(outcome)), 10),
    });
    const write = stream.write.bind(stream);
    return Object.assign(stream, { written, write: (chunk: unknown) => write(chunk) });
  }

  it('is waited for, though its callback is lost', async () => {
    const stream = wrapped();
    await range(1, 2).pipe(writeTo(stream, { end: false }), get);
    expect(stream.written).toEqual([1, 2]);
  });

  it('still fails the run', async () => {
    const error = new Error('full');
    expect(await errorOf(just(1).pipe(writeTo(wrapped(error), { end: false })))).toBe(error);
  });
});

describe('an error after the run', () => {
  const late = new Error('late');
  const ended = () => new PassThrough().end();

  it.each<[string, (open: () => Duplex) => Promise<unknown>, () => Duplex]>([
    ['read to its end', (open) => fromReadable(open).pipe(toArray(), get), ended],
    ['written to its end', (open) => just('a').pipe(writeTo(open), get), () => new PassThrough()],
    ['left open', (open) => just('a').pipe(writeTo(open, { end: false }), get), () => new PassThrough()],
    [
      'left unread',
      (open) => fromReadable(open, { destroy: false }).pipe(first(), get),
      () => new PassThrough().end('a'),
    ],
    ['destroyed', (open) => settle(fail('x').pipe(writeTo(open))), () => new legacy.PassThrough()],
  ])('of a stream that was opened for it and %s is a dropped error', async (_, use, make) => {
    const stream = make();
    await use(() => stream);
    stream.emit('error', late);
    expect(takeDropped()).toEqual([late]);
  });

  it('is reported once however many runs there were, and not if somebody listens', async () => {
    const stream = new PassThrough().resume();
    const write = just('a').pipe(writeTo(() => stream, { end: false }));
    for (let count = 0; count < 20; count++) await get(write);
    const heard = once(stream, 'error');
    stream.emit('error', late);
    expect([await heard, takeDropped()]).toEqual([[late], []]);
    stream.emit('error', late);
    expect(takeDropped()).toEqual([late]);
  });

  it('is left to the owner of a stream that was handed in and is still open', async () => {
    const stream = new PassThrough();
    await just('a').pipe(writeTo(stream), get);
    expect(() => stream.emit('error', late)).toThrow('late');
  });
});

describe('a web stream', () => {
  it('is stopped although the other branch of its tee goes on', async () => {
    const [branch, other] = new ReadableStream({ pull: (out) => out.enqueue('a') }).tee();
    expect([await from(branch).pipe(first(), get), branch.locked]).toEqual(['a', false]);
    expect((await other.getReader().read()).value).toBe('a');
  });

  it('that fails to cancel after the wait has a dropped error', async () => {
    let refuse!: (error: Error) => void;
    const stream = new ReadableStream({ cancel: () => new Promise((_, reject) => (refuse = reject)) });
    const probed = probe(from(stream), { request: 1 });
    probed.stop();
    expect(await probed.finished).toEqual(stopped);
    refuse(new Error('late'));
    await promisesSettled();
    expect(takeDropped()).toEqual([new Error('late')]);
  });
});
