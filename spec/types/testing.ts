/// <reference types="jest" />
import { expect as importedExpect } from '@jest/globals';
import { expectTypeOf } from 'expect-type';
import {
  empty,
  type Executor,
  inline,
  just,
  map,
  range,
  realTime,
  type TimeExecutor,
  type VirtualTime,
  virtualTime,
} from 'sendrx';
import { checkExecutor, checkSender, marbles, matchers, probe, shuffled } from 'sendrx/testing';

// The global expect of @types/jest
expect.extend(matchers);
expectTypeOf(expect(range(0, 2)).toSend([0, 1])).toEqualTypeOf<Promise<void>>();
expectTypeOf(expect(empty()).not.toNeverEnd({ patience: 5 })).toEqualTypeOf<Promise<void>>();
void expect(just({ id: 1 })).toSend([{ id: expect.any(Number) }]);
// @ts-expect-error The values are numbers.
void expect(range(0, 2)).toSend(['0']);
// @ts-expect-error A None has no values.
void expect(empty()).toSend([1]);
// @ts-expect-error It needs to know which error.
void expect(empty()).toFailWith();

// The expect of @jest/globals
importedExpect.extend(matchers);
expectTypeOf(importedExpect(range(0, 2)).toSend([0, 1])).toEqualTypeOf<Promise<void>>();
expectTypeOf(importedExpect(empty()).not.toBeStopped()).toEqualTypeOf<Promise<void>>();
void importedExpect(just({ id: 1 })).toSend([{ id: importedExpect.any(Number) }]);
// @ts-expect-error The values are numbers.
void importedExpect(range(0, 2)).toSend(['0']);
// @ts-expect-error Through a promise too.
void importedExpect(Promise.resolve(range(0, 2))).resolves.toSend(['0']);

expectTypeOf(probe(range(0, 2)).values).toEqualTypeOf<readonly number[]>();
expectTypeOf(probe(just('a')).clock).toEqualTypeOf<VirtualTime>();
expectTypeOf(probe(empty(), { clock: realTime }).clock).toEqualTypeOf<typeof realTime>();

expectTypeOf(shuffled(inline, 1)).toEqualTypeOf<Executor>();
expectTypeOf(shuffled(virtualTime(), 1)).toEqualTypeOf<TimeExecutor>();

void checkSender((n, source) => source(n).pipe(map((value) => value.toFixed())));
void checkSender(() => just(1), { minValues: 1, maxValues: 1 });
void checkSender(empty, { maxValues: 0 });
void checkExecutor(() => ({ ...inline, tick() {} }), { drive: (executor) => executor.tick() });

void marbles(({ cold, expectSender }) => {
  expectSender(cold('a|').pipe(map((letter) => letter.toUpperCase()))).toBe('A|');
  expectSender(cold('a|', { a: 1 })).toBe('a|', { a: 1 });
  // @ts-expect-error The values are numbers.
  expectSender(cold('a|', { a: 1 })).toBe('a|', { a: 'one' });
});
