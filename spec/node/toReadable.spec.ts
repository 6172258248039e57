import { once } from 'node:events';
import { type Readable, Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import {
  concat,
  count,
  fail,
  finalize,
  from,
  get,
  just,
  never,
  range,
  stopped,
  StoppedError,
  timer,
  virtualTime,
} from 'sendrx';
import { fromReadable, toReadable } from 'sendrx/node';
import { takeDropped } from '../support/lostErrors.js';
import { counted, promisesSettled, valuesOf } from '../support/run.js';

const closed = (stream: Readable) =>
  new Promise((resolve) => stream.on('error', () => {}).on('close', resolve));

const readers = {
  'for await': async (stream: Readable, seen: unknown[]) => {
    for await (const value of stream) await promisesSettled().then(() => seen.push(value));
  },
  'data events': (stream: Readable, seen: unknown[]) =>
    once(
      stream.on('data', (value) => seen.push(value)),
      'end',
    ),
  fromReadable: async (stream: Readable, seen: unknown[]) => {
    for await (const value of fromReadable(stream)) await promisesSettled().then(() => seen.push(value));
  },
};

it('keeps each value as it is', async () => {
  const values = [0, '', undefined, false, { a: 1 }];
  expect(await valuesOf(fromReadable(() => toReadable(from(values))))).toEqual(values);
  expect(await toReadable(just(1)).toArray()).toEqual([1]);
});

it('makes a stream of bytes, past empty chunks', async () => {
  const stream = toReadable(from(['a', '', Buffer.alloc(0), Uint8Array.of(98)]), { objectMode: false });
  expect(String(await buffer(stream))).toBe('ab');
});

it('starts at the first read, and reads no further ahead than its highWaterMark', async () => {
  const source = counted();
  const stream = toReadable(from(source.numbers()), { highWaterMark: 3 });
  await promisesSettled();
  expect(source.reads).toBe(0);
  await once(stream, 'readable');
  await promisesSettled();
  expect(source.reads).toBe(3);
  await closed(stream.destroy());
  expect(source.closed).toBe(true);
});

it('carries 200,000 synchronous values on a bounded stack', async () => {
  expect(await fromReadable(toReadable(range(0, 200_000))).pipe(count(), get)).toBe(200_000);
});

it('runs on the clock that it is given', async () => {
  const clock = virtualTime();
  const values = toReadable(timer(1e9), { clock }).toArray();
  await promisesSettled();
  clock.advanceBy(1e9);
  expect(await values).toEqual([0]);
});

describe('failure', () => {
  it.each(Object.entries(readers))('comes after the values before it, to %s', async (_, read) => {
    const [error, seen] = [new Error('broken'), []];
    await expect(read(toReadable(concat([range(0, 5), fail(error)])), seen)).rejects.toBe(error);
    expect(seen).toEqual([0, 1, 2, 3, 4]);
  });

  it('reaches a reader that waits for more bytes than there are', async () => {
    const stream = toReadable(concat([just('ab'), promisesSettled().then(() => Promise.reject('broken'))]), {
      objectMode: false,
    });
    stream.on('readable', () => stream.read(10));
    expect(await once(stream, 'error')).toEqual(['broken']);
  });

  it('with a falsy error is still one', async () => {
    await expect(toReadable(fail(undefined)).toArray()).rejects.toThrow('the sender failed with undefined');
  });

  it('is what a run that stops by itself becomes', async () => {
    await expect(toReadable(stopped()).toArray()).rejects.toBeInstanceOf(StoppedError);
  });

  it.each([
    [null, true],
    [undefined, false],
  ])('comes of %s, which would be lost (objectMode: %s)', async (value, objectMode) => {
    await expect(toReadable(from(['a', value, 'b']), { objectMode }).toArray()).rejects.toThrow(
      `toReadable: each value must be something that a stream can carry, but got ${value}`,
    );
  });
});

describe('destroying the stream', () => {
  it('stops a stalled run, and closes after its clean-up', async () => {
    const log: string[] = [];
    const stream = toReadable(never().pipe(finalize(() => promisesSettled().then(() => log.push('clean')))));
    stream.read();
    await closed(stream.destroy());
    expect([log, stream.errored]).toEqual([['clean'], null]);
  });

  it('before the first read starts nothing', async () => {
    const source = counted();
    await closed(toReadable(from(source.numbers())).destroy());
    expect(source.reads).toBe(0);
  });

  it('is what a failing pipeline and an abort do', async () => {
    const [piped, aborted, error] = [counted(), counted(), new Error('full')];
    const [controller, sink] = [new AbortController(), new Writable({ objectMode: true })];
    sink._write = (_chunk, _encoding, callback) => callback(error);
    await expect(pipeline(toReadable(from(piped.numbers())), sink)).rejects.toBe(error);
    const stream = toReadable(from(aborted.numbers()), { signal: controller.signal });
    stream.read();
    controller.abort();
    await closed(stream);
    expect([piped.closed, aborted.closed, stream.errored?.name]).toEqual([true, true, 'AbortError']);
  });

  it.each([undefined, new Error('reason')])(
    'with %s does not lose a failure of the clean-up',
    async (reason) => {
      const failure = new Error('stuck');
      const stream = toReadable(never().pipe(finalize(() => fail(failure))));
      stream.read();
      const [emitted] = await once(stream.destroy(reason), 'error');
      expect([emitted, ...takeDropped()]).toEqual(reason ? [reason, failure] : [failure]);
    },
  );
});

it('refuses bad arguments at the call', () => {
  expect(() => toReadable([1] as never)).toThrow('toReadable: sender must be a sender, but got an array');
  for (const name of ['objectMode', 'highWaterMark', 'signal', 'clock']) {
    expect(() => toReadable(just(1), { [name]: -1 })).toThrow(`toReadable: ${name} must be`);
  }
});

describe.each(Object.entries(readers))('a stream of bytes, read by %s,', (_, read) => {
  it('goes on after any number of empty chunks', async () => {
    const gap = Array.from({ length: 20_000 }, (_, index) => (index % 2 ? '' : Buffer.alloc(0)));
    const seen: unknown[] = [];
    await read(toReadable(from([...gap, 'a', ...gap, 'b']), { objectMode: false }), seen);
    expect(seen.join('')).toBe('ab');
  });

  it('goes on after chunks that hold only part of a character', async () => {
    const bytes = Array.from(Buffer.from('😀😀😀'), (byte) => Buffer.of(byte));
    const seen: unknown[] = [];
    await read(toReadable(from(bytes), { objectMode: false }).setEncoding('utf8'), seen);
    expect(seen.join('')).toBe('😀😀😀');
  });
});
