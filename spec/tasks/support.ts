import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { defineError, type Sender } from 'sendrx';
import { probe } from 'sendrx/testing';

export const tasksFile = path.join(__dirname, 'tasks.js');

/** The caller's class for the error of that name in the task module. */
export class NotFound extends defineError('NotFound', ({ id }: { id: number }) => `No user ${id}`) {}

/** Resolves once something that another thread or process does has come about. */
export async function until(holds: () => unknown) {
  for (const deadline = Date.now() + 45_000; !(await holds()); await sleep(5)) {
    if (Date.now() > deadline) throw new Error(`It never came about that ${holds}`);
  }
}

/** Starts a sender under the rule checker, asking for everything. */
export const start = <T>(sender: Sender<T, unknown>) => probe(sender, { request: Infinity });

/** The error of a sender that must fail. */
export async function failureOf(sender: Sender<unknown, unknown>) {
  const ending = await start(sender).finished;
  if (ending.kind !== 'error') throw new Error(`Expected an error, but the ending was ${ending.kind}`);
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  return ending.error as any;
}

/** Gives a function that makes the files which tasks log to, and wait on. They are removed after the suite. */
export function useLogs() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'sendrx-tasks-'));
  afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));
  let serial = 0;
  return () => {
    const file = path.join(folder, String(serial++));
    const lines = () => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8').split('\n').slice(0, -1) : []);
    return {
      file,
      lines,
      reaches: (count: number) => until(() => lines().length >= count),
      open: () => fs.writeFileSync(`${file}.open`, ''),
    };
  };
}
