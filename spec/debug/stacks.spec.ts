import * as s from 'sendrx';
import { runFile, useWatching } from './support.js';

const FAILURES: Record<string, string> = {
  TimeoutError: 's.never().pipe(s.timeout(1))',
  EmptyError: 's.timer(1).pipe(s.filter(() => false), s.first())',
  StoppedError: 's.timer(1).pipe(s.andThen(s.stopped))',
  BufferOverflowError:
    's.manyDeferred((out) => void setTimeout(() => [1, 2, 3].forEach(out.value)), { limit: 1 }).pipe(s.forEach(async () => {}))',
};

describe('with no watching', () => {
  it.each(Object.entries(FAILURES))(
    'the stack of a %s has the function that was waiting',
    async (name, sender) => {
      const { stdout } = await runFile(
        `
      const sender = ${sender};
      async function viaGet() { await s.get(sender); }
      async function viaAll() { await Promise.all([sender.pipe(s.get)]); }
      async function viaLoop() { for await (const _ of sender); }
      async function viaSettle() { const outcome = await s.settle(sender); throw outcome.error; }
      for (const wait of [viaGet, viaAll, viaLoop, viaSettle])
        await wait().catch((error) => console.log(error?.name, error?.stack.match(/(?<=at async )via\\w+/g).join()));`,
        { flags: [] },
      );
      expect(stdout.trim().split('\n')).toEqual([
        `${name} viaGet`,
        `${name} viaAll`,
        `${name} viaLoop`,
        // To settle, a stop is no error.
        name === 'StoppedError' ? 'undefined undefined' : `${name} viaSettle`,
      ]);
    },
  );

  it('an error that is given out again and again names each waiter once', async () => {
    const { stdout } = await runFile(
      `
      const failing = s.never().pipe(s.timeout(1), s.share({ resetOnError: false }));
      async function one() { return (await s.settle(failing)).error; }
      async function other() { return (await s.settle(failing)).error; }
      let error;
      for (let left = 50; left > 0; left--) for (const wait of [one, other]) error = await wait();
      console.log(error.stack.match(/(?<=at async )(one|other)/g).join());`,
      { flags: [] },
    );
    expect(stdout).toBe('one,other\n');
  });

  it('an error that was frozen on its way comes out as it is', async () => {
    const frozen = s.empty().pipe(s.first(), s.mapError(Object.freeze));
    await expect(s.get(frozen)).rejects.toBeInstanceOf(s.EmptyError);
  });
});

describe('while watching', () => {
  useWatching();

  it('a user’s errors are never changed, even those of our classes', async () => {
    class Late extends s.TimeoutError {}
    const failOn = async (error: Error) => {
      const { stack } = error;
      const sender = s.just(1).pipe(s.mapAsync(() => Promise.reject(error)));
      await expect(s.get(sender)).rejects.toBe(error);
      await s.settle(sender);
      await expect(sender[Symbol.asyncIterator]().next()).rejects.toBe(error);
      expect(error.stack).toBe(stack);
    };
    for (const Kind of [Error, TypeError, s.EmptyError, s.StoppedError]) await failOn(new Kind());
    for (const Kind of [s.TimeoutError, s.BufferOverflowError, Late]) await failOn(new Kind(1));
  });

  it('our own errors name the line that built the operator, and a native callback’s do not', async () => {
    const { stdout, at } = await runFile(`
      const show = async (sender) => {
        const { name, stack } = await s.get(sender).catch((error) => error);
        console.log(name, stack.match(/\\w+ \\[built here\\].*/g)?.map((frame) => frame.replace(/\\(.*\\/|:\\d+\\)/g, '')).join());
      };
      await show(s.never().pipe(
        s.timeout(50_000),
        s.timeout(1), // timeout
        s.timeout(50_000),
      ));
      const nothing = s.empty().pipe(s.first()); // first
      await show(s.just(1).pipe(s.mergeMap(() => nothing)));
      await show(s.just(1).pipe(s.filter(() => false))); // filter
      const stopped = s.stopped(); // stopped
      await show(s.whenAll([s.never(), stopped]));
      const burst = s.manyDeferred((out) => [1, 2, 3].forEach(out.value), { limit: 1 }); // burst
      await show(burst.pipe(s.forEach(async () => {})));
      await show(s.just(1).pipe(s.concatMap(() => 1))); // misuse
      await show(s.just(0.5).pipe(s.map(BigInt)));`);
    expect(stdout.trim().split('\n')).toEqual([
      `TimeoutError timeout [built here] ${at('timeout')}`,
      `EmptyError first [built here] ${at('first')}`,
      `EmptyError filter [built here] ${at('filter')}`,
      `StoppedError stopped [built here] ${at('stopped')}`,
      `BufferOverflowError manyDeferred [built here] ${at('burst')}`,
      `TypeError concatMap [built here] ${at('misuse')}`,
      'RangeError undefined',
    ]);
  });
});
