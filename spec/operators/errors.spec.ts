import * as s from 'sendrx';
import { probe } from 'sendrx/testing';
import { match, P } from 'ts-pattern';
import { takeDropped } from '../support/lostErrors.js';
import { errorOf, resources, timeline, valuesOf } from '../support/run.js';

class NotFound extends s.defineError('NotFound', ({ id }: { id: number }) => `No ${id}`) {}
class Gone extends NotFound {}
const notFound = new NotFound({ id: 7 });

it('catchError starts its replacement after clean-up, and only once', async () => {
  const failing = resources(5).around('source', s.fail('first'));
  expect(
    await timeline(failing.pipe(s.catchError((error) => s.concat([s.just(error), s.fail('second')])))),
  ).toEqual([
    [5, 'first'],
    [5, 'error'],
  ]);
  expect([s.switchOnError, s.transform]).toEqual([s.catchError, s.map]);
});

it('catchError passes on the values of a Many in disguise as they come', () => {
  const source = s.subject<number>();
  const probed = probe(
    s.just(0).pipe(
      s.concatMap(() => s.defer(() => source)),
      s.catchError(s.empty),
    ),
    { request: 9 },
  );
  source.value(1);
  expect(probed.values).toEqual([1]);
});

it.each([
  [NotFound, notFound, new Error()],
  [{ code: 'ENOENT' }, { code: 'ENOENT' }, { code: 'EACCES' }],
  [{ status: P.number.gte(500) }, { status: 503 }, undefined],
  ['busy', 'busy', null],
])('catchWhen(%p) handles only what matches', async (pattern, matching, other) => {
  const step = s.catchWhen(pattern as typeof NotFound, (error) => s.just(error));
  expect(await valuesOf(s.fail(matching).pipe(step))).toEqual([matching]);
  expect(await errorOf(s.fail(other).pipe(step))).toBe(other);
});

it('catchEach goes by name, and lets all else through', async () => {
  const handle = (error: unknown) =>
    s.fail(error as NotFound).pipe(s.catchEach({ NotFound: ({ id }) => s.just(id) }));
  expect(await s.get(handle(notFound))).toBe(7);
  for (const other of [undefined, new Error(), { name: 'toString' }])
    expect(await errorOf(handle(other))).toBe(other);
});

it('errorHandler picks the most derived class, in any order, and is not changed by on', async () => {
  const base = s.errorHandler().on(NotFound, () => s.just('not found'));
  const handlers = [
    base.on(Error, () => s.just('error')).on(Gone, () => s.just('gone')),
    s
      .errorHandler()
      .on(Gone, () => s.just('gone'))
      .on(Error, () => s.just('error'))
      .on(NotFound, () => s.just('not found')),
  ];
  for (const handler of handlers) {
    const results = [new Gone({ id: 1 }), notFound, new RangeError()].map((error) =>
      s.fail(error).pipe(handler, s.getSync),
    );
    expect(results).toEqual(['gone', 'not found', 'error']);
    expect(await errorOf(s.fail(null).pipe(handler))).toBeNull();
  }
  expect(await errorOf(s.fail(new RangeError()).pipe(base))).toBeInstanceOf(RangeError);
});

it('mapError replaces the error, with what it throws if it does', async () => {
  expect(await errorOf(s.fail(1).pipe(s.mapError((cause) => ({ cause }))))).toEqual({ cause: 1 });
  expect(await errorOf(s.fail(1).pipe(s.mapError(() => JSON.parse('{'))))).toMatchObject({
    name: 'SyntaxError',
  });
});

it('catchStopped catches a stop from upstream, not from downstream', async () => {
  const step = s.catchStopped(() => s.just('caught'));
  expect(await valuesOf(s.stopped().pipe(step))).toEqual(['caught']);
  const probed = probe(s.never().pipe(step), { request: 1 });
  probed.stop();
  expect(probed.signals).toEqual([{ kind: 'stopped', time: 0 }]);
});

it('tap sees each ending, and what it throws there is the error', async () => {
  const seen: unknown[] = [];
  const step = s.tap({
    done: () => seen.push('done'),
    error: (error) => seen.push(error),
    stopped: () => seen.push('stopped'),
  });
  for (const sender of [s.empty(), s.fail('error'), s.never()]) probe(sender.pipe(step)).stop();
  expect(seen).toEqual(['done', 'error', 'stopped']);
  expect(await errorOf(s.fail('first').pipe(s.tap({ error: () => JSON.parse('{') })))).toMatchObject({
    name: 'SyntaxError',
  });
  expect(takeDropped()).toEqual(['first']);
});

it('a status becomes a declared error, and that an outcome to match on', async () => {
  const describe = async (status: number) =>
    match(
      await s.just({ status }).pipe(
        s.checkStatus((response) => (response.status === 404 ? notFound : undefined)),
        s.noFail() as s.NeutralOperator,
        s.settle,
      ),
    )
      .with({ kind: 'value' }, ({ value }) => `status ${value.status}`)
      .with({ kind: 'error', error: P.instanceOf(NotFound) }, ({ error }) => error.message)
      .with({ kind: P.union('error', 'empty', 'stopped') }, ({ kind }) => kind)
      .exhaustive();
  expect([await describe(200), await describe(404)]).toEqual(['status 200', 'No 7']);
});
