import { expectTypeOf } from 'expect-type';
import * as s from 'sendrx';
import type { ManySender, NoneSender, SingleSender } from 'sendrx';
import { match, P } from 'ts-pattern';

/** A sender's three type arguments, which compare more exactly than the interface does. */
declare function partsOf<T, E, C extends s.Cardinality>(sender: s.Sender<T, E, C>): [T, E, C];
const parts = <T, E, C extends s.Cardinality>(sender: s.Sender<T, E, C>) => expectTypeOf(partsOf(sender));

class NotFound extends s.defineError('NotFound', ({ id }: { id: number }) => `No ${id}`) {}
class Denied extends s.defineError('Denied', () => 'Denied') {}

declare const nothing: NoneSender;
declare const one: SingleSender<number>;
declare const lots: ManySender<number>;
declare const risky: SingleSender<string, NotFound | Denied>;

// Cardinality: None is a Single, and a Single is a Many, but not the reverse.
expectTypeOf(nothing).toExtend<SingleSender<string>>();
expectTypeOf(one).toExtend<ManySender<number, Denied>>();
expectTypeOf(lots).not.toExtend<SingleSender<number>>();
expectTypeOf(one).not.toExtend<NoneSender>();
expectTypeOf(risky).not.toExtend<SingleSender<string, NotFound>>();
expectTypeOf(one).not.toExtend<PromiseLike<number>>();

parts(nothing.pipe(s.timeout(1))).toEqualTypeOf<[never, s.TimeoutError, s.None]>();
parts(one.pipe(s.map((n) => `${n}`))).toEqualTypeOf<[string, never, s.Single]>();
parts(lots.pipe(s.take(1), s.toArray())).toEqualTypeOf<[number[], never, s.Single]>();
parts(lots.pipe(s.forEach((n) => n.toFixed()))).toEqualTypeOf<[never, never, s.None]>();
parts(one.pipe(s.concatMap(() => risky))).toEqualTypeOf<[string, NotFound | Denied, s.Single]>();
parts(one.pipe(s.concatMap((n) => [n]))).toEqualTypeOf<[number, never, s.Many]>();
parts(lots.pipe(s.switchMap(async (n) => n > 0))).toEqualTypeOf<[boolean, never, s.Many]>();
parts(one.pipe(s.mergeMap((n) => (n > 0 ? s.just('a') : s.fail(new Denied()))))).toEqualTypeOf<
  [string, Denied, s.Single]
>();
parts(nothing.pipe(s.defaultIfEmpty(1))).toEqualTypeOf<[number, never, s.Single]>();
parts(one.pipe(s.startWith('a'))).toEqualTypeOf<[number | string, never, s.Many]>();
parts(
  lots.pipe(
    s.mapAsync(async (n) => [n]),
    s.first(),
  ),
).toEqualTypeOf<[number[], s.EmptyError, s.Single]>();
parts(lots.pipe(s.last(null, 'none'))).toEqualTypeOf<[number | string, never, s.Single]>();
parts(
  lots.pipe(
    s.scan((text, n) => text + n, ''),
    s.pairwise(),
    s.prefetch(2),
    s.bufferCount(2),
  ),
).toEqualTypeOf<[[string, string][], never, s.Many]>();
parts(
  lots.pipe(
    s.groupBy((n) => n > 0),
    s.map((group) => group.key),
  ),
).toEqualTypeOf<[boolean, never, s.Many]>();
parts(s.from([1, 'a', null]).pipe(s.filter((value) => typeof value === 'string'))).toEqualTypeOf<
  [string, never, s.Many]
>();
parts(s.from([1, null]).pipe(s.filter(Boolean))).toEqualTypeOf<[number, never, s.Many]>();
parts(risky.pipe(s.materialize(), s.dematerialize())).toEqualTypeOf<[string, never, s.Many]>();
parts(one.pipe(s.withLatestFrom(risky))).toEqualTypeOf<[[number, string], NotFound | Denied, s.Single]>();

// Keys, batches and the like
parts(lots.pipe(s.mapAsync(async (n) => `${n}`, { concurrency: 2, key: (n) => n.toFixed() }))).toEqualTypeOf<
  [string, never, s.Many]
>();
parts(lots.pipe(s.mergeMap(() => risky, { key: (n) => n.toFixed(), lookAhead: 9 }))).toEqualTypeOf<
  [string, NotFound | Denied, s.Many]
