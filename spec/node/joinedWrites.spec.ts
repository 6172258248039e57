import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { concat, fail, finalize, from, get, map, never, range, settle, subject, tap } from 'sendrx';
import { writeTo } from 'sendrx/node';

let folder: string;
let file: string;
beforeEach(() => {
  folder = fs.mkdtempSync(path.join(os.tmpdir(), 'sendrx-'));
  file = path.join(folder, 'out');
});
afterEach(() => fs.rmSync(folder, { recursive: true }));

const contents = (): string => fs.readFileSync(file, 'utf8');
const open = (): fs.WriteStream => fs.createWriteStream(file);

describe('writeTo a file', () => {
  it('joins short strings, and reads no further ahead than the stream has room', async () => {
    const writes: number[] = [];
    let stream!: fs.WriteStream;
    let [made, furthestAhead] = [0, 0];
    await range(0, 1000).pipe(
      map(() => '123456789\n'),
      tap(() => (furthestAhead = Math.max(furthestAhead, (made += 10) - stream.bytesWritten))),
      writeTo(() => {
        stream = fs.createWriteStream(file, { highWaterMark: 1000 });
        const write = stream._write.bind(stream);
        stream._write = (chunk: Buffer, ...rest) => (writes.push(chunk.length), write(chunk, ...rest));
        return stream;
      }),
      get,
    );
    expect([contents(), writes, furthestAhead]).toEqual([
      '123456789\n'.repeat(1000),
      Array(10).fill(1000),
      1000,
    ]);
  });

  it('keeps the order of strings and bytes', async () => {
    await from(['a', '', 'é', Buffer.from('b'), 'c', new Uint8Array([100]), 'e']).pipe(writeTo(open), get);
    expect(contents()).toBe('aébcde');
  });

  it('holds nothing back past the tick', async () => {
    const source = subject<string>();
    const stream = open();
    const written = source.pipe(
      writeTo(() => stream),
      get,
    );
    source.value('a');
    source.value('b');
    await Promise.resolve();
    expect(stream.writableLength).toBe(2);
    source.done();
    await written;
  });

  it('encodes each value by itself', async () => {
    await from(['\ud83d', '\ude00']).pipe(writeTo(open), get);
    expect(contents()).toBe('\ufffd\ufffd');
    await from(['YQ==', 'Yg==']).pipe(
      writeTo(() => fs.createWriteStream(file, 'base64')),
      get,
    );
    expect(contents()).toBe('ab');
  });

  it('fails with the source, with the file, and on a value that is no text', async () => {
    expect(await concat([['a'], fail('bad')]).pipe(writeTo(open), settle)).toEqual({
      kind: 'error',
      error: 'bad',
    });
    const nowhere = writeTo(() => fs.createWriteStream(path.join(folder, 'missing', 'out')));
    await expect(from(['a', 'b']).pipe(nowhere, get)).rejects.toMatchObject({ code: 'ENOENT' });
    await expect(from(['a', 1]).pipe(writeTo(open), get)).rejects.toMatchObject({
      code: 'ERR_INVALID_ARG_TYPE',
    });
  });

  it('keeps its place among the writes of others, and their end', async () => {
    const stream = open();
    await from(['a', 'b']).pipe(
      tap(() => stream.write('-')),
      finalize(() => void stream.end('.')),
      writeTo(stream),
      get,
    );
    expect(contents()).toBe('-a-b.');
  });

  it('shares a file with another run, and leaves the stream as it was', async () => {
    const stream = open();
    const sources = [subject<string>(), subject<string>()];
    const runs = sources.map((source) => source.pipe(writeTo(stream, { end: false }), get));
    [...'abcde'].forEach((letter, index) => sources[index % 2]!.value(letter));
    for (const source of sources) source.done();
    await Promise.all(runs);
    expect([contents(), Object.hasOwn(stream, 'write'), Object.hasOwn(stream, 'end')]).toEqual([
      'abcde',
      false,
      false,
    ]);
    await new Promise((resolve) => stream.close(resolve));
  });

  it('writes what it holds on a stop, if the stream is to stay open', async () => {
    const stream = open();
    concat([['a', 'b'], never()])
      .pipe(writeTo(stream, { end: false }))
      .submit()
      .stop();
    await new Promise((resolve) => stream.end(resolve));
    expect(contents()).toBe('ab');
  });

  it('closes the file on a stop while it holds text', async () => {
    const stream = open();
    const run = concat([['a'], never()])
      .pipe(writeTo(() => stream))
      .submit();
    run.stop();
    expect([await run.finished, stream.closed]).toEqual([{ kind: 'stopped' }, true]);
  });
});
