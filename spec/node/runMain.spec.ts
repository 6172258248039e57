import { once } from 'node:events';
import { just } from 'sendrx';
import { runMain } from 'sendrx/node';
import { start } from './started.js';

function main(code: string, env: object = {}) {
  const program = `
    import { concat, defineError, fail, finalize, forEach, interval, just, never, stopped, take, tap, task } from 'sendrx';
    import * as node from 'sendrx/node';
    const { runMain } = node;
    const busy = interval(5).pipe(tap((n) => n === 0 && console.log('ready')));
    const untilInput = () => new Promise((resolve) => process.stdin.on('end', resolve).resume());
    const slowCleanup = finalize(async () => (console.log('cleaning'), await untilInput(), console.log('clean')));
    ${code}`;
  return start(process.execPath, ['--input-type=module', '-e', program], {
    env: { ...process.env, npm_lifecycle_event: undefined, ...env },
  });
}

describe('endings', () => {
  it('exits with 0 when done, and leaves no listener', async () => {
    const { ended } = main(`
      const listeners = () => ['SIGINT', 'SIGTERM', 'beforeExit'].map((name) => process.listenerCount(name));
      console.log([(await runMain(just(1))).kind, ...listeners(), process.stdout.listenerCount('error')].join(' '));`);
    expect(await ended).toMatchObject({ code: 0, stdout: 'done 0 0 0 0\n', stderr: '' });
  });

  it('keeps an exit code that the program set', async () => {
    expect((await main(`runMain(task(() => (process.exitCode = 3)))`).ended).code).toBe(3);
  });

  it('does not call a run that stopped by itself a success', async () => {
    expect(await main(`runMain(stopped())`).ended).toMatchObject({
      code: 1,
      stderr: 'StoppedError: The run was stopped\n',
    });
  });

  it('reports a run that nothing can wake, and cleans it up', async () => {
    expect(await main(`await runMain(never().pipe(finalize(() => console.log('clean'))))`).ended).toEqual({
      code: 13,
      stdout: 'clean\n',
      stderr: expect.stringContaining('nothing is left that could wake it'),
    });
  });

  it('stops quietly when the reader of its output leaves', async () => {
    const { child, printed, ended } = main(`runMain(interval(1).pipe(tap(() => console.log('y'))))`);
    await printed('y');
    child.stdout.destroy();
    expect(await ended).toMatchObject({ code: 141, stderr: '' });
  });

  it.each([
    ['has failed', `process.stdout.write('y')`],
    ['is one of many that have failed', `for (let n = 0; n < 1000; n++) process.stdout.write('y')`],
  ])('is quiet when the last write of a run that is done %s', async (_, write) => {
    const { child, printed, ended } = main(
      `runMain(task(async () => { console.log('ready'); await untilInput(); ${write}; }))`,
    );
    await printed('ready');
    await once(child.stdout.destroy(), 'close');
    child.stdin.end();
    expect(await ended).toMatchObject({ code: 141, stderr: '' });
  });

  it('is quiet when the reader leaves output that is still queued after the run', async () => {
    const { child, ended } = main(`
      await runMain(task(() => process.stdout.write('y'.repeat(5_000_000))));
      console.error('resolved');`);
    child.stdout.pause();
    await once(child.stderr, 'data');
    child.stdout.destroy();
    expect(await ended).toMatchObject({ code: 141, stderr: 'resolved\n' });
  });

  it('goes on when the reader of its standard error leaves', async () => {
    const { child, printed, ended } = main(`runMain(concat([
      task(() => (console.log('ready'), untilInput())),
      interval(1).pipe(take(3), tap(() => process.stderr.write('progress'))),
    ]).pipe(finalize(() => console.log('clean'))))`);
    await printed('ready');
    await once(child.stderr.destroy(), 'close');
    child.stdin.end();
    expect(await ended).toMatchObject({ code: 0, stdout: 'ready\nclean\n' });
  });
});

