import { expectTypeOf } from 'expect-type';
import * as rx from 'rxjs';
import * as s from 'sendrx';
import type { ManySender, NoneSender, SingleSender } from 'sendrx';

declare function partsOf<T, E, C extends s.Cardinality>(sender: s.Sender<T, E, C>): [T, E, C];
const parts = <T, E, C extends s.Cardinality>(sender: s.Sender<T, E, C>) => expectTypeOf(partsOf(sender));

declare const nothing: NoneSender;
declare const one: SingleSender<number>;
declare const lots: ManySender<number>;
declare const risky: SingleSender<string, 'risk'>;

// Subjects.
const state = s.stateSubject(1);
expectTypeOf(state.current).toEqualTypeOf<number>();
parts(state).toEqualTypeOf<[number, never, s.Many]>();
// @ts-expect-error The state changes only through value or next.
state.current = 2;
// @ts-expect-error It holds numbers.
state.next('a');
parts(s.replaySubject<string, 'risk'>(2)).toEqualTypeOf<[string, 'risk', s.Many]>();
rx.of(1).subscribe(s.subject<number, unknown>());
expectTypeOf(lots[Symbol.asyncIterator]()).toExtend<AsyncIterableIterator<number, undefined>>();

// Sources.
parts(s.of()).toEqualTypeOf<[never, never, s.None]>();
parts(s.of(1)).toEqualTypeOf<[number, never, s.Single]>();
parts(s.of(1, 'a')).toEqualTypeOf<[number | string, never, s.Many]>();
parts(s.of(...[1, 2].slice(1))).toEqualTypeOf<[number, never, s.Many]>();
parts(s.combineLatest({ a: lots, b: risky })).toExtend<[{ a: number; b: string }, 'risk', s.Cardinality]>();
const [strings, numbers] = s.partition(s.of(1, 'a'), (value) => typeof value === 'string');
parts(strings).toEqualTypeOf<[string, never, s.Many]>();
parts(numbers).toEqualTypeOf<[number, never, s.Many]>();

// A composed step keeps the errors and cardinality of whatever it is given.
const lengths = s.pipe(
  s.map((text: string) => text.length),
  s.filter((length) => length > 0),
  s.timeout(5),
);
parts(risky.pipe(lengths)).toEqualTypeOf<[number, 'risk' | s.TimeoutError, s.Single]>();
parts(s.of('a', 'b').pipe(lengths)).toEqualTypeOf<[number, s.TimeoutError, s.Many]>();
parts(lots.pipe(s.pipe(s.take(2), s.toArray()))).toEqualTypeOf<[number[], never, s.Single]>();
// @ts-expect-error It takes strings.
lots.pipe(lengths);

// Values.
parts(one.pipe(s.endWith('a'))).toEqualTypeOf<[number | string, never, s.Many]>();
parts(lots.pipe(s.elementAt(1))).toEqualTypeOf<[number, s.ArgumentOutOfRangeError, s.Single]>();
parts(lots.pipe(s.elementAt(1, null))).toEqualTypeOf<[number | null, never, s.Single]>();
parts(lots.pipe(s.skipLast(1), s.throwIfEmpty())).toEqualTypeOf<[number, s.EmptyError, s.Many]>();
parts(one.pipe(s.throwIfEmpty(() => 'none' as const))).toEqualTypeOf<[number, 'none', s.Single]>();
parts(s.of({ id: 1 }).pipe(s.distinctUntilKeyChanged('id'))).toEqualTypeOf<
  [{ id: number }, never, s.Single]
>();
// @ts-expect-error There is no such key.
s.of({ id: 1 }).pipe(s.distinctUntilKeyChanged('name'));

// Combining and flattening.
parts(one.pipe(s.mergeWith(risky, [true]))).toEqualTypeOf<[number | string | boolean, 'risk', s.Many]>();
parts(one.pipe(s.concatWith(risky))).toEqualTypeOf<[number | string, 'risk', s.Many]>();
parts(one.pipe(s.zipWith(risky))).toEqualTypeOf<[[number, string], 'risk', s.Single]>();
parts(one.pipe(s.combineLatestWith(lots))).toEqualTypeOf<[[number, number], never, s.Many]>();
parts(one.pipe(s.raceWith(risky))).toEqualTypeOf<[number | string, 'risk', s.Single]>();
parts(s.just(risky).pipe(s.concatAll())).toEqualTypeOf<[string, 'risk', s.Single]>();
parts(s.just([1]).pipe(s.mergeAll())).toEqualTypeOf<[number, never, s.Many]>();
// @ts-expect-error Numbers are no senders.
lots.pipe(s.switchAll());
parts(lots.pipe(s.mergeScan((text, n) => risky.pipe(s.map((more) => text + n + more)), ''))).toEqualTypeOf<
  [string, 'risk', s.Many]
>();
parts(one.pipe(s.switchScan(async (sum, n) => sum + n, 0))).toEqualTypeOf<[number, never, s.Single]>();

// A sender that is waited for adds its failures.
parts(lots.pipe(s.debounce(() => risky))).toEqualTypeOf<[number, 'risk', s.Many]>();
parts(lots.pipe(s.audit(() => risky))).toEqualTypeOf<[number, 'risk', s.Many]>();
parts(lots.pipe(s.throttle(() => risky))).toEqualTypeOf<[number, 'risk', s.Many]>();
parts(lots.pipe(s.sample(risky))).toEqualTypeOf<[number, 'risk', s.Many]>();
parts(one.pipe(s.delayWhen((n) => s.timer(n)))).toEqualTypeOf<[number, never, s.Single]>();
parts(one.pipe(s.retry({ delay: () => risky }))).toEqualTypeOf<[number, 'risk', s.Single]>();
parts(one.pipe(s.retry({ delay: s.backoff() }))).toEqualTypeOf<[number, never, s.Single]>();
parts(one.pipe(s.repeat({ delay: () => risky }))).toEqualTypeOf<[number, 'risk', s.Many]>();
parts(one.pipe(s.timeout({ first: 1 }))).toEqualTypeOf<[number, s.TimeoutError, s.Single]>();
parts(one.pipe(s.timeout({ each: 1, with: () => risky }))).toEqualTypeOf<
  [number | string, 'risk', s.Single]
>();
parts(nothing.pipe(s.timeout({ each: 1, with: () => lots }))).toEqualTypeOf<[number, never, s.Many]>();
parts(risky.pipe(s.catchError((_error, caught) => caught))).toEqualTypeOf<[string, never, s.Single]>();
