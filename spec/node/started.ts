import { spawn, type SpawnOptions } from 'node:child_process';
import { root } from '../support/programs.js';

/** Starts a program, for a test that must act while it runs. */
export function start(command: string, args: string[], options: SpawnOptions = {}) {
  const child = spawn(command, args, {
    cwd: root,
    timeout: 50_000,
    killSignal: 'SIGKILL',
    ...options,
    stdio: 'pipe',
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const ended = new Promise<typeof output & { code: unknown }>((resolve) =>
    child.on('close', (code, signal) => resolve({ code: code ?? signal, ...output })),
  );
  const printed = (text: string) =>
    new Promise<void>((resolve, reject) => {
      const look = () => output.stdout.includes(text) && resolve();
      child.stdout.on('data', look);
      look();
      void ended.then((result) => reject(new Error(`No "${text}" in ${JSON.stringify(result)}`)));
    });
  return { child, printed, ended };
}

/** Resolves once `holds` does, for states that have no event. */
export async function until(holds: () => unknown) {
  const deadline = Date.now() + 45_000;
  while (!holds()) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${holds}`);
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}