describe('a fatal error', () => {
  it.each([
    [
      `new (defineError('NoConfig', () => 'No settings'))({}, { cause: new Error('locked', { cause: 7 }) })`,
      'NoConfig: No settings\n  caused by: Error: locked\n    caused by: 7\n',
    ],
    [`new AggregateError([new Error('a'), 'b'])`, 'AggregateError\n  caused by: Error: a\n  caused by: b\n'],
    [
      `((error) => (error.cause = error))(new Error('loop'))`,
      'Error: loop\n  caused by: Error (see above)\n',
    ],
    [`undefined`, 'undefined\n'],
    [`{ status: 404 }`, '{ status: 404 }\n'],
  ])('prints %s', async (error, stderr) => {
    expect(await main(`runMain(fail(${error}))`).ended).toEqual({ code: 1, stdout: '', stderr });
  });

  it('cuts a very long chain of causes short', async () => {
    const { stderr } = await main(`
      let error;
      for (let depth = 0; depth < 50_000; depth++) error = new Error('again', { cause: error });
      runMain(fail(error));`).ended;
    expect(stderr).toMatch(/^Error: again\n( +caused by: Error: again\n){31} +caused by: …\n$/);
  });

  it.each([
    ['TypeError', undefined, true],
    ['TypeError', false, false],
    ['Error', true, true],
  ])('a %s with stack: %s shows its stack: %s', async (name, stack, shown) => {
    const { stderr } = await main(`runMain(fail(new ${name}('x')), { stack: ${stack} })`).ended;
    expect(stderr.startsWith(`${name}: x\n    at `)).toBe(shown);
  });

  it('does not take a stack that the message quotes for its own', async () => {
    const { stderr } = await main(`runMain(fail(new TypeError("x\\n    at quoted")))`).ended;
    expect(stderr).toMatch(/^TypeError: x\n {4}at quoted\n {4}at (?!quoted)/);
  });
});

describe('signals', () => {
  async function cleaningAfter(signal: NodeJS.Signals, env?: object) {
    const program = main(`runMain(busy.pipe(slowCleanup))`, env);
    await program.printed('ready');
    program.child.kill(signal);
    await program.printed('cleaning');
    return program;
  }

  it.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ] as const)('%s waits for clean-up, and exits with %d', async (signal, code) => {
    const { child, ended } = await cleaningAfter(signal);
    child.stdin.end();
    expect(await ended).toEqual({ code, stdout: 'ready\ncleaning\nclean\n', stderr: '' });
  });

  it.each([
    ['SIGINT', undefined, 130],
    ['SIGTERM', 'start', 143],
  ] as const)('a second signal, %s, exits at once (npm script: %s)', async (signal, script, code) => {
    const { child, ended } = await cleaningAfter('SIGINT', { npm_lifecycle_event: script });
    child.kill(signal);
    expect(await ended).toEqual({ code, stdout: 'ready\ncleaning\n', stderr: '' });
  });

  it('takes one prompt repeat for the copy that npm passes on, but not two', async () => {
    const { ended } = main(
      `const interrupt = () => process.emit('SIGINT', 'SIGINT');
      runMain(busy.pipe(slowCleanup));
      interrupt(), interrupt(), console.log('alive'), interrupt(), console.log('still alive');`,
      { npm_lifecycle_event: 'start' },
    );
    expect(await ended).toMatchObject({ code: 130, stdout: 'cleaning\nalive\n' });
  });

  it('reports a clean-up that fails', async () => {
    const { child, printed, ended } = main(`runMain(busy.pipe(finalize(() => fail(new Error('stuck')))))`);
    await printed('ready');
    child.kill('SIGTERM');
    expect(await ended).toMatchObject({ code: 1, stderr: 'Error: stuck\n' });
  });

  it('exits although work outside the run goes on', async () => {
    const { child, printed, ended } = main(`setInterval(() => {}, 1000); runMain(busy)`);
    await printed('ready');
    child.kill('SIGINT');
    expect((await ended).code).toBe(130);
  });
});

it('refuses bad arguments at the call', () => {
  expect(() => runMain((() => just(1)) as never)).toThrow(
    'runMain: sender must be a sender, but got a function',
  );
  expect(() => runMain(just(1), { stack: 'yes' as never })).toThrow('runMain: stack must be true or false');
});
