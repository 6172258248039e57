import { getEventListeners } from 'node:events';
import * as rx from 'rxjs';
import * as s from 'sendrx';
import { probe } from 'sendrx/testing';
import { takeDropped } from '../support/lostErrors.js';
import { errorOf, promisesSettled, resources, timeline } from '../support/run.js';

const after = <T>(ms: number, value: T) => s.timer(ms).pipe(s.map(() => value));
const failAfter = (ms: number, error: unknown) => s.timer(ms).pipe(s.andThen(() => s.fail(error)));

describe('scoped', () => {
  it.each(['done', 'error', 'stopped'] as const)(
    'after %s, stops its children, waits for them, and then cleans up',
    async (kind) => {
      const { around, log } = resources(5);
      const body = {
        done: s.timer(10).pipe(s.ignoreElements()),
        error: failAfter(10, 'no'),
        stopped: s.timer(10).pipe(s.andThen(s.stopped)),
      }[kind];
      const sender = s.scoped((scope) => {
        scope.defer(() => log.push('first added'));
        scope.spawn(around('child', s.never()));
        scope.defer(() => s.timer(3).pipe(s.tap(() => log.push('last added'))));
        return body;
      });
      expect(await timeline(sender)).toEqual([[18, kind]]);
      expect(log).toEqual(['open child', 'close child', 'last added', 'first added']);
    },
  );

  it('gives its children the context of the run, and opens a new scope for each', () => {
    const key = s.contextKey<string>('key');
    const sender = s.scoped((scope) => scope.fork(s.readContext(key)));
    expect(['a', 'b'].map((value) => s.getSync(sender.pipe(s.withContext(key, value))))).toEqual(['a', 'b']);
  });

  it('fails with a child, once its sender has wound down', async () => {
    const sender = s.scoped(
      (scope) => (scope.spawn(failAfter(10, 'child')), resources(5).around('body', s.never())),
    );
    expect([await timeline(sender), await errorOf(sender)]).toEqual([[[15, 'error']], 'child']);
  });

  it('cleans up when body throws, and runs every clean-up though one fails', async () => {
    const cleaned = jest.fn();
    const sender = s.scoped((scope) => {
      scope.defer(cleaned);
      scope.defer(() => Promise.reject('clean-up'));
      throw 'body';
    });
    expect([await errorOf(sender), takeDropped(), cleaned.mock.calls.length]).toEqual([
      'body',
      ['clean-up'],
      1,
    ]);
  });

  it('nests to any depth, and runs any number of clean-ups, on a bounded stack', () => {
    const descend = (left: number): s.SingleSender<number> =>
      left === 0 ? s.just(7) : s.scoped((scope) => scope.fork(descend(left - 1)));
    let cleaned = 0;
    const sender = s.scoped((scope) => {
      for (let left = 50_000; left > 0; left--) scope.defer(() => cleaned++);
      return descend(5000);
    });
    expect([s.getSync(sender), cleaned]).toEqual([7, 50_000]);
  });
});

describe('fork', () => {
  it('starts its work now and once, for readers that come early or late', async () => {
    const work = jest.fn(() => after(10, 'a'));
    const sender = s.scoped((scope) =>
      s.coroutine(function* () {
        const [a, b] = [scope.fork(s.defer(work)), scope.fork(after(15, 'b'))];
        return [yield* a, yield* b, yield* a, yield* scope.fork(s.empty())];
      }),
    );
    expect([(await timeline(sender))[0], work.mock.calls.length]).toEqual([
      [15, ['a', 'b', 'a', undefined]],
      1,
    ]);
  });

  it('can wait for another fork, in a chain of any length', async () => {
    const sender = s.scoped((scope) => {
      let last = scope.fork(s.timer(1));
      for (let left = 20_000; left > 0; left--) last = scope.fork(last.pipe(s.map((n) => n + 1)));
      return last;
    });
    expect((await timeline(sender))[0]).toEqual([1, 20_000]);
  });

  it('goes on when a reader leaves', async () => {
    const sender = s.scoped((scope) => {
      const slow = scope.fork(after(10, 'late'));
      return slow.pipe(
        s.timeout(5),
        s.catchError(() => slow),
      );
    });
    expect((await timeline(sender))[0]).toEqual([10, 'late']);
  });

  it.each([failAfter(5, 'no'), s.fail('no')])(
    'gives its failure to a reader that is waiting: %#',
    async (work) => {
      expect(
        (await timeline(s.scoped((scope) => scope.fork(work).pipe(s.recover(String))))).map(
          ([, what]) => what,
        ),
      ).toEqual(['no', 'done']);
    },
  );

  it.each([failAfter(5, 'no'), s.fail('no')])('and else to the scope: %#', async (work) => {
    expect(await errorOf(s.scoped((scope) => (scope.fork(work), s.never())))).toBe('no');
    const scope = s.scope();
    scope.fork(work);
    await expect(scope.join()).rejects.toBe('no');
  });

  it('even if the scope is over at once', () => {
    expect(probe(s.scoped((scope) => (scope.fork(s.fail('no')), s.empty()))).ending).toEqual({
      kind: 'error',
      error: 'no',
    });
  });

  it('is stopped with its scope, and refuses a Many', async () => {
    const scope = s.scope();
    const result = s.settle(scope.fork(s.never()));
    expect(() => scope.fork([1, 2] as never)).toThrow(/fork: input must be a None or a Single/);
    await scope.stop();
    expect(await result).toEqual({ kind: 'stopped' });
  });
});

describe('the clean-ups of a scope', () => {
  it('run at its end and not at a join, last first, each waited for', async () => {
    const log: string[] = [];
    {
      await using scope = s.scope();
      const file = { [Symbol.asyncDispose]: () => promisesSettled().then(() => void log.push('file')) };
      scope.use({ [Symbol.dispose]: () => void log.push('lock') });
      expect([scope.use(file), scope.use(null)]).toEqual([file, null]);
      scope.use(new rx.Subscription(() => log.push('subscription')));
      await scope.join();
      expect(log).toEqual([]);
    }
    expect(log).toEqual(['subscription', 'file', 'lock']);
  });

  it('run when its signal aborts, and then leave no listener', () => {
    const [controller, cleanUp] = [new AbortController(), jest.fn()];
    s.scope({ signal: controller.signal }).defer(cleanUp);
    controller.abort();
    expect([cleanUp.mock.calls.length, getEventListeners(controller.signal, 'abort')]).toEqual([1, []]);
  });

  it('may add more, and make stop reject', async () => {
    const scope = s.scope();
    scope.defer(() => scope.defer(() => Promise.reject('added')));
    await expect(scope.stop()).rejects.toBe('added');
  });

  it('are not lost if they come too late', async () => {
    const [scope, cleanUp] = [s.scope(), jest.fn()];
    await scope.stop();
    expect(() => scope.defer(cleanUp)).toThrow(/has been stopped/);
    expect(cleanUp).toHaveBeenCalledTimes(1);
  });

  it('must be clean-ups', () => {
    expect(() => s.scope().use({} as never)).toThrow(/use: resource must be disposable/);
    expect(() => s.scope().defer(5 as never)).toThrow(/defer: cleanUp must be a function/);
  });
});