>();
parts(lots.pipe(s.batch({ maxWeight: 9, weigh: (n) => n * 2 }))).toEqualTypeOf<[number[], never, s.Many]>();
parts(one.pipe(s.batch({ maxSize: 2 }))).toEqualTypeOf<[number[], never, s.Single]>();
parts(
  lots.pipe(
    s.groupBy((n) => n > 0, {
      duration: (group) =>
        group.pipe(
          s.map((n) => n.toFixed() + group.key),
          s.timeout(5),
        ),
    }),
    s.mergeMap((group) => group),
  ),
).toEqualTypeOf<[number, s.TimeoutError, s.Many]>();
parts(
  lots.pipe(
    s.groupBy((n) => n > 0, { limit: 5 }),
    s.mergeMap((group) => group),
  ),
).toEqualTypeOf<[number, never, s.Many]>();
parts(
  lots.pipe(
    s.timeout(1),
    s.andThen(() => risky),
  ),
).toEqualTypeOf<[string, s.TimeoutError | NotFound | Denied, s.Single]>();
parts(one.pipe(s.andThen(() => nothing))).toEqualTypeOf<[never, never, s.None]>();
parts(nothing.pipe(s.andThen(() => [1]))).toEqualTypeOf<[number, never, s.Many]>();
parts(risky.pipe(s.recover(async () => [0]))).toEqualTypeOf<[string | number[], never, s.Single]>();
parts(nothing.pipe(s.recover(() => 'cached'))).toEqualTypeOf<[string, never, s.Single]>();
parts(risky.pipe(s.cache())).toEqualTypeOf<[string, NotFound | Denied, s.Single]>();
// @ts-expect-error A Many cannot be cached.
lots.pipe(s.cache());
parts(
  risky.pipe(
    s.onDiscard(Date, (date) => date.getTime()),
    s.onDiscard({ fd: P.number }, ({ fd }) => fd.toFixed()),
  ),
).toEqualTypeOf<[string, NotFound | Denied, s.Single]>();
parts(s.scoped((scope) => scope.fork(risky))).toEqualTypeOf<[string, NotFound | Denied, s.Single]>();
parts(s.scope().fork(Promise.resolve(1))).toEqualTypeOf<[number, never, s.Single]>();
// @ts-expect-error A Many has no one result.
s.scope().fork(lots);
expectTypeOf(lots.pipe(s.toReadableStream)).toEqualTypeOf<ReadableStream<number>>();

// Families of errors
abstract class Trouble extends Error {}
class Http extends s.defineError('Http', ({ status }: { status: number }) => `${status}`, {
  extends: Trouble,
}) {
  get isRetryable() {
    return this.status >= 500;
  }
}
class Gone extends s.defineError('Gone', ({ url }: { url: string }) => url, { extends: Http }) {}
class Busy extends s.defineError('Busy', ({ status }) => status.toFixed(), { extends: Http }) {}
class Offline extends s.defineError('Offline', () => 'Offline', { extends: Trouble }) {}
declare const troubled: SingleSender<string, Gone | Busy | Offline | Denied>;
expectTypeOf(new Gone({ url: '', status: 410 }).name).toEqualTypeOf<'Gone'>();
expectTypeOf(new Busy({ status: 503 }).isRetryable).toEqualTypeOf<boolean>();
expectTypeOf(new Offline()).toExtend<Trouble>();
// @ts-expect-error Its constructor takes no message.
s.defineError('Late', () => 'Late', { extends: s.TimeoutError });
s.defineError('Odd', () => 'Odd', { extends: TypeError });
s.defineError('Own', () => 'Own', { extends: Denied });
// @ts-expect-error The fields of the base are needed too.
new Gone({ url: '' });
parts(troubled.pipe(s.catchWhen(Http, ({ status }) => s.just(status)))).toEqualTypeOf<
  [string | number, Offline | Denied, s.Single]
>();
parts(troubled.pipe(s.catchWhen(Trouble, s.empty))).toEqualTypeOf<[string, Denied, s.Single]>();
parts(troubled.pipe(s.catchWhen(Gone, s.empty))).toEqualTypeOf<[string, Busy | Offline | Denied, s.Single]>();
parts(troubled.pipe(s.catchWhen(TypeError, s.empty))).toEqualTypeOf<
  [string, Gone | Busy | Offline | Denied, s.Single]
>();
parts(troubled.pipe(s.errorHandler().on(Http, s.empty))).toEqualTypeOf<
  [string, Offline | Denied, s.Single]
>();
parts(
  troubled.pipe(
    s.catchEach({ Gone: ({ url }) => s.just(url), Busy: s.empty, Offline: s.empty, Denied: s.empty }),
  ),
).toEqualTypeOf<[string, never, s.Single]>();
// @ts-expect-error Busy has no handler.
troubled.pipe(s.catchEach({ Gone: s.empty, Offline: s.empty, Denied: s.empty }));

