import fs from 'node:fs';
import path from 'node:path';
import { get, type SingleSender } from 'sendrx';
import {
  exec,
  ExecError,
  type ExecOptions,
  ExitCodeError,
  ExitSignalError,
  OutputLimitError,
  ProgramNotFoundError,
  SpawnError,
} from 'sendrx/node';
import { probe } from 'sendrx/testing';
import { runModule } from '../support/programs.js';
import { takeWarnings } from '../support/warnings.js';
import { scratchDirectory } from './fixtures.js';
import { until } from './started.js';

const sh = (script: string, options: ExecOptions = {}) => exec('sh', ['-c', script], options);

// Not `errorOf`, whose virtual time would skip the grace period.
async function failureOf(sender: SingleSender<unknown, unknown>) {
  const ending = await probe(sender).finished;
  expect(ending).toEqual({ kind: 'error', error: expect.any(ExecError) });
  return (ending as { error: ExecError }).error;
}

function isAlive(pid: number) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

it('runs afresh each time, and sends both outputs on demand', async () => {
  const cwd = scratchDirectory();
  const append = sh('echo x >> log; cat log; echo é >&2', { cwd });
  expect(await get(append)).toEqual({ stdout: 'x\n', stderr: 'é\n' });
  const probed = probe(append, { request: 1 });
  expect(await probed.finished).toEqual({ kind: 'done' });
  expect(probed.values).toEqual([{ stdout: 'x\nx\n', stderr: 'é\n' }]);
});

it('passes arguments as they are, even if a shell is asked for', async () => {
  const args = ['$HOME', '*', 'a b', '; echo no', '"', ''];
  const { stdout } = await get(exec('printf', ['[%s]', ...args], { shell: true } as never));
  expect(stdout).toBe(args.map((arg) => `[${arg}]`).join(''));
  expect(takeWarnings()).toEqual([expect.stringContaining('exec ignores the option "shell"')]);
});

it('takes an environment and an input, which is empty by default', async () => {
  const env = { PATH: process.env.PATH, GREETING: 'hello' };
  expect((await get(sh('echo $GREETING; cat', { env }))).stdout).toBe('hello\n');
  const input = '€'.repeat(300_000);
  expect((await get(exec('cat', [], { input }))).stdout).toBe(input);
  expect((await get(exec('true', [], { input }))).stdout).toBe('');
});

it('gives bytes if asked to', async () => {
  const { stdout } = await get(exec('cat', [], { input: Uint8Array.of(0xff, 0), encoding: 'buffer' }));
  expect([...stdout]).toEqual([0xff, 0]);
});

describe('failure', () => {
  it('by exit code', async () => {
    const error = await failureOf(sh('echo out; echo oops >&2; exit 3'));
    expect(error).toBeInstanceOf(ExitCodeError);
    expect(error).toMatchObject({
      command: 'sh',
      exitCode: 3,
      signal: null,
      stdout: 'out\n',
      stderr: 'oops\n',
    });
    expect(String(error)).toBe('ExitCodeError: "sh" exited with code 3: oops');
  });

  it('by a signal', async () => {
    const error = await failureOf(sh('echo oops >&2; kill -TERM $$'));
    expect(error).toBeInstanceOf(ExitSignalError);
    expect(error).toMatchObject({ exitCode: null, signal: 'SIGTERM', stderr: 'oops\n' });
  });

  it('by a missing program', async () => {
    const error = await failureOf(exec('ls -l'));
    expect(error).toBeInstanceOf(ProgramNotFoundError);
    expect(error).toMatchObject({ exitCode: null, signal: null, stderr: '', cause: { code: 'ENOENT' } });
    expect(error.message).toBe('"ls -l" was not found (there is no shell: arguments go in args)');
  });

  it.each([
    [
      'a missing directory',
      () => sh('', { cwd: path.join(scratchDirectory(), 'gone') }),
      'there is no directory',
    ],
    ['a file that is no program', () => exec(__filename), 'EACCES'],
    ['too long an argument', () => exec('true', ['a'.repeat(2 ** 22)]), 'E2BIG'],
  ])('by %s', async (_, make, reason) => {
    const error = await failureOf(make());
    expect(error).toBeInstanceOf(SpawnError);
    expect(error.message).toContain(reason);
  });

  it.each([
    ['#!/no/such/shell -e\n', ProgramNotFoundError, '"/no/such/shell" in its #! line was not found'],
    [
      '#!/bin/sh\r\n',
      ProgramNotFoundError,
      '"/bin/sh\\r" in its #! line was not found (the file has CRLF line ends)',
    ],
    ['#! /etc/passwd\n', SpawnError, '"/etc/passwd" in its #! line cannot be run'],
  ])('by a script that begins %j, however it is named', async (line, errorClass, fault) => {
    const folder = scratchDirectory();
    fs.writeFileSync(path.join(folder, 'script'), line, { mode: 0o755 });
    for (const [command, options] of [
      [path.join(folder, 'script'), {}],
      ['./script', { cwd: folder }],
      ['script', { env: { PATH: `/no/such/folder:${folder}` } }],
    ] as const) {
      const error = await failureOf(exec(command, [], options));
      expect(error).toBeInstanceOf(errorClass);
      expect(error.message).toContain(`could not be started: the interpreter ${fault}`);
    }
  });

  it('by a script whose interpreter lacks its own', async () => {
    const cwd = scratchDirectory();
    fs.writeFileSync(path.join(cwd, 'inner'), '#!/no/such/shell\n', { mode: 0o755 });
    fs.writeFileSync(path.join(cwd, 'outer'), '#!./inner\n', { mode: 0o755 });
    expect((await failureOf(exec('./outer', [], { cwd }))).message).toContain('an interpreter or loader');
  });

  it('by endless output, which stops the program', async () => {
    expect((await get(sh('printf abcd', { maxBuffer: 4 }))).stdout).toBe('abcd');
    const error = await failureOf(sh('echo $$; exec yes', { maxBuffer: 1000 }));
    expect(error).toBeInstanceOf(OutputLimitError);
    expect([error.stdout.length, isAlive(parseInt(error.stdout))]).toEqual([1000, false]);
  });
});

