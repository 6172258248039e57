import * as s from 'sendrx';
import { checkSender } from 'sendrx/testing';
import { takeDropped } from '../support/lostErrors.js';
import { counted, promisesSettled } from '../support/run.js';

/** The values of a stream, and then `'done'` or its error. */
async function read(stream: ReadableStream<unknown>) {
  const seen: unknown[] = [];
  try {
    for await (const value of stream) seen.push(value);
    return [...seen, 'done'];
  } catch (error) {
    return [...seen, error];
  }
}

it('keeps the rules, there and back again', () =>
  checkSender(
    (n, source) =>
      s
        .singleDeferred<s.TimeExecutor>((out, { clock }) => out.value(clock))
        .pipe(s.concatMap((clock) => s.toReadableStream(source(n), { clock }))),
    { maxValues: 2000 },
  ));

it('is the body of a response', async () => {
  const body = s.range(0, 3).pipe(s.map(String), s.toReadableStream).pipeThrough(new TextEncoderStream());
  expect(await new Response(body).text()).toBe('012');
});

it.each([0, 3])('reads only as far as its reader and a highWaterMark of %d need', async (highWaterMark) => {
  const source = counted();
  const reader = s.toReadableStream(s.from(source.numbers()), { highWaterMark }).getReader();
  await promisesSettled();
  expect(source.reads).toBe(highWaterMark);
  expect(await Promise.all([reader.read(), reader.read()])).toMatchObject([{ value: 0 }, { value: 1 }]);
  await promisesSettled();
  expect(source.reads).toBe(highWaterMark + 2);
});

it('loses nothing of a live source to a slow reader', async () => {
  const [source, closed] = [s.subject<unknown>(), s.subject<void>()];
  const reading = read(s.toReadableStream(source.pipe(s.takeUntil(closed))));
  await promisesSettled();
  [1, undefined, null].forEach(source.value);
  closed.value();
  expect(await reading).toEqual([1, undefined, null, 'done']);
});

describe.each([0, 5])('with a highWaterMark of %d', (highWaterMark) => {
  it.each([
    [s.fail('late'), 'late'],
    [s.fail(undefined), undefined],
    [s.stopped(), new s.StoppedError()],
  ])('fails after the values: %#', async (ending, error) => {
    const stream = s.toReadableStream(s.concat([[1, 2], ending]), { highWaterMark });
    await promisesSettled();
    expect(await read(stream)).toEqual([1, 2, error]);
  });
});

describe('cancel', () => {
  async function cancelled(cleanUp: () => unknown) {
    const reader = s.toReadableStream(s.never().pipe(s.finalize(cleanUp))).getReader();
    const pending = reader.read();
    await promisesSettled();
    await reader.cancel();
    return pending;
  }

  it('resolves after clean-up, and rejects if that fails', async () => {
    let isClean = false;
    expect([await cancelled(() => promisesSettled().then(() => (isClean = true))), isClean]).toEqual([
      { done: true, value: undefined },
      true,
    ]);
    await expect(cancelled(() => Promise.reject('clean-up'))).rejects.toBe('clean-up');
  });

  it('before the first read starts nothing', async () => {
    const make = jest.fn(s.never);
    await s.toReadableStream(s.defer(make)).cancel();
    expect(make).not.toHaveBeenCalled();
  });

  it('reports an error that was waiting behind values', async () => {
    const stream = s.toReadableStream(s.concat([[1], s.fail('unread')]), { highWaterMark: 5 });
    await promisesSettled();
    await stream.cancel();
    expect(takeDropped()).toEqual(['unread']);
  });
});

it('fails with the reason of its signal', async () => {
  const controller = new AbortController();
  const reading = read(s.toReadableStream(s.never(), { signal: controller.signal }));
  await promisesSettled();
  controller.abort('enough');
  expect(await reading).toEqual(['enough']);
});
