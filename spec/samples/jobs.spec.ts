import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { virtualTime } from 'sendrx';
import { timeline } from 'sendrx/timetable';
import { root, runProgram } from '../support/programs.js';

const main = path.join(root, 'build/samples/jobs/main.js');
let file: string;

beforeEach(() => void (file = path.join(fs.mkdtempSync(path.join(os.tmpdir(), 'jobs-')), 'jobs.json')));
afterEach(() => fs.rmSync(path.dirname(file), { recursive: true }));

const runJobs = (...args: string[]) => runProgram(process.execPath, [main, file, ...args]);
const stored = () => JSON.parse(fs.readFileSync(file, 'utf8'));

/** Runs the sample, and signals it once it has printed `line`. */
async function interrupt(line: string, signal: NodeJS.Signals, ...args: string[]) {
  const child = spawn(process.execPath, [main, file, ...args]);
  let stdout = '';
  child.stdout.on('data', (chunk) => {
    stdout += chunk;
    if (stdout.includes(line) && !child.killed) child.kill(signal);
  });
  const [code] = await once(child, 'close');
  return { code, stdout };
}

it('runs a job that fell due after a crash, and not one that was done before it', async () => {
  await interrupt('done soon', 'SIGKILL', 'soon=0', 'later=3600');
  // As if the crash had been two hours ago.
  fs.writeFileSync(file, JSON.stringify({ ...stored(), savedAt: stored().savedAt - 7_200_000 }));
  expect(await runJobs()).toEqual({
    code: 0,
    stdout: 'waiting later, 0 s\nstarted later\ndone later\n',
    stderr: '',
  });
  expect(stored().items).toEqual([]);
});

it('runs a job again that was cut short', async () => {
  const clock = virtualTime();
  const jobs = timeline({ clock });
  jobs.addAlarm('begun', 1);
  clock.advanceBy(1);
  fs.writeFileSync(file, jobs.serialize());
  expect((await runJobs()).stdout).toBe('started begun\ndone begun\n');
});

it('completes the job in hand on SIGTERM, and keeps the rest', async () => {
  const { code, stdout } = await interrupt('started soon', 'SIGTERM', 'soon=0', 'later=3600');
  expect([code, stdout]).toEqual([0, expect.stringMatching(/done soon\nstopped with 1 left\n$/)]);
  expect(stored().items).toMatchObject([{ name: 'later' }]);
});

it('leaves a damaged file alone, and says what is wrong with it', async () => {
  fs.writeFileSync(file, '{"format":');
  expect(await runJobs('a=1')).toMatchObject({ code: 2, stderr: expect.stringContaining('is truncated') });
  expect(fs.readFileSync(file, 'utf8')).toBe('{"format":');
});

it('refuses a job that it cannot read', async () => {
  expect(await runJobs('a=soon')).toMatchObject({ code: 2, stderr: expect.stringContaining('name=seconds') });
});
