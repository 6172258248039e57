import { getEventListeners } from 'node:events';
import * as s from 'sendrx';
import { takeDropped } from '../support/lostErrors.js';
import { runModule } from '../support/programs.js';
import { promisesSettled } from '../support/run.js';

const slowToClean = (log: string[]) =>
  s.never().pipe(s.finalize(() => promisesSettled().then(() => log.push('clean'))));

it('joins its children, those that they spawn included, on its clock', async () => {
  const clock = s.virtualTime();
  const scope = s.scope({ clock });
  scope.spawn(s.timer(10).pipe(s.tap(() => scope.spawn(s.timer(10)))));
  await clock.run(s.from(scope.join()));
  expect(clock.now()).toBe(20);
});

it('lets no child outlive its block, and takes none afterwards', async () => {
  const log: string[] = [];
  const scope = s.scope();
  {
    await using inner = scope;
    inner.spawn(slowToClean(log));
  }
  expect(log).toEqual(['clean']);
  expect(() => scope.spawn(s.empty())).toThrow(/has been stopped/);
});

it('stops one child alone through its operation', async () => {
  const scope = s.scope();
  scope.spawn(s.never()).stop();
  expect(await scope.spawn([1, 2]).finished).toEqual({ kind: 'done' });
});

it('stops the rest at the first failure, and rejects once they have cleaned up', async () => {
  const log: string[] = [];
  await using scope = s.scope();
  scope.spawn(slowToClean(log));
  scope.spawn(s.never().pipe(s.finalize(() => Promise.reject('second'))));
  scope.spawn(s.fail('first'));
  scope.spawn(s.defer(() => [log.push('started late')]));
  await expect(scope.join()).rejects.toBe('first');
  expect([log, takeDropped()]).toEqual([['clean'], ['second']]);
});

it('throws a failure that nobody joined from the end of its block', async () => {
  const block = async () => {
    await using scope = s.scope();
    scope.spawn(s.fail('unjoined'));
  };
  await expect(block()).rejects.toBe('unjoined');
});

it('reports the failure of a scope that was abandoned', async () => {
  const program = `
    import { fail, onUnhandledError, scope } from 'sendrx';
    const collecting = setInterval(gc, 1);
    onUnhandledError((error) => (console.log(error), clearInterval(collecting)));
    setTimeout(() => void scope().spawn(fail('abandoned')));`;
  expect((await runModule(program, ['--expose-gc'])).stdout).toBe('abandoned\n');
});

it('is stopped by its signal, and leaves no listener on it', async () => {
  const controller = new AbortController();
  const scope = s.scope({ signal: controller.signal });
  scope.spawn(s.empty());
  expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
  const child = scope.spawn(s.never());
  controller.abort();
  expect(await child.finished).toEqual({ kind: 'stopped' });
});
