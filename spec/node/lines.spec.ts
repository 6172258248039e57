import fc from 'fast-check';
import { concat, count, fail, from, get, just, map, never, range, repeat, toArray } from 'sendrx';
import { InvalidEncodingError, lines, type LinesOptions, LineTooLongError } from 'sendrx/node';
import { probe } from 'sendrx/testing';
import { counted, errorOf, run, runSlowly, valuesOf } from '../support/run.js';

const encode = {
  'utf-8': (text: string) => Buffer.from(text),
  'utf-16le': (text: string) => Buffer.from(text, 'utf16le'),
  'utf-16be': (text: string) => Buffer.from(text, 'utf16le').swap16(),
};

function cut(input: Buffer | string, sizes: number[]) {
  const chunks: (Uint8Array | string)[] = [];
  for (let at = 0; at < input.length; at += chunks.at(-1)!.length) {
    chunks.push(input.slice(at, at + sizes[chunks.length % sizes.length]!));
  }
  return from(chunks);
}

/** The lines and then the error, if any, which must be the same wherever the chunks are cut. */
async function read(input: Buffer | string, options?: LinesOptions) {
  const results = [];
  for (const size of [Infinity, 1, 2, 3]) {
    const { values, ending } = await (size === 2 ? runSlowly : run)(cut(input, [size]).pipe(lines(options)));
    results.push(ending?.kind === 'error' ? [...values, ending.error] : values);
  }
  for (const result of results) expect(result).toEqual(results[0]);
  return results[0]!;
}

it.each([
  ['', []],
  ['\n', ['']],
  ['a', ['a']],
  ['a\nb\r\nc\rd', ['a', 'b', 'c', 'd']],
  ['a\r', ['a']],
  ['a\r\n', ['a']],
  ['\r\r\n\n\r', ['', '', '', '']],
  ['é€😀\nਊ\u0a00\u2028\u0d00', ['é€😀', 'ਊ\u0a00\u2028\u0d00']],
  ['a\n\ufeffb', ['a', '\ufeffb']],
])('cuts %j in any encoding, marked or named', async (text, expected) => {
  expect(await read(text)).toEqual(expected);
  expect(await read(`\ufeff${text}`)).toEqual(expected);
  for (const [encoding, toBytes] of Object.entries(encode)) {
    expect(await read(toBytes(text), { encoding })).toEqual(expected);
    expect(await read(toBytes(`\ufeff${text}`))).toEqual(expected);
  }
});

it('agrees with split on random text, chunks and limits', async () => {
  const texts = fc.string({
    unit: fc.constantFrom('\n', '\r', 'a', 'é', '😀', 'ਊ', '\u0d00', '\ufeff'),
    maxLength: 30,
  });
  const sizes = fc.array(fc.integer({ min: 0, max: 9 })).map((some) => [...some, 1]);
  const property = fc.asyncProperty(
    texts,
    sizes,
    fc.constantFrom(...Object.values(encode), (text: string) => text),
    fc.integer({ min: 1, max: 40 }),
    async (text, chunkSizes, toChunk, maxLength) => {
      const all = text.split(/\r\n|\r|\n/);
      if (all.at(-1) === '') all.pop();
      const tooLong = all.findIndex((line) => toChunk(line).length > maxLength);
      const { values, ending } = await run(
        cut(toChunk(`\ufeff${text}`), chunkSizes).pipe(lines({ maxLength })),
      );
      expect(values).toEqual(tooLong < 0 ? all : all.slice(0, tooLong));
      expect(ending).toMatchObject(tooLong < 0 ? { kind: 'done' } : { error: { line: tooLong + 1 } });
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 400 });
});

it.each([
  ['windows-1252', [0x80, 0xe9, 10, 0x93], ['€é', '“']],
  ['latin1', [0xff], ['ÿ']],
  ['shift_jis', [0x93, 0xfa, 13, 10, 0x96, 0x7b], ['日', '本']],
  ['utf16le', [97, 0], ['a']],
  ['windows-1252', [0xef, 0xbb, 0xbf, 0xc3, 0xa9], ['é']],
])('reads %s, unless a mark says otherwise', async (encoding, bytes, expected) => {
  expect(await read(Buffer.from(bytes), { encoding })).toEqual(expected);
});