// Sources and combining
parts(s.from(Promise.resolve(1))).toEqualTypeOf<[number, never, s.Single]>();
parts(s.from(new ReadableStream<string>())).toEqualTypeOf<[string, never, s.Many]>();
parts(s.defer(() => nothing)).toEqualTypeOf<[never, never, s.None]>();
parts(
  s.using(
    async () => 1,
    (n) => s.just(n),
    (n) => n.toFixed(),
  ),
).toEqualTypeOf<[number, never, s.Single]>();
parts(s.task(async () => 1, { catch: () => new Denied() })).toEqualTypeOf<[number, Denied, s.Single]>();
parts(s.schedule(s.realTime)).toEqualTypeOf<[typeof s.realTime, never, s.Single]>();
parts(s.merge([one, risky])).toEqualTypeOf<[number | string, NotFound | Denied, s.Many]>();
parts(s.zip([lots, ['a']])).toEqualTypeOf<[[number, string], never, s.Many]>();
parts(s.combineLatest([one, risky])).toEqualTypeOf<[[number, string], NotFound | Denied, s.Single]>();
parts(s.race([one, nothing])).toEqualTypeOf<[number, never, s.Single]>();

// Results
expectTypeOf(s.get(one)).toEqualTypeOf<Promise<number>>();
expectTypeOf(nothing.pipe(s.get)).toEqualTypeOf<Promise<undefined>>();
expectTypeOf(risky.pipe(s.getSync)).toEqualTypeOf<string>();
expectTypeOf(one.pipe(s.settle)).toEqualTypeOf<Promise<s.Outcome<number>>>();
// @ts-expect-error A Many has no one result.
void s.get(lots);
// @ts-expect-error Nor as a pipe step.
void one.pipe(s.repeat(2), s.get);
// @ts-expect-error Nor an outcome.
void s.settle(lots);

// Receivers
one.submit(s.single({ value: (n) => n.toFixed(), error: (error) => expectTypeOf(error).toBeUnknown() }));
one.pipe(s.submit((n) => n.toFixed()));
nothing.submit(s.none());
lots.submit({ starting: (up) => up.request(1), value: (n) => n.toFixed() });
// @ts-expect-error A Single receiver cannot take a Many.
lots.submit(s.single<number>());
// @ts-expect-error Nor as a pipe step.
lots.pipe(s.submit(s.single<number>()));
// @ts-expect-error A None receiver cannot take a value.
one.submit(s.none());
// @ts-expect-error The values have another type.
one.submit((text: string) => text);

// requestVia
parts(risky.pipe(s.requestVia(), s.via(s.inline))).toEqualTypeOf<[string, NotFound | Denied, s.Single]>();
// @ts-expect-error No executor has been chosen.
one.pipe(s.requestVia()).submit();
// @ts-expect-error Nor here.
void one.pipe(s.requestVia(), s.get);

// Errors
expectTypeOf(new NotFound({ id: 1 }).name).toEqualTypeOf<'NotFound'>();
// @ts-expect-error Its fields are required.
new NotFound();
parts(risky.pipe(s.catchError((error) => (expectTypeOf(error).toBeUnknown(), lots)))).toEqualTypeOf<
  [string | number, never, s.Many]
>();
parts(risky.pipe(s.catchWhen(NotFound, ({ id }) => s.just(id)))).toEqualTypeOf<
  [string | number, Denied, s.Single]
>();
parts(risky.pipe(s.catchWhen({ name: 'NotFound' }, ({ id }) => s.just(id)))).toEqualTypeOf<
  [string | number, Denied, s.Single]
>();
parts(risky.pipe(s.catchWhen({ name: 'NotFound', id: P.number.gt(5) }, () => nothing))).toEqualTypeOf<
  [string, NotFound | Denied, s.Single]
>();
parts(risky.pipe(s.catchWhen({ name: 'NotFound', id: 5 }, () => nothing))).toEqualTypeOf<
  [string, NotFound | Denied, s.Single]
>();
parts(risky.pipe(s.mapError(() => new Denied()))).toEqualTypeOf<[string, Denied, s.Single]>();
parts(risky.pipe(s.catchStopped(() => one))).toEqualTypeOf<[string | number, NotFound | Denied, s.Single]>();
parts(one.pipe(s.checkStatus((status) => (status === 403 ? new Denied() : undefined)))).toEqualTypeOf<
  [number, Denied, s.Single]
>();
parts(risky.pipe(s.catchEach({ NotFound: ({ id }) => s.just(id), Denied: () => s.fail(404) }))).toEqualTypeOf<
  [string | number, number, s.Single]
>();
// @ts-expect-error Denied has no handler.
risky.pipe(s.catchEach({ NotFound: () => one }));
// @ts-expect-error A new failure needs a new handler.
risky.pipe(s.timeout(1), s.catchEach({ NotFound: () => one, Denied: () => one }));
// @ts-expect-error A plain Error has no name to be handled by.
s.fail(new Error()).pipe(s.catchEach({}));

