import fc from 'fast-check';
import vm from 'node:vm';
import { just, TimeoutError } from 'sendrx';
import { recorder, trace } from 'sendrx/trace';

function recorded(value: unknown) {
  const rec = recorder();
  just(value).pipe(trace('a', rec)).submit();
  return rec.events.flatMap((event) => (event.kind === 'value' ? [event.text] : []))[0]!;
}

const cycle: Record<string, unknown> = { id: 1n };
cycle.self = cycle;
const revoked = Proxy.revocable({}, {});
revoked.revoke();
const endless: object = new Proxy({}, { getPrototypeOf: () => endless });
const twice = [1];

describe('the text of a value', () => {
  it.each<[string, unknown]>([
    ['plain text', 'plain text'],
    ['""', ''],
    ['-0', -0],
    ['NaN', NaN],
    ['undefined', undefined],
    ['null', null],
    ['12n', 12n],
    ['[huge BigInt]', -(1n << 1_000_000n)],
    ['Symbol(s)', Symbol('s')],
    ['[function]', () => {}],
    ['[1, "a", [true]]', [1, 'a', [true]]],
    ['[[1], [1]]', [twice, twice]],
    ['[[[[…]]]]', [[[[[1]]]]]],
    ['[0, 1, 2, 3, 4, 5, 6, 7, … 2 more]', [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]],
    ['{id: 1n, self: [circular]}', cycle],
    ['{a: 1}', Object.assign(Object.create(null), { a: 1 })],
    [
      'Point {x: 1}',
      new (class Point {
        x = 1;
      })(),
    ],
    ['Map(1)', new Map([[1, 2]])],
    ['Set(0)', new Set()],
    ['Bag(1)', new (class Bag extends Set {})([1])],
    ['Map {width: 3}', vm.runInNewContext('new (class Map { width = 3 })')],
    ['Uint8Array(1000000 bytes)', new Uint8Array(1_000_000)],
    ['1970-01-01T00:00:00.000Z', new Date(0)],
    ['Invalid Date', new Date(NaN)],
    ['Error', new Error()],
    ['TypeError: from elsewhere', vm.runInNewContext('new TypeError("from elsewhere")')],
    ['Custom: x', new (class Custom extends Error {})('x')],
    [`TimeoutError: ${new TimeoutError(5).message}`, new TimeoutError(5)],
    ['AbortError: gone', new DOMException('gone', 'AbortError')],
    ['{}', endless],
    ['[[unreadable]]', [revoked.proxy]],
  ])('is %s', (text, value) => {
    expect(recorded(value)).toBe(text);
  });

  it('is taken at the time, without calling anything of the value’s', () => {
    const spy = jest.fn();
    const value = Object.defineProperty({ n: 1, toString: spy, toJSON: spy }, 'lazy', {
      get: spy,
      enumerable: true,
    });
    const rec = recorder();
    just(value)
      .pipe(trace('a', rec))
      .submit((seen) => seen.n++);
    expect(rec.events[2]).toMatchObject({
      text: '{n: 1, toString: [function], toJSON: [function], lazy: [getter]}',
    });
    expect(spy).not.toHaveBeenCalled();
  });

  it('is short, and splits no character', () => {
    expect(recorded('😀'.repeat(1_000_000))).toBe(`${'😀'.repeat(119)}…`);
    expect(recorded(new Array(2 ** 32 - 1))).toMatch(/… 4294967287 more\]$/);
    const anything = fc.anything({
      withBigInt: true,
      withMap: true,
      withDate: true,
      withTypedArray: true,
      withNullPrototype: true,
      withBoxedValues: true,
    });
    fc.assert(
      fc.property(anything, (value) => [...recorded(value)].length <= 120),
      { seed: 3 },
    );
  });
});