describe('a stop', () => {
  /** Runs `setUp`, and resolves when the program has gone on to idle. */
  async function idling(setUp: string) {
    const cwd = scratchDirectory();
    const wrote = (name: string) => fs.existsSync(path.join(cwd, name));
    const script = `${setUp}; echo $$ > new; mv new pid; while [ -e pid ]; do sleep 0.02; done`;
    let pid = 0;
    const probed = probe(sh(script, { cwd }), { request: 1, isCleanedUp: () => !isAlive(pid) });
    await until(() => wrote('pid'));
    pid = Number(fs.readFileSync(path.join(cwd, 'pid'), 'utf8'));
    return { probed, wrote, pid };
  }

  it('sends SIGTERM and waits for the exit, however much is written on the way', async () => {
    const { probed, wrote } = await idling(`trap 'head -c 1000000 /dev/zero; touch tidy; exit 1' TERM`);
    probed.stop();
    expect(await probed.finished).toEqual({ kind: 'stopped' });
    expect([wrote('tidy'), probed.clock.pending]).toEqual([true, 0]);
  });

  it('sends SIGKILL after the grace period', async () => {
    const { probed, wrote, pid } = await idling(`trap 'touch asked' TERM`);
    probed.stop();
    probed.clock.advanceBy(4999);
    await until(() => wrote('asked'));
    expect([isAlive(pid), probed.ending]).toEqual([true, undefined]);
    probed.clock.advanceBy(1);
    expect(await probed.finished).toEqual({ kind: 'stopped' });
  });

  it('does not wait for a grandchild that holds the pipes', async () => {
    const { probed } = await idling('touch stay; (while [ -e stay ]; do sleep 0.02; done) & true');
    probed.stop();
    expect(await probed.finished).toEqual({ kind: 'stopped' });
  });

  (process.getuid?.() === 0 ? it : it.skip)('fails if the program may not be signalled', async () => {
    const { stdout } = await runModule(`
      import { exec } from 'sendrx/node';
      const operation = exec('sh', ['-c', 'while echo; do sleep 0.02; done']).submit({ error() {} });
      process.setuid(65534);
      operation.stop();
      console.log((await operation.finished).error.code);`);
    expect(stdout).toBe('EPERM\n');
  });

  it('by a timeout leaves nothing that keeps the process alive', async () => {
    const result = await runModule(`
      import { settle, timeout } from 'sendrx';
      import { exec } from 'sendrx/node';
      console.log((await settle(exec('sleep', ['100'], { stopGrace: 100_000 }).pipe(timeout(1)))).error.name);`);
    expect(result).toEqual({ code: 0, stdout: 'TimeoutError\n', stderr: '' });
  });
});

it('refuses bad arguments at the call', () => {
  expect(() => exec('')).toThrow('exec: command must be the name or path of a program');
  expect(() => exec('ls', '-l' as never)).toThrow('exec: args must be an array of strings, but got "-l"');
  expect(() => exec('ls', ['a', 1 as never])).toThrow('exec: args[1] must be a string');
  expect(() => exec('ls', ['a\0'])).toThrow('no NUL character');
  for (const name of ['cwd', 'env', 'input', 'encoding', 'maxBuffer', 'stopGrace']) {
    expect(() => exec('ls', [], { [name]: -1 })).toThrow(`exec: ${name} must be`);
  }
});