const handleBoth = s
  .errorHandler()
  .on(NotFound, ({ id }) => s.just(id))
  .on(Denied, () => nothing);
parts(risky.pipe(handleBoth, s.noFail())).toEqualTypeOf<[string | number, never, s.Single]>();
// @ts-expect-error The timeout is not handled.
risky.pipe(s.timeout(1), handleBoth, s.noFail());

declare const outcome: s.Outcome<number>;
const mostOutcomes = match(outcome)
  .with({ kind: 'value' }, ({ value }) => value)
  .with({ kind: P.union('empty', 'error') }, () => 0);
mostOutcomes.with({ kind: 'stopped' }, () => 0).exhaustive();
// @ts-expect-error Stopped is not matched.
mostOutcomes.exhaustive();

// Joins
parts(s.whenAll([one, risky, nothing, Promise.resolve(true), 5])).toEqualTypeOf<
  [[number, string, undefined, boolean, 5], NotFound | Denied, s.Single]
>();
parts(
  s.whenSeq({ list: [one].slice(), deep: { map: new Map<string, typeof risky>(), date: new Date() } }),
).toEqualTypeOf<
  [{ list: number[]; deep: { map: Map<string, string>; date: Date } }, NotFound | Denied, s.Single]
>();
parts(s.whenAllSettled({ risky })).toEqualTypeOf<[{ risky: s.Outcome<string> }, never, s.Single]>();
parts(s.whenAny([one, { risky }])).toEqualTypeOf<[number | string, NotFound | Denied, s.Single]>();
// @ts-expect-error A shape cannot hold a Many.
s.whenAll({ deep: [one, lots] });

// Coroutines
parts(
  s.coroutine(function* () {
    expectTypeOf(yield* nothing).toBeUndefined();
    return [yield* one, yield* risky] as const;
  }),
).toEqualTypeOf<[readonly [number, string], NotFound | Denied, s.Single]>();
// @ts-expect-error A Many has no one result.
s.coroutine(function* () {
  yield* lots;
});

// pipe: 20 steps are inferred, and a 21st is an error.
// prettier-ignore
parts(one.pipe(s.map((n) => n + 1), s.map((n) => `${n}`), s.map((t) => t.length), s.map((n) => [n]), s.map((a) => a.length), s.map((n) => n + 1), s.map((n) => `${n}`), s.map((t) => t.length), s.map((n) => [n]), s.map((a) => a.length), s.map((n) => n + 1), s.map((n) => `${n}`), s.map((t) => t.length), s.map((n) => [n]), s.map((a) => a.length), s.map((n) => n + 1), s.map((n) => `${n}`), s.map((t) => t.length), s.map((n) => [n]), s.map((a) => a.length > 0))).toEqualTypeOf<[boolean, never, s.Single]>();
const t = s.take(1);
// prettier-ignore
// @ts-expect-error One step too many.
one.pipe(t, t, t, t, t, t, t, t, t, t, t, t, t, t, t, t, t, t, t, t, t);

// A class that only has the shape of Error handles nothing else.
class Bare extends Error {}
parts(
  one.pipe(
    s.timeout(1),
    s.catchWhen(TypeError, () => one),
  ),
).toEqualTypeOf<[number, s.TimeoutError, s.Single]>();
parts(risky.pipe(s.errorHandler().on(Bare, () => nothing))).toEqualTypeOf<
  [string, NotFound | Denied, s.Single]
>();
s.fail(new Bare()).pipe(
  s.catchWhen(Bare, () => one),
  s.noFail(),
);
risky.pipe(
  s
    .errorHandler()
    .on(TypeError, () => one)
    .on(Error, () => one),
  s.noFail(),
);
parts(
  risky.pipe(
    s.timeout(1),
    s.catchWhen(s.SendrxError, () => nothing),
  ),
).toEqualTypeOf<[string, NotFound | Denied, s.Single]>();

// Generic code
export const getAny = <T, E>(sender: SingleSender<T, E>): Promise<T> => s.get(sender);
export const recoverAny = <T, E>(sender: SingleSender<T, E>): SingleSender<T | null> =>
  sender.pipe(s.catchError(() => s.just(null)));
export const joinAny = <T>(senders: SingleSender<T>[]): SingleSender<T[]> => s.whenAll(senders);
export const stepAny = <T>(sender: SingleSender<T>): SingleSender<T> =>
  s.coroutine(function* () {
    return yield* sender;
  });

// Plain data in a shape may be untyped or recursive.
type Json = string | Json[] | { [key: string]: Json };
interface Tree {
  children: Tree[];
}
declare const data: { json: Json; tree: Tree };
expectTypeOf(s.getSync(s.whenAll({ ...data, parsed: JSON.parse('1'), one })).one).toBeNumber();