it.each([
  ['a legacy code page', [97, 10, 98, 13, 10, 0xe9, 10, 99], ['a', 'b'], 'utf-8'],
  ['a character cut short', [97, 10, 0xe2, 0x82], ['a'], 'utf-8'],
  ['half of a mark', [0xef, 0xbb], [], 'utf-8'],
  ['a lone surrogate', [0xff, 0xfe, 97, 0, 10, 0, 0, 0xd8, 10, 0], ['a'], 'utf-16le'],
  ['an odd byte', [0xfe, 0xff, 0, 97, 0, 10, 0], ['a'], 'utf-16be'],
  ['UTF-32', [0xff, 0xfe, 0, 0, 97, 0, 0, 0], [], 'utf-8'],
])('names the line that has %s, after those before it', async (_, bytes, before, encoding) => {
  const result = await read(Buffer.from(bytes));
  expect(result).toEqual([...before, expect.any(InvalidEncodingError)]);
  expect(result.at(-1)).toMatchObject({ line: before.length + 1, encoding });
});

it('refuses an endless line at 64 MiB', async () => {
  let chunks = 0;
  const endless = just(Buffer.alloc(2 ** 20, 'a')).pipe(
    repeat(Infinity),
    map((chunk) => (chunks++, chunk)),
  );
  const error = await errorOf(endless.pipe(lines()));
  expect(error).toBeInstanceOf(LineTooLongError);
  expect(error).toMatchObject({ line: 1, maxLength: 2 ** 26, message: expect.stringContaining('maxLength') });
  expect(chunks).toBeLessThanOrEqual(67);
});

it('keeps lines whole that are longer than the slices it works in', async () => {
  const expected = ['é'.repeat(400_000), 'a', '😀'.repeat(40_000), 'b'];
  expect(await cut(Buffer.from(expected.join('\r\n')), [70_001]).pipe(lines(), toArray(), get)).toEqual(
    expected,
  );
});

it('needs no buffer for a chunk of more than a million lines', async () => {
  const probed = probe(just(Buffer.alloc(1_200_000, '\n')).pipe(lines()), { request: 1 });
  expect([probed.values, probed.ending]).toEqual([[''], undefined]);
  expect(await just(Buffer.alloc(1_200_000, '\n')).pipe(lines(), count(), get)).toBe(1_200_000);
});

it('copes with a source that reuses its buffer', async () => {
  const reused = Buffer.alloc(2);
  const chunks = range(0, 3).pipe(map((n) => reused.fill(['ab', 'c\n', 'de'][n]!)));
  expect(await valuesOf(chunks.pipe(lines()))).toEqual(['abc', 'de']);
});

it.each(['a\n', 'a\r'])('sends %j without waiting for more', (text) => {
  expect(probe(concat([just(Buffer.from(text)), never()]).pipe(lines()), { request: 1 }).values).toEqual([
    'a',
  ]);
});

it('reads only as far as demand needs, and stops its source', () => {
  const source = counted();
  const probed = probe(
    from(source.numbers()).pipe(
      map((n) => `${n}\n${n}\n`),
      lines(),
    ),
    { request: 3 },
  );
  probed.stop();
  expect([probed.values, probed.ending, source.closed]).toEqual([['0', '0', '1'], { kind: 'stopped' }, true]);
  expect(source.reads).toBeLessThanOrEqual(4);
});

it.each([run, runSlowly])(
  'passes on an error after the whole lines, and not the broken one',
  async (drive) => {
    const { values, ending } = await drive(concat([just('a\nb\nc\nhalf'), fail('broken')]).pipe(lines()));
    expect([values, ending]).toEqual([['a', 'b', 'c'], { kind: 'error', error: 'broken' }]);
  },
);

it('refuses chunks that are not text', async () => {
  expect(String(await errorOf(just(7 as never).pipe(lines())))).toContain(
    'must be a Uint8Array or a string, but got 7',
  );
  expect(String(await errorOf(from(['a', Buffer.from('b')]).pipe(lines())))).toContain(
    'all bytes or all strings',
  );
});

it('refuses bad arguments at the call', () => {
  expect(() => lines({ encoding: 'hex' })).toThrow(
    'lines: encoding must be known to TextDecoder, but got "hex"',
  );
  expect(() => lines({ maxLength: 0 })).toThrow(RangeError);
  expect(() => lines('utf8' as never)).toThrow('lines: options must be an object');
  expect(() => lines()('text' as never)).toThrow('lines: source must be a sender');
});
